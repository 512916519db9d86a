import type { Values } from '../../bits/format';
import { indices, sameJson } from '../../core/collections';
import { subblockCount, subblockOf } from '../spec/band';
import { primaryChannel, type Channels } from '../spec/dru/modes';
import type { Dbw } from '../spec/dru/tables';
import { rusOf, type Ru } from '../spec/mru';
import { druOf, regularRuOf, SUBBLOCKS, type CodedRu } from '../spec/trigger/ru-codes';
import type { Outline } from './outline';
import type { TxUser } from './vector';

// How a Trigger names the RUs of a TB PPDU.

export const LAST_AID = 2006;
export const MOST_STREAMS = { dru: 2, rru: 4 };

type Place = Pick<TxUser, 'size' | 'index' | 'dbw' | 'block'>;

export const primarySubblockOf = (vector: Channels) =>
  Math.min(subblockOf(primaryChannel(vector)), subblockCount(vector.bandwidth) - 1);

/** A Trigger counts RUs inside the narrowest span that holds their size: 80, 160 or 320 MHz. A vector counts over the PPDU. */
export function placeOfCode({ size, index, block }: CodedRu, subblock: number, dbw: Dbw | null): Place {
  if (dbw) return { size, index, dbw, block: subblock * Math.floor(80 / dbw) + block };
  const spanMhz = ([80, 160, 320] as const).find((mhz) => rusOf(mhz, size).length) ?? 320;
  const perSpan = rusOf(spanMhz, size).at(-1)?.index ?? 0;
  return { size, index: Math.floor((80 * subblock) / spanMhz) * perSpan + index, dbw, block: 0 };
}

type Allocation = Pick<Outline, 'vector' | 'users'>;

/** What the DRU/RRU Indication says of an 80 MHz: the first user there decides. */
export const hasDrusIn = ({ vector, users }: Allocation, subblock: number) =>
  vector.phy === 'UHR' &&
  Boolean(users.find(({ ru }) => ru.channels.map(subblockOf).includes(subblock))?.ru.dru);

/** The RU Allocation and PS160 that name an RU, if any do from an 80 MHz that is marked for its kind. */
export function codeAmong(allocation: Allocation, ru: Ru): Values | undefined {
  const dbw = ru.dru?.dbw ?? null;
  const wanted: Place = { size: ru.size, index: ru.index, dbw, block: ru.dru?.block ?? 0 };
  const subblocks = SUBBLOCKS[primarySubblockOf(allocation.vector)];
  // An RU over several 80 MHz may be named from more than one of them, and B0 is then set.
  for (const segment of [3, 2, 1, 0]) {
    if (hasDrusIn(allocation, subblocks[segment]) !== Boolean(dbw)) continue;
    for (const code of indices(128)) {
      const coded = dbw ? druOf(code, dbw) : regularRuOf(code, segment, false);
      if (coded?.size === ru.size && sameJson(placeOfCode(coded, subblocks[segment], dbw), wanted))
        return { ruB0: segment % 2, ps160: segment >> 1, ruB7B1: code };
    }
  }
  return undefined;
}

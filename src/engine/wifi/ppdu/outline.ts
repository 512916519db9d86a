import { ascending, indices } from '../../core/collections';
import { channelCount } from '../spec/band';
import { ELR_LTF } from '../spec/elr/structure';
import { durationOf } from '../spec/fields';
import type { Ru } from '../spec/mru';
import { ltfCountFor } from '../spec/timing';
import { closingFields, dataLengthFor, extensionNsFor, preambleFields } from './duration';
import { planUsers } from './loads';
import { filledRu, ruOfUser, seat, unpunctured, type Seated } from './seating';
import { hasRus, txUser, type TxVector } from './vector';

/** Motion #69: the 4x LTF, which a TB PPDU has with a guard interval of 3.2 µs only. */
export const DRU_GI_LTF = 3;

export const asksForDru = ({ dbw, size }: TxVector['users'][number]) => dbw !== null && size !== 'all';

/** The vector with what its kind of PPDU fixes. */
function settled(vector: TxVector): TxVector {
  // An NDP is known by its one EHT-SIG symbol at MCS 0.
  if (vector.ppdu === 'ndp') return { ...vector, sigMcs: 0, extraSigSymbols: 0 };
  if (vector.ppdu === 'tb' && vector.users.some(asksForDru)) return { ...vector, giLtf: DRU_GI_LTF };
  return vector.ppdu === 'elr'
    ? { ...vector, bandwidth: 20, punctured: [], ltfSymbols: ELR_LTF.count }
    : vector;
}

function sentChannels(vector: TxVector, seated: Seated[]): number[] {
  const all = indices(channelCount(vector.bandwidth));
  const some =
    vector.ppdu === 'tb'
      ? ascending(new Set(seated.flatMap(({ ru }) => ru.channels)))
      : ['ofdma', 'er', 'non-ht'].includes(vector.ppdu)
        ? unpunctured(vector)
        : filledRu(vector)?.channels;
  return some?.length ? some : all;
}

/** The part of a plan that takes no bit format: who is sent where, and for how long. The rules need no more. */
export function outlinePpdu(given: TxVector) {
  const vector = settled(given);
  const { seated, refused } = seat(vector);
  const standIn = (): Seated => ({ user: txUser(), position: -1, ru: ruOfUser(vector, txUser()) as Ru });
  const channels = sentChannels(vector, seated);
  const needsStandIn = !seated.length && !hasRus(vector);
  const users =
    vector.ppdu === 'er' ? [] : planUsers(vector, needsStandIn ? [standIn()] : seated, channels.length);
  const streams = Math.max(1, ...users.map(({ ruStreams }) => ruStreams));
  const ltfCount = vector.ltfSymbols ?? ltfCountFor(streams);
  const data = dataLengthFor(
    vector,
    users.map(({ load }) => load),
  );
  const extensionNs = extensionNsFor(vector, data);
  return {
    ...{ vector, refused, users, channels, streams, ltfCount, data, extensionNs },
    /** The PPDU without its EHT-SIG or UHR-SIG. */
    bareNs: durationOf([
      ...preambleFields(vector, 0, ltfCount),
      ...closingFields(vector, data?.symbols ?? 0, extensionNs),
    ]),
  };
}

export type Outline = ReturnType<typeof outlinePpdu>;

import { encode } from '../../../../bits/encode';
import type { Decoded, Values } from '../../../../bits/format';
import { indices, sum } from '../../../../core/collections';
import { BANDWIDTHS, subblockCount, subblockOf } from '../../../spec/band';
import { takesBcc } from '../../../spec/data/layout';
import { primaryChannel } from '../../../spec/dru/modes';
import { durationOf, field, LEGACY_FIELDS } from '../../../spec/fields';
import { MCS } from '../../../spec/mcs';
import { codewordsOf, dataLengthOf, extensionUsOf, type Load } from '../../../spec/padding';
import { MRU_SIZE, sizeName } from '../../../spec/ru';
import type { RuSize } from '../../../spec/ru-sizes';
import * as timing from '../../../spec/timing';
import { stfNs } from '../../../spec/timing';
import { triggerFormat } from '../../../spec/trigger/format';
import { codeOf, DBW_CODES, SUBBLOCKS } from '../../../spec/trigger/ru-codes';
import { RU_SIZES_OF_LAB, user, type DruConfig, type User } from '../params';
import { place, type Placed } from '../place';
import { aidOf } from '../vector';

export const GI_LTF = timing.GI_LTF[3];
export const FCS_OCTETS = 4;

const NOMINAL_PADDING_US = 16;
const SIFS_US = 16;
const MOST_STREAMS = { dru: 2, rru: 4 };

export const primarySubblock = (config: DruConfig) =>
  Math.min(subblockOf(primaryChannel(config)), subblockCount(config.bandwidth) - 1);

export const fieldsBeforeData = (ltfCount: number) => [
  ...LEGACY_FIELDS,
  field('RL-SIG', 1),
  field('U-SIG', 2),
  field('UHR-STF', 1, stfNs(true)),
  field('UHR-LTF', ltfCount, timing.ltfSymbolNs(GI_LTF)),
];

export function loadOf({ size, mcs, streams, coding }: User, payloadOctets = 0): Load {
  const name = sizeName(size) as RuSize;
  const streamBits = indices(streams).map(() => MCS[mcs].bitsPerTone);
  return {
    size: name,
    mcs: MCS[mcs],
    streamBits,
    coding: coding === 'bcc' && !takesBcc(name) ? 'ldpc' : coding,
    payloadOctets,
  };
}

const blocksIn = (dbw: number) => Math.floor(80 / dbw);

/** The users that a Trigger can name: each on an RU that exists, and of the kind that its 80 MHz has. */
function addressable(config: DruConfig): Placed[] {
  const placed = config.users.flatMap((one, position) => {
    const sent = {
      ...one,
      aid: aidOf(one, position),
      streams: Math.min(one.streams, MOST_STREAMS[one.type]),
    };
    return place(config.bandwidth, sent, position) ?? [];
  });
  return placed.filter(
    (one) =>
      placed.find(({ subblock }) => subblock === one.subblock)?.user.type === one.user.type &&
      placed.find((other) => other.user.aid === one.user.aid) === one,
  );
}

/** The Basic Trigger that asks for this allocation, and the position in the config of each of its users. */
export function triggerFor(config: DruConfig): { trigger: Decoded; positions: number[] } {
  const { bandwidth } = config;
  const primary = primarySubblock(config);
  const all = addressable(config);
  // Regular RUs that are the same carry MU-MIMO, and their streams follow each other.
  const streamsBefore = (one: Placed, n: number) =>
    one.user.type === 'dru'
      ? 0
      : sum(
          all
            .slice(0, n)
            .flatMap((other) =>
              other.unit === one.unit && other.subblock === one.subblock ? other.user.streams : [],
            ),
        );
  const placed = all
    .map((one, n) => ({ ...one, firstStream: streamsBefore(one, n) }))
    .filter((one) => one.firstStream + one.user.streams <= 8);
  const loads = placed.map((one) => loadOf(one.user, config.payloadOctets + FCS_OCTETS));
  const length = dataLengthOf(loads);
  const ltfCount = timing.ltfCountFor(
    Math.max(1, ...placed.map((one) => one.firstStream + one.user.streams)),
  );
  const [symbolNs, extensionNs] = [
    timing.dataSymbolNs(GI_LTF),
    1000 * extensionUsOf(NOMINAL_PADDING_US, length),
  ];
  const ppduNs = Math.min(
    timing.MAX_PPDU_NS,
    durationOf(fieldsBeforeData(ltfCount)) + length.symbols * symbolNs + extensionNs,
  );

  const users = placed.map(
    ({ user: { aid, type, dbw, block, index, mcs, streams }, subblock, firstStream }, n): Values => {
      const segment = SUBBLOCKS[primary].indexOf(subblock);
      const { size, coding } = loads[n];
      return {
        aid12: aid,
        ruB0: segment % 2,
        ps160: segment >> 1,
        ruB7B1: codeOf({ size, index, block: block % blocksIn(dbw) }, type === 'dru' ? dbw : undefined),
        ldpc: Number(coding !== 'bcc'),
        mcs,
        ldpc2x: Number(coding === 'bcc' || codewordsOf(loads[n], length.initial).length === 3888),
        ...(type === 'dru' ? { dbw: DBW_CODES.indexOf(dbw) } : { startStream: firstStream }),
        nss: streams - 1,
        targetRxPower: 127,
      };
    },
  );
  const isDru = (subblock: number) =>
    placed.some((one) => one.subblock === subblock && one.user.type === 'dru');
  const trigger = encode(triggerFormat(primary), {
    duration: SIFS_US + Math.ceil(ppduNs / 1000),
    ta: 0x010000000002,
    ulLength: timing.lSigLengthOf(ppduNs) - 2,
    ulBw: Math.min(3, BANDWIDTHS.indexOf(bandwidth)),
    ulBwExtension: Math.max(0, BANDWIDTHS.indexOf(bandwidth) - 2),
    giLtfOrTxopSharing: 2,
    ltfSymbols: timing.LTF_COUNTS.indexOf(ltfCount),
    ldpcExtra: Number(length.hasExtraSegment),
    apTxPower: 40,
    preFecPadding: length.segments % 4,
    peDisambiguity: Number(timing.isAmbiguous(ppduNs, extensionNs, symbolNs)),
    druRru: sum(indices(4).map((subblock) => Number(!isDru(subblock)) << subblock)),
    ...(users.length > 0 && { users }),
  });
  return { trigger, positions: placed.map(({ position }) => position) };
}

/** The RU and rate that one decoded User Info field gives. Undefined if it is no RU that the lab has. */
export function userOf(values: Values): User | undefined {
  const size = RU_SIZES_OF_LAB.find(
    (candidate) => candidate === (values.size === '484+242' ? MRU_SIZE : values.size),
  );
  const { aid12, type, dbwMhz, subblock, blockInSubblock, index, streams, mcs, coding } =
    values as unknown as User & Record<string, number>;
  if (!size || !(mcs in MCS)) return undefined;
  const dbw = (dbwMhz ?? 80) as User['dbw'];
  return user({
    aid: aid12,
    type,
    dbw,
    block: subblock * blocksIn(dbw) + blockInSubblock,
    size,
    index,
    streams,
    mcs,
    coding,
  });
}

import { encode } from '../../bits/encode';
import type { Decoded, Values } from '../../bits/format';
import { indices } from '../../core/collections';
import { subblockOf } from '../../wifi/spec/band';
import { FEEDBACK_TID, MULTI_STA_BA } from '../../wifi/spec/frames/multi-sta-ba';
import { CO_BF_AID, EHT_VARIANT, NDPA } from '../../wifi/spec/frames/ndpa';
import { rusOf, type Ru } from '../../wifi/spec/mru';
import { lSigLengthOf } from '../../wifi/spec/timing';
import { IFCS_AID, TRIGGER } from '../../wifi/spec/trigger/format';
import { codeOf } from '../../wifi/spec/trigger/ru-codes';
import { FEEDBACK_AID } from '../../wifi/spec/trigger/user-info';
import { BLOCK_ACK_US, equalShares, onSubbands, paddingOctets, type Seats } from '../core/ppdus';
import type { Says } from '../core/trace';
import { blockOf, countOf, spanOf, type Channels } from '../core/units';

/** A frame of the trace. Devices go by their AID. */
export interface TracedFrame {
  name: string;
  from: number;
  to: number[];
  isFromAp: boolean;
  channels: Channels;
  navUs: number;
  says: Says;
}

/** The Invite frames are BSRPs (Motions #447 and #448). */
const TRIGGER_TYPES: Partial<Record<string, number>> = {
  'Basic Trigger': 0,
  BFRP: 1,
  'MU-BAR': 2,
  'MU-RTS': 3,
  'MU-RTS TXS': 3,
  BSRP: 4,
  'Sounding Invite': 4,
  'Co-BF Invite': 4,
};

/** Motion #128 leaves the bit TBD. It is taken to be B62, which is otherwise 1; B61 stays 1. */
const NPCA_MARK = 1;

/** The sizes of a bitmap from 256 bits on, by their code in the Fragment Number. */
const BITMAPS = [
  [4, 256],
  [8, 512],
  [10, 1024],
];

export function bitmapOf(marks: Says[string] = '') {
  const [fragment, bits] = BITMAPS.find(([, size]) => size >= String(marks).length) ?? BITMAPS[2];
  return { fragment, bitmap: String(marks).padEnd(bits, '0') };
}

const BLOCK_ACKS = ['Multi-STA BlockAck', 'Co-BF Response', 'Co-SR Response', 'Sounding Response'];

export const addressOf = (aid: number) => aid * 2 ** 40 + 2;

const headerOf = ({ from, to, navUs }: TracedFrame): Values => ({
  duration: navUs,
  ta: addressOf(from),
  ...(to.length === 1 && { ra: addressOf(to[0]) }),
});

/** All answer an MU-RTS on its whole band. Otherwise a user has its DSO subband, or an equal share. */
function seatsOf({ name, to, channels, says }: TracedFrame): Seats {
  if (!says.subbandMhz) return equalShares(channels, name.startsWith('MU-RTS') ? 1 : to.length);
  const firsts = String(says.subbandsFromChannel).split(',');
  return onSubbands(firsts.map((first) => blockOf(Number(first), Number(says.subbandMhz) / 20)));
}

function ruValues({ size, index, channels }: Ru): Values {
  const segment = subblockOf(channels[0]);
  const inSegment = rusOf(80, size).at(-1)?.index;
  return {
    ruB0: inSegment ? segment & 1 : 1,
    ruB7B1: codeOf({ size, index: inSegment ? index - segment * inSegment : 1, block: 0 }),
    ps160: size === '4x996' ? 1 : segment >> 1,
  };
}

function triggerOf(frame: TracedFrame, triggerType: number): Values {
  const { to, says } = frame;
  const { channels, rus } = seatsOf(frame);
  const answerUs = Number(says.ppduUs ?? says.answerUs ?? BLOCK_ACK_US);
  const mcss = String(says.mcs ?? '').split(',');
  const streams = String(triggerType ? 1 : (says.streams ?? 1)).split(',');
  const users: Values[] = to.map((aid, n) => ({
    aid12: aid,
    ...ruValues(rus[n % rus.length]),
    ...(says.allocationUs
      ? { allocationDuration: Number(says.allocationUs) / 16 }
      : { mcs: Number(mcss[n] ?? mcss[0]), nss: Number(streams[n] ?? 1) - 1 }),
    ...(says.segmentBitmap !== undefined && { retransmissionBitmap: says.segmentBitmap }),
  }));
  const { unavailabilityStart, unavailabilityDuration, extendedTimeoutUs, paddingUs = 0 } = says;
  if (unavailabilityDuration !== undefined)
    users.push({ aid12: FEEDBACK_AID, unavailabilityStart, unavailabilityDuration });
  if (extendedTimeoutUs !== undefined)
    users.push({ aid12: FEEDBACK_AID, feedbackType: 2, extendedTimeout: Number(extendedTimeoutUs) / 4 });
  const wantsNonHt = triggerType === 4 && says.mcs === undefined;
  return {
    ...headerOf(frame),
    triggerType,
    ulLength: triggerType === 3 ? 0 : Math.max(0, lSigLengthOf(1000 * answerUs) - 2),
    ulBw: Math.min(3, Math.log2(channels)),
    ulBwExtension: Math.max(0, Math.log2(channels) - 2),
    giLtfOrTxopSharing: triggerType === 3 ? 2 * Number(!!says.allocationUs) : wantsNonHt ? 3 : 1,
    users,
    ...(says.onNpcaPrimary && { reserved4: NPCA_MARK }),
    ...(paddingUs && {
      ifcsFlag: 0,
      ifcsAid1: IFCS_AID,
      padding: indices(paddingOctets(Number(paddingUs))).map(() => 255),
    }),
  };
}

const scoreOf = (aid11: number, [tid, firstSn, bitmap]: Says[string][]): Values => ({
  aid11,
  tid: Number(tid),
  sequence: Number(firstSn),
  ...bitmapOf(bitmap),
});

function blockAckOf(frame: TracedFrame): Values {
  const { tid, firstSn, acknowledged, unavailabilityStart, unavailabilityDuration, lowLatency } = frame.says;
  const aid11 = frame.isFromAp ? frame.to[0] : 0;
  const entries: Values[] = [];
  if (acknowledged !== undefined) entries.push(scoreOf(aid11, [tid, firstSn, frame.says.bitmap]));
  for (const aid of frame.to.slice(1)) {
    const score = frame.says[`bitmap${aid}`];
    entries.push(score ? scoreOf(aid, String(score).split(',')) : { aid11: aid, ackType: 1, tid: 14 });
  }
  if (unavailabilityDuration !== undefined)
    entries.push({ aid11, tid: FEEDBACK_TID, unavailabilityStart, unavailabilityDuration });
  if (lowLatency) entries.push({ aid11, tid: FEEDBACK_TID, feedbackType: 1, lowLatency: 1 });
  return { ...headerOf(frame), entries: entries.length ? entries : [{ aid11, ackType: 1, tid: 14 }] };
}

function ndpaOf(frame: TracedFrame): Values {
  const { kind, respondingApId } = frame.says;
  const channels = countOf(spanOf(frame.channels));
  const isJoint = Number(kind === 'joint');
  const band = { resolution: Number(channels > 8), feedbackBitmap: 2 ** Math.min(8, channels) - 1 };
  const coBf = {
    specialAid11: CO_BF_AID,
    bssColor: frame.says.bssColor ?? frame.from,
    bandwidth: Math.log2(channels),
    respondingAid11: respondingApId,
    ltfSymbols: isJoint,
    startStream: isJoint,
  };
  return {
    ...headerOf(frame),
    ...(respondingApId ? coBf : { variant: EHT_VARIANT }),
    // MU feedback (Motion #375).
    stations: frame.to.map((aid11) => ({ aid11, feedbackTypeNg: 1, ...band })),
  };
}

/** Undefined for a frame whose bits the draft does not give. */
export function frameBits(frame: TracedFrame): Decoded | undefined {
  const triggerType = TRIGGER_TYPES[frame.name];
  if (triggerType !== undefined) return encode(TRIGGER, triggerOf(frame, triggerType));
  if (BLOCK_ACKS.includes(frame.name)) return encode(MULTI_STA_BA, blockAckOf(frame));
  return frame.name === 'NDPA' ? encode(NDPA, ndpaOf(frame)) : undefined;
}

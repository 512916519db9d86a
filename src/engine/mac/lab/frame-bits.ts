import { encode } from '../../bits/encode';
import type { Decoded, Values } from '../../bits/format';
import { indices } from '../../core/collections';
import { FEEDBACK_TID, MULTI_STA_BA } from '../../wifi/spec/frames/multi-sta-ba';
import { CO_BF_AID, NDPA } from '../../wifi/spec/frames/ndpa';
import { lSigLengthOf } from '../../wifi/spec/timing';
import { IFCS_AID, TRIGGER } from '../../wifi/spec/trigger/format';
import { codeOf } from '../../wifi/spec/trigger/ru-codes';
import { FEEDBACK_AID } from '../../wifi/spec/trigger/user-info';
import { BLOCK_ACK_US, CONTROL_MBPS } from '../core/phy';
import type { Says } from '../core/trace';
import { countOf, lowestOf, type Channels } from '../core/units';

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

export const addressOf = (aid: number) => aid * 2 ** 40 + 2;

const headerOf = ({ from, to, navUs }: TracedFrame): Values => ({
  duration: navUs,
  ta: addressOf(from),
  ...(to.length === 1 && { ra: addressOf(to[0]) }),
});

/** All answer an MU-RTS on its whole band. Otherwise a user has its DSO subband, or an equal share. */
function ruOf({ name, to, channels, says }: TracedFrame, n: number): Values {
  const shares = name.startsWith('MU-RTS') ? 1 : 2 ** Math.ceil(Math.log2(to.length));
  const each = Number(says.subbandMhz) / 20 || countOf(channels) / shares;
  if (each < 1)
    return {
      ruB0: Math.floor(n / 36),
      ruB7B1: codeOf({ size: '26', index: (n % 36) + (n % 36 < 18 ? 1 : 2), block: 0 }),
    };
  const first = says.subbandMhz
    ? Number(String(says.subbandsFromChannel).split(',')[n]) - lowestOf(channels)
    : (n % shares) * each;
  const size = (['242', '484', '996', '2x996', '4x996'] as const)[Math.log2(each)];
  const segment = first >> 2;
  return {
    ruB0: each > 4 ? 1 : segment & 1,
    ruB7B1: codeOf({ size, index: each < 4 ? 1 + (first % 4) / each : 1, block: 0 }),
    ps160: each > 8 ? 1 : segment >> 1,
  };
}

function triggerOf(frame: TracedFrame, triggerType: number): Values {
  const { name, to, says, isFromAp } = frame;
  const channels = 2 ** Math.ceil(Math.log2(countOf(frame.channels)));
  const answerUs = Number(says.ppduUs ?? says.answerUs ?? BLOCK_ACK_US);
  const mcss = String(says.mcs ?? '').split(',');
  const users: Values[] = to.map((aid, n) => ({
    aid12: aid,
    ...ruOf(frame, n),
    ...(says.allocationUs
      ? { allocationDuration: Number(says.allocationUs) / 16 }
      : { mcs: Number(mcss[n] ?? 0) }),
  }));
  const { unavailabilityStart, unavailabilityDuration, extendedTimeoutUs, paddingUs = 0 } = says;
  if (unavailabilityDuration !== undefined)
    users.push({ aid12: FEEDBACK_AID, unavailabilityStart, unavailabilityDuration });
  if (extendedTimeoutUs !== undefined)
    users.push({ aid12: FEEDBACK_AID, feedbackType: 2, extendedTimeout: Number(extendedTimeoutUs) / 4 });
  const wantsNonHt = name.endsWith('Invite') || (name === 'BSRP' && !isFromAp);
  return {
    ...headerOf(frame),
    triggerType,
    ulLength: triggerType === 3 ? 0 : Math.max(0, lSigLengthOf(1000 * answerUs) - 2),
    ulBw: Math.min(3, Math.log2(channels)),
    ulBwExtension: Math.max(0, Math.log2(channels) - 2),
    giLtfOrTxopSharing: triggerType === 3 ? 2 * Number(!!says.allocationUs) : wantsNonHt ? 3 : 1,
    users,
    ...(paddingUs && {
      ifcsFlag: 0,
      ifcsAid1: IFCS_AID,
      padding: indices((Number(paddingUs) * CONTROL_MBPS) / 8).map(() => 255),
    }),
  };
}

const scoreOf = (aid11: number, [tid, firstSn, bitmap]: Says[string][]): Values => ({
  aid11,
  tid: Number(tid),
  fragment: 4,
  sequence: Number(firstSn),
  bitmap: String(bitmap).padEnd(256, '0'),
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
  const channels = countOf(frame.channels);
  const isJoint = Number(kind === 'joint');
  const band = { resolution: Number(channels > 8), feedbackBitmap: 2 ** Math.min(8, channels) - 1 };
  const coBf = {
    specialAid11: CO_BF_AID,
    bssColor: frame.from,
    bandwidth: Math.log2(channels),
    respondingAid11: respondingApId,
    ltfSymbols: isJoint,
    startStream: isJoint,
  };
  return {
    ...headerOf(frame),
    ...(respondingApId ? coBf : {}),
    // MU feedback (Motion #375).
    stations: frame.to.map((aid11) => ({ aid11, feedbackTypeNg: 1, ...band })),
  };
}

/** Undefined for a frame whose bits the draft does not give. */
export function frameBits(frame: TracedFrame): Decoded | undefined {
  const triggerType = TRIGGER_TYPES[frame.name];
  if (triggerType !== undefined) return encode(TRIGGER, triggerOf(frame, triggerType));
  if (frame.name === 'Multi-STA BlockAck') return encode(MULTI_STA_BA, blockAckOf(frame));
  if (frame.name !== 'NDPA') return undefined;
  const variants = NDPA.variants.slice(frame.says.respondingApId ? 0 : 1);
  return encode({ ...NDPA, variants }, ndpaOf(frame));
}

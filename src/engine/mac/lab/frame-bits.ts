import { encode } from '../../bits/encode';
import type { Decoded, Values } from '../../bits/format';
import { indices } from '../../core/collections';
import { FEEDBACK_TID, MULTI_STA_BA } from '../../wifi/frames/multi-sta-ba';
import { CO_BF_AID, NDPA } from '../../wifi/frames/ndpa';
import { lSigLengthOf } from '../../wifi/timing';
import { IFCS_AID, TRIGGER } from '../../wifi/trigger/format';
import { codeOf } from '../../wifi/trigger/ru-codes';
import { FEEDBACK_AID } from '../../wifi/trigger/user-info';
import { CONTROL_MBPS } from '../core/phy';
import type { Says } from '../core/trace';
import { countOf, type Channels } from '../core/units';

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

const addressOf = (aid: number) => aid * 2 ** 40 + 2;

const headerOf = ({ from, to, navUs }: TracedFrame): Values => ({
  duration: navUs,
  ta: addressOf(from),
  ...(to.length === 1 && { ra: addressOf(to[0]) }),
});

function triggerOf(frame: TracedFrame, triggerType: number): Values {
  const { name, to, says, isFromAp } = frame;
  const channels = countOf(frame.channels);
  const each = name === 'Basic Trigger' ? channels / to.length : channels;
  const mcss = String(says.mcs ?? '').split(',');
  const users: Values[] = to.map((aid, n) => {
    const first = each < channels ? n * each : 0;
    const size = (['242', '484', '996', '2x996', '4x996'] as const)[Math.log2(each)];
    const segment = first >> 2;
    return {
      aid12: aid,
      ruB0: each > 4 ? 1 : segment & 1,
      ruB7B1: codeOf({ size, index: each < 4 ? 1 + (first % 4) / each : 1, block: 0 }),
      ps160: each > 8 ? 1 : segment >> 1,
      ...(says.allocationUs
        ? { allocationDuration: Number(says.allocationUs) / 16 }
        : { mcs: Number(mcss[n] ?? 0) }),
    };
  });
  const { unavailabilityStart, unavailabilityDuration, extendedTimeoutUs, paddingUs = 0 } = says;
  if (unavailabilityDuration !== undefined)
    users.push({ aid12: FEEDBACK_AID, unavailabilityStart, unavailabilityDuration });
  if (extendedTimeoutUs !== undefined)
    users.push({ aid12: FEEDBACK_AID, feedbackType: 2, extendedTimeout: Number(extendedTimeoutUs) / 4 });
  const wantsNonHt = name.endsWith('Invite') || (name === 'BSRP' && !isFromAp);
  return {
    ...headerOf(frame),
    triggerType,
    ulLength: says.ppduUs ? Math.max(0, lSigLengthOf(1000 * Number(says.ppduUs)) - 2) : 0,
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

function blockAckOf(frame: TracedFrame): Values {
  const { tid, firstSn, acknowledged, unavailabilityStart, unavailabilityDuration, lowLatency } = frame.says;
  const aid11 = frame.isFromAp ? frame.to[0] : 0;
  const entries: Values[] = [];
  if (acknowledged !== undefined)
    entries.push({
      aid11,
      tid,
      fragment: 4,
      sequence: firstSn,
      bitmap: String(frame.says.bitmap).padEnd(256, '0'),
    });
  for (const aid of frame.to.slice(1)) entries.push({ aid11: aid, ackType: 1, tid: 14 });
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
    stations: frame.to.map((aid11) => ({ aid11, ...band })),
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

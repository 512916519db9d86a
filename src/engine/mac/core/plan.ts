import { MAX_PPDU_NS } from '../../wifi/spec/timing';
import { EDCA } from '../sources';
import { callEach, type InitialControl, type Plan, type Txop } from './hooks';
import { answerMbpsOf, mcsFor, nearestMcs, SENSED_MW, TX_MW } from './phy';
import {
  ANSWER_OCTETS,
  controlUs,
  CTS,
  equalShares,
  NON_HT_BLOCK_ACK,
  nonHtUs,
  onSubbands,
  tbReply,
  triggerUs,
  type Reply,
} from './ppdus';
import type { Queue } from './queue';
import type { Radio } from './radio';
import type { Interference } from './rate';
import { why } from './trace';
import { blockOf, NEVER, SIFS_US, widestAround, widestIn, withoutChannel, type Channels } from './units';
import type { World } from './world';

const MAX_PPDU_US = MAX_PPDU_NS / 1000;

export const WON = why(EDCA, 'Its backoff ended, and it holds the TXOP.');

/** Of the A-MPDU of a queue's first packet. */
export const firstOctetsOf = ({ packets }: Queue) => packets.at(0).flow.mpduOctets;

/** How many packets of a queue one A-MPDU may take, in so many octets, and at least `least`. */
export function fitOf({ settings }: World, queue: Queue, room: number, least = 0) {
  const { packets, windowEnd } = queue;
  const most = Math.min(settings.maxMpdus, packets.length);
  const mostOctets = Math.min(room, settings.ampduOctets);
  let { nextSn } = queue;
  let count = 0;
  let octets = 0;
  for (; count < most; count++) {
    const { sn, flow } = packets.at(count);
    const more = flow.mpduOctets;
    // An MPDU that is longer than the A-MPDU limit goes alone.
    if (
      (sn < 0 ? nextSn++ : sn) >= windowEnd ||
      (count >= least && octets + more > (count ? mostOctets : room))
    )
      break;
    octets += more;
  }
  return { count, octets };
}

/** Of the answer to so many MPDUs: an Ack, or a BlockAck with a bit for each SN of the window. A sender leaves room for any feedback. */
export function answerOctetsOf(
  { windowSize, hooks }: World,
  mpdus: number,
  hasFeedback = hooks.answer.length > 0,
): number {
  if (hasFeedback) return ANSWER_OCTETS + Math.max(0, windowSize - 256) / 8;
  return mpdus === 1 ? 14 : 24 + windowSize / 8;
}

export const answerUsOf = (world: World, mcs: number, mpdus = 2) =>
  nonHtUs(answerOctetsOf(world, mpdus), answerMbpsOf(mcs));

export const icfUs = ({ name, paddingUs }: InitialControl, users = 1) =>
  name === 'RTS' ? controlUs(20, paddingUs) : triggerUs(users, paddingUs);

/** The peers of DSO are on subbands of their own. Others share the channels. */
export function replyTo({ name }: InitialControl, plans: Plan[]): Reply {
  if (name !== 'BSRP') return CTS;
  if (plans.length === 1) return NON_HT_BLOCK_ACK;
  const subbands = plans.map(({ channels }) => channels);
  const all = subbands.reduce((some, more) => some | more);
  return tbReply(subbands[0] & subbands[1] ? equalShares(all, plans.length) : onSubbands(subbands));
}

/** An initial control frame and its answers, each with the SIFS after it. */
export const openingUs = (icf: InitialControl | undefined, plans: Plan[]) =>
  icf ? icfUs(icf, plans.length) + replyTo(icf, plans).us + 2 * SIFS_US : 0;

/** `idle` are the channels that it may use. */
export const txopFor = (
  radio: Radio,
  ac: number,
  idle: Channels,
  start: number,
  until: number,
  reason = WON,
): Txop => ({
  radio,
  ac,
  channels: widestIn(withoutChannel(idle, radio.punctured), radio.channel),
  widest: widestAround(idle, radio.channel, radio.punctured),
  start,
  until,
  mw: TX_MW,
  why: reason,
  isSingle: false,
  reservesAll: false,
  reservedTo: 0,
  usedChannels: 0,
  lastSent: undefined,
  engaged: [],
  isUnderWay: false,
});

/** The widest channels of a plan in which each end still senses the other. */
function widthFor({ air, format }: World, { txop: { radio, mw }, peer, queue, channels }: Plan): Channels {
  const punctured = queue && format.name === 'uhr' ? radio.punctured : null;
  const most = Math.min(format.maxChannels, (mw * air.gain(radio.device, peer.device)) / SENSED_MW);
  let count = 16;
  while (count > 1 && count > most && peer !== radio) count /= 2;
  return widestAround(channels & blockOf(radio.channel, count), radio.channel, punctured);
}

export function planWith(world: World, txop: Txop, peer: Radio, queue?: Queue, hasData = !!queue): Plan {
  const plan: Plan = {
    txop,
    peer,
    queue,
    hasData,
    from: txop.radio.off || !((txop.channels >> txop.radio.channel) & 1) ? NEVER : 0,
    until: txop.radio.leavesAt,
    channels: (queue ? txop.widest : txop.channels) & peer.band,
    streams: Math.min(txop.radio.device.streams, peer.device.streams),
    maxMcs: world.format.maxMcs,
    maxPpduUs: world.settings.ppduLimitUs,
    icf: undefined,
  };
  callEach(world.hooks.shape, plan);
  if (plan.icf && txop.engaged.includes(peer)) plan.icf = undefined;
  if (plan.channels !== 1 << txop.radio.channel) plan.channels = widthFor(world, plan);
  return plan;
}

/** The four new MCSs take Wi-Fi 8 at both ends. */
export const hasNewMcss = ({ format }: World, { txop, peer }: Plan) =>
  format.name === 'uhr' && txop.radio.device.isUhr && peer.device.isUhr;

/** The fixed MCS as far as a plan allows it, or else the fastest that a stream's SINR carries. */
export function mcsAt(world: World, plan: Plan, sinr: number, interference?: Interference): number {
  const { mcs } = world.settings;
  const isUhr = hasNewMcss(world, plan);
  if (mcs !== null) return nearestMcs(mcs, isUhr, plan.maxMcs);
  return interference ? interference.bestMcs(sinr, isUhr, plan.maxMcs) : mcsFor(sinr, isUhr, plan.maxMcs);
}

/** For a PPDU whose power is spread over some channels. Its streams share the power. */
export function mcsOf(world: World, plan: Plan, channels = plan.channels): number {
  if (world.settings.mcs !== null) return mcsAt(world, plan, Infinity);
  const {
    txop: { radio, mw },
    peer,
  } = plan;
  return mcsAt(
    world,
    plan,
    world.air.snr(radio.device, peer.device, channels, mw) / plan.streams,
    radio.interferenceAt(peer, mw),
  );
}

/** The exchange of the queue's first packet alone. */
export function leastUs(world: World, plan: Plan): number {
  const opening = plan.icf ? openingUs(plan.icf, [plan]) : 0;
  const mcs = mcsOf(world, plan);
  const dataUs = world.format.su(plan.channels, mcs, plan.streams).usOf(firstOctetsOf(plan.queue as Queue));
  return opening + dataUs + SIFS_US + answerUsOf(world, mcs);
}

/** The longest PPDU that leaves room for what follows it. */
export const roomUs = (world: World, { until, txop, maxPpduUs }: Plan, afterUs: number) =>
  Math.min(maxPpduUs, Math.min(until, txop.until) - world.clock.now - afterUs);

/** The next exchange of a plan, if it starts after so long: its packets, and its time up to the end of the answer. */
export function exchangeOf(world: World, plan: Plan, afterUs = 0) {
  const mcs = mcsOf(world, plan);
  const shape = world.format.su(plan.channels, mcs, plan.streams);
  const mostUs = Math.min(MAX_PPDU_US, roomUs(world, plan, afterUs + SIFS_US + answerUsOf(world, mcs)));
  const { count, octets } = fitOf(world, plan.queue as Queue, shape.octetsIn(mostUs), 1);
  return { count, octets, us: shape.usOf(octets) + SIFS_US + answerUsOf(world, mcs, count) };
}

/**
 * The Duration field of a frame that ends at some time. It reaches to the end of the TXOP if more packets wait than
 * `leastUs` has room for, which are so many.
 */
export function reservedUs({ txop, until }: Plan, end: number, leastUs: number, packets = 0): number {
  if (!txop.reservesAll) return leastUs;
  let waiting = 0;
  for (const queue of txop.radio.device.queues[txop.ac]) waiting += queue.packets.length;
  return waiting > packets ? Math.max(leastUs, Math.min(txop.until, until) - end) : leastUs;
}

/** Whether so long an exchange may start now. If not, the radio looks again when it might. */
export function allows(world: World, { txop: { radio, ac }, from, until }: Plan, needsUs: number): boolean {
  const { now } = world.clock;
  if (from <= now && now + needsUs <= until) return true;
  const at = from > now ? from : Math.max(until, now) + 1;
  const edcaf = radio.edcafs[ac];
  if (at < NEVER && (edcaf.retryAt <= now || at < edcaf.retryAt)) {
    edcaf.retryAt = at;
    world.clock.at(at, () => radio.device.stir());
  }
  return false;
}

/** The plan for a queue, if it has something that may go now. Only the first packet of a TXOP may overrun its limit. */
export function planForQueue(world: World, txop: Txop, queue: Queue): Plan | undefined {
  const peer = queue.to.radios[txop.radio.link];
  if (!peer || !queue.isReady) return undefined;
  const plan = planWith(world, txop, peer, queue);
  if (!txop.isUnderWay && plan.until === NEVER && !plan.from) return plan;
  const needsUs = leastUs(world, plan);
  return allows(world, plan, needsUs) && (!txop.isUnderWay || world.clock.now + needsUs <= txop.until)
    ? plan
    : undefined;
}

/** The plans for all queues of the TXOP's access category that may go now. */
export const allPlans = (world: World, txop: Txop) =>
  txop.radio.device.queues[txop.ac].flatMap((queue) => planForQueue(world, txop, queue) ?? []);

/** A plan, and after it those of the next peers in turn that may go now without an MU-RTS or a BSRP. */
export function plansAfter(world: World, first: Plan, most: number): Plan[] {
  const { txop } = first;
  const queues = txop.radio.device.queues[txop.ac];
  const from = queues.indexOf(first.queue as Queue);
  const plans = [first];
  for (let n = 1; n < queues.length && plans.length < most; n++) {
    const plan = planForQueue(world, txop, queues[(from + n) % queues.length]);
    if (plan && (plan.icf?.name ?? 'RTS') === 'RTS' && plans.every(({ peer }) => peer !== plan.peer))
      plans.push(plan);
  }
  return plans;
}

/** The queues take turns. */
export function nextPlan(world: World, txop: Txop): Plan | undefined {
  const { queues, turns } = txop.radio.device;
  const own = queues[txop.ac];
  for (let n = 0; n < own.length; n++) {
    const turn = (turns[txop.ac] + n) % own.length;
    const plan = planForQueue(world, txop, own[turn]);
    if (!plan) continue;
    turns[txop.ac] = turn + 1;
    return plan;
  }
  return undefined;
}

import type { InitialControl, Plan, Txop } from './hooks';
import { MAX_MCS, mcsFor } from './phy';
import {
  BLOCK_ACK_US,
  controlUs,
  CTS,
  equalShares,
  NON_HT_BLOCK_ACK,
  nonHtUs,
  onSubbands,
  suShape,
  tbReply,
  triggerUs,
  type Reply,
} from './ppdus';
import type { Radio } from './radio';
import type { Queue } from './traffic';
import { NEVER, SIFS_US, widestIn, type Channels } from './units';
import type { World } from './world';

/** LLC, MAC header and FCS; and in an A-MPDU also QoS Control, the security header and the delimiter. */
export const [PLAIN_OVERHEAD, MPDU_OVERHEAD] = [36, 58];

/** Of the A-MPDU of a queue's first packet, and of all. */
export const firstOctetsOf = ({ packets }: Queue) => packets[0].flow.spec.octets + MPDU_OVERHEAD;
export const wholeOctetsOf = ({ octets, packets }: Queue) => octets + MPDU_OVERHEAD * packets.length;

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

/** An Ack goes at the highest mandatory rate that is not above the frame's. */
export const plainAckUs = (rateMbps: number) => nonHtUs(14, rateMbps >= 24 ? 24 : rateMbps >= 12 ? 12 : 6);

export const txopFor = (
  radio: Radio,
  ac: number,
  channels: Channels,
  start: number,
  until: number,
): Txop => ({
  radio,
  ac,
  channels,
  start,
  until,
  engaged: [],
  isUnderWay: false,
});

export function planWith(world: World, txop: Txop, peer: Radio, queue?: Queue, hasData = !!queue): Plan {
  const plan: Plan = {
    txop,
    peer,
    queue,
    hasData,
    from: txop.radio.off || !((txop.channels >> txop.radio.channel) & 1) ? NEVER : 0,
    until: txop.radio.leavesAt,
    channels: txop.channels & peer.band,
    maxMcs: MAX_MCS,
    maxPpduUs: world.settings.ppduLimitUs,
    icf: undefined,
  };
  for (const shape of world.hooks.shape) shape(plan);
  if (plan.icf && txop.engaged.includes(peer)) plan.icf = undefined;
  if (plan.channels !== txop.channels) plan.channels = widestIn(plan.channels, txop.radio.channel);
  return plan;
}

/** It follows the SNR, and falls with retries. */
export function mcsOf(world: World, { txop: { radio }, peer, channels, maxMcs, queue }: Plan): number {
  const fallback = (queue?.packets[0]?.tries ?? 0) & ~1;
  return Math.max(0, Math.min(maxMcs, mcsFor(world.air.snr(radio.device, peer.device, channels))) - fallback);
}

/** The exchange of the queue's first packet alone. */
export function leastUs(world: World, plan: Plan): number {
  const { octets } = (plan.queue as Queue).packets[0].flow.spec;
  const opening = plan.icf ? openingUs(plan.icf, [plan]) : 0;
  if (world.plainMbps)
    return (
      opening + nonHtUs(octets + PLAIN_OVERHEAD, world.plainMbps) + SIFS_US + plainAckUs(world.plainMbps)
    );
  return (
    opening + suShape(plan.channels, mcsOf(world, plan)).usOf(octets + MPDU_OVERHEAD) + SIFS_US + BLOCK_ACK_US
  );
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
  if (!queue.packets.length || !queue.isOpen || !peer) return undefined;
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

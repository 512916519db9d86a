import type { Process } from '../../core/processes';
import { AX } from '../../wifi/spec/sources';
import { afterSifs, askingFor, sendControl } from '../core/control';
import { acknowledge, land, load, roomUs, sendData, type DataOptions } from '../core/data';
import type { Plan, Txop } from '../core/hooks';
import { allPlans, firstOctetsOf, planForQueue, txopFor, wholeOctetsOf } from '../core/plan';
import {
  BLOCK_ACK_US,
  coordinatedShape,
  equalShares,
  tbReply,
  triggerUs,
  type Coordination,
  type Shape,
} from '../core/ppdus';
import type { Radio } from '../core/radio';
import { why, type Says, type Why } from '../core/trace';
import type { Queue } from '../core/traffic';
import { serve } from '../core/txop';
import { ACS, countOf, SIFS_US, type Channels } from '../core/units';
import type { World } from '../core/world';

// What Co-SR and Co-BF share: two APs that send at once.

const ASKS = why(
  AX.at('26.4.5'),
  'The two BlockAcks would collide, so the shared AP asks for its own afterwards.',
);

const LEAST_US = 200;

/** An MU-BAR is answered in a TB PPDU. */
const lateReplyOn = (channels: Channels) => tbReply(equalShares(channels, 1));
const afterUsOn = (channels: Channels) =>
  3 * SIFS_US + BLOCK_ACK_US + triggerUs(1) + lateReplyOn(channels).us;

/** What an invited AP could send on the same channels, the most urgent first. */
export const offersOf = (world: World, partner: Radio, { until }: Txop, { channels }: Plan) =>
  partner.txop
    ? []
    : ACS.flatMap((_, n) =>
        allPlans(world, txopFor(partner, ACS.length - 1 - n, channels & partner.band, world.now, until)),
      ).filter((plan) => plan.channels === channels);

/** After a refusal the sharing AP goes on alone. */
export function* goAlone(world: World, { txop, queue }: Plan): Process<boolean> {
  yield afterSifs(txop.radio);
  const plan = planForQueue(world, txop, queue as Queue);
  return !plan || (yield* serve(world, plan));
}

export interface Side {
  plan: Plan;
  mcs: number;
  /** Asked for when the PPDU starts. */
  options(): DataOptions;
}

/** What two APs send at once, the sharing AP first. */
export interface Pair {
  sides: Side[];
  shape: Shape;
  afterUs: number;
}

export function pairOf(coordination: Coordination, sides: Side[]): Pair {
  const [{ plan, mcs }, shared] = sides;
  const shape = coordinatedShape(coordination, countOf(plan.channels), mcs, shared.mcs);
  return { sides, shape, afterUs: afterUsOn(plan.channels) };
}

/** Undefined unless each side's first packet fits in what is left of the TXOP. */
export function durationFor(world: World, { sides, shape, afterUs }: Pair, beforeUs = 0): number | undefined {
  const queues = sides.map(({ plan }) => plan.queue as Queue);
  const aroundUs = beforeUs + triggerUs(1) + SIFS_US + afterUs;
  const leftUs = Math.min(
    ...sides.map(({ plan }) => roomUs(world, { ...plan, maxPpduUs: Infinity }, aroundUs)),
  );
  if (queues.some(({ packets }) => !packets.length) || leftUs < LEAST_US) return undefined;
  const mostUs = Math.min(leftUs, world.settings.ppduLimitUs);
  if (queues.some((queue, n) => shape.usOf(firstOctetsOf(queue), n) > mostUs)) return undefined;
  return Math.max(...queues.map((queue, n) => shape.usWithin(mostUs, wholeOctetsOf(queue), n)));
}

/** The sharing AP's Trigger, both PPDUs of one length, and their BlockAcks in turn. It returns whether the first side got one. */
export function* sendTogether(
  world: World,
  { sides, shape, afterUs }: Pair,
  durationUs: number,
  name: string,
  reason: Why,
  says: Says,
): Process<boolean> {
  const [{ txop, channels }, { txop: guest }] = sides.map(({ plan }) => plan);
  const given = {
    name,
    to: [guest.radio],
    navUs: SIFS_US + durationUs + afterUs,
    why: reason,
    says: { ppduUs: durationUs, ...says },
  };
  const trigger = sendControl(world, { radio: txop.radio, channels }, given);
  yield trigger.end;
  const joins = world.air.reached(trigger, guest.radio) && !guest.radio.txop;
  if (joins) guest.radio.txop = guest;
  if (joins) guest.radio.pause();
  yield trigger.end + SIFS_US;
  const together = { isClean: false };
  const [own, other] = sides.map(({ plan, options }, n) => {
    const one = (!n || joins) && load(world, plan, shape, n, durationUs);
    return one
      ? { one, ppdu: sendData(world, [one], { ...options(), together, durationUs, navUs: afterUs }) }
      : undefined;
  });
  yield world.now + durationUs;
  for (const side of [own, other]) if (side) land(world, side.ppdu, side.one);
  yield world.now + SIFS_US;
  const askAt = world.now + BLOCK_ACK_US + SIFS_US;
  const succeeded = !own || (yield* acknowledge(world, own.ppdu, [own.one]));
  if (other) {
    yield askAt;
    const reply = lateReplyOn(channels);
    const request = sendControl(world, guest, {
      name: 'MU-BAR',
      to: [other.one.plan.peer],
      navUs: SIFS_US + reply.us,
      why: ASKS,
      says: askingFor(reply),
    });
    yield request.end;
    if (!world.air.reached(request, other.one.plan.peer)) other.one.arrived = 0;
    yield request.end + SIFS_US;
    yield* acknowledge(world, other.ppdu, [other.one], reply.us);
  }
  if (joins) guest.radio.txop = undefined;
  if (joins) guest.radio.resume();
  txop.isUnderWay = true;
  return succeeded;
}

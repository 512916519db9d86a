import type { Process } from '../../core/processes';
import { AX } from '../../wifi/spec/sources';
import type { Ppdu } from '../core/air';
import { afterSifs, askingFor, sendControl } from '../core/control';
import { acknowledge, carried, land, load, sendData, type DataOptions, type Load } from '../core/data';
import type { Coordination, Seat } from '../core/format';
import type { Beam, Plan, Txop } from '../core/hooks';
import type { Line } from '../core/management';
import { efficiencyOf } from '../core/phy';
import { allPlans, answerUsOf, fitOf, leastUs, planForQueue, roomUs, txopFor } from '../core/plan';
import { equalShares, tbReply, triggerUs, type PlannedShape, type Reply } from '../core/ppdus';
import type { Queue } from '../core/queue';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import { serve } from '../core/txop';
import { ACS, countOf, SIFS_US, widestAround, widestIn, withoutChannel } from '../core/units';
import type { World } from '../core/world';

// What Co-SR and Co-BF share: two APs that send at once.

const ASKS = why(
  AX.at('26.4.5'),
  'The two BlockAcks would collide, so the shared AP asks for its own afterwards.',
);

const LEAST_US = 200;

/** An Invite and its Response. */
export const HANDSHAKE_US = 150;

/** Whether one packet would still fit in the TXOP after a refusal. */
export const hasTimeToInvite = (world: World, plan: Plan) =>
  world.now + HANDSHAKE_US + leastUs(world, plan) < Math.min(plan.until, plan.txop.until);

/** What an invited AP could send on the same channels, the most urgent first. */
export function offersOf(world: World, partner: Radio, { until }: Txop, { channels }: Plan): Plan[] {
  if (partner.txop) return [];
  const plansIn = (ac: number) =>
    allPlans(world, txopFor(partner, ac, channels & partner.band, world.now, until));
  return ACS.flatMap((_, n) => plansIn(ACS.length - 1 - n)).filter((plan) => plan.channels === channels);
}

/** Motion #438: both PPDUs have one bandwidth and one puncturing, so unlike patterns leave only what is narrower. */
export function sharedWith(plan: Plan, partner: Radio): Plan {
  const { channel, punctured } = plan.txop.radio;
  const common = plan.channels & partner.band;
  if (partner.punctured === punctured) return { ...plan, channels: widestAround(common, channel, punctured) };
  return {
    ...plan,
    channels: widestIn(withoutChannel(common, partner.punctured), channel),
  };
}

/** What a plan carries at an MCS, to compare with others. */
export const bitsOfPlan = ({ channels, streams }: Plan, mcs: number) =>
  countOf(channels) * streams * efficiencyOf(mcs);

/** After a refusal the sharing AP goes on alone. */
export function* goAlone(world: World, { txop, queue }: Plan): Process<boolean> {
  yield Math.max(world.now, afterSifs(txop.radio));
  const plan = planForQueue(world, txop, queue as Queue);
  return !plan || (yield* serve(world, plan));
}

/** One AP's part. */
export interface Side {
  plans: Plan[];
  mcss: number[];
  /** Set if it expects a user not to carry its MCS. */
  isTooFast?: boolean;
  /** Asked for when the PPDU starts. */
  send(trigger: Ppdu): DataOptions & { beams?: Beam[] };
}

/** What two APs send at once, the sharing AP first. */
export interface Pair {
  sides: Side[];
  shape: PlannedShape;
  /** The plans in the order of the PPDU's users. */
  users: Plan[];
  /** Of the sharing AP's BlockAcks if they come in a TB PPDU, of the shared AP's, and of all that follows the PPDUs. */
  answerUs: number | undefined;
  lateReply: Reply;
  afterUs: number;
  triggerUs: number;
}

export function pairOf(world: World, coordination: Coordination, sides: Side[]): Pair {
  const [own, other] = sides.map(({ plans }) => plans);
  const { channels } = own[0];
  // Motion #315: in Co-BF, the BSS whose user has the most streams comes first.
  const order = coordination === 'co-bf' && other[0].streams > own[0].streams ? [1, 0] : [0, 1];
  const seats = order.flatMap((n) =>
    sides[n].plans.map(({ streams }, user): Seat => ({ mcs: sides[n].mcss[user], streams, bss: n ? 2 : 1 })),
  );
  const answerUs = own.length > 1 ? tbReply(equalShares(channels, own.length)).us : undefined;
  // An MU-BAR is answered in a TB PPDU.
  const lateReply = tbReply(equalShares(channels, other.length));
  return {
    sides,
    shape: world.format.shared(coordination, channels, seats),
    users: order.flatMap((n) => sides[n].plans),
    answerUs,
    lateReply,
    afterUs:
      3 * SIFS_US +
      (answerUs ?? answerUsOf(world, sides[0].mcss[0])) +
      triggerUs(other.length) +
      lateReply.us,
    triggerUs: triggerUs(coordination === 'co-bf' ? seats.length + 2 : 1),
  };
}

/** The longest PPDUs that the TXOP has room for. */
export const mostUsFor = (world: World, pair: Pair, beforeUs = 0) =>
  Math.min(
    ...pair.users.map((plan) => roomUs(world, plan, beforeUs + pair.triggerUs + SIFS_US + pair.afterUs)),
  );

/** How long one side's packets would make the PPDUs, within a time. Undefined unless each of its users' first packets fits. */
export function neededUs(
  world: World,
  { sides, shape, users }: Pair,
  side: number,
  mostUs: number,
): number | undefined {
  const times = sides[side].plans.map((plan) => {
    const { count, octets } = fitOf(world, plan.queue as Queue, shape.octetsIn(mostUs, users.indexOf(plan)));
    return count && shape.usOf(octets, users.indexOf(plan));
  });
  return mostUs >= LEAST_US && times.every(Boolean) ? Math.max(...times) : undefined;
}

/** The shared AP asks for its BlockAcks. */
function* collect(world: World, guest: Txop, ppdu: Ppdu, loads: Load[], reply: Reply): Process {
  const to = loads.map(({ plan }) => plan.peer);
  const given = { name: 'MU-BAR', to, navUs: SIFS_US + reply.us, why: ASKS, says: askingFor(reply) };
  const request = sendControl(world, guest, given);
  yield request.end;
  for (const one of loads) if (!world.air.reached(request, one.plan.peer)) one.arrived = 0;
  yield request.end + SIFS_US;
  yield* acknowledge(world, ppdu, loads, reply.us);
}

/** The sharing AP's Trigger, both PPDUs of one length, and their BlockAcks in turn. It returns whether the first side got one. */
export function* sendTogether(
  world: World,
  pair: Pair,
  durationUs: number,
  ...[name, reason, says]: Line
): Process<boolean> {
  const { sides, shape, users, answerUs, lateReply, afterUs } = pair;
  const [{ txop, channels }, { txop: guest }] = sides.map(({ plans }) => plans[0]);
  const given = {
    name,
    to: [guest.radio],
    durationUs: pair.triggerUs,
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
  const [own, other] = sides.map(({ plans, send }, n) => {
    if (n && !joins) return undefined;
    const { beams, ...options } = send(trigger);
    const loads = plans.flatMap((plan, user) => {
      const one = load(world, plan, shape, users.indexOf(plan), durationUs);
      return one ? Object.assign(one, beams?.[user]) : [];
    });
    if (!loads.length) return undefined;
    return {
      loads,
      ppdu: sendData(world, loads, { ...options, together, durationUs, navUs: afterUs, forbidsReuse: true }),
    };
  });
  const end = world.now + durationUs;
  yield end;
  for (const side of [own, other]) for (const one of side?.loads ?? []) land(world, one.ppdu as Ppdu, one);
  yield end + SIFS_US;
  const succeeded = !own || (yield* acknowledge(world, own.ppdu, own.loads, answerUs));
  if (other) {
    yield end + afterUs - lateReply.us - SIFS_US - triggerUs(sides[1].plans.length);
    yield* collect(world, guest, other.ppdu, other.loads, lateReply);
  }
  if (joins) guest.radio.txop = undefined;
  if (joins) guest.radio.resume();
  carried(world, txop);
  return succeeded;
}

import { sum } from '../../core/collections';
import type { Process } from '../../core/processes';
import { deliver, load } from './data';
import type { Group, Plan } from './hooks';
import { exchangeOf, fitOf, plansAfter, roomUs } from './plan';
import type { Queue } from './queue';
import { SIFS_US } from './units';
import type { World } from './world';

// One PPDU for several users, by OFDMA or MU-MIMO.

const MOST_USERS = 16;

/** The longest PPDU that all users have room for. */
export const roomFor = (world: World, { plans, answerUs }: Pick<Group, 'plans' | 'answerUs'>) =>
  Math.min(...plans.map((plan) => roomUs(world, plan, SIFS_US + answerUs)));

/** Octets in a µs, with the answers and some time before. It is 0 unless each user's first packet fits. */
export function goodputOf(world: World, group: Group, beforeUs = 0): number {
  const { plans, shape, answerUs } = group;
  const mostUs = roomFor(world, group);
  let [octets, us] = [0, 0];
  for (const [n, { queue }] of plans.entries()) {
    const fit = fitOf(world, queue as Queue, shape.octetsIn(mostUs, n));
    if (!fit.count) return 0;
    octets += fit.octets;
    us = Math.max(us, shape.usOf(fit.octets, n));
  }
  return octets / (beforeUs + us + 2 * SIFS_US + answerUs);
}

/** Of serving some plans one after another. */
function plainGoodputOf(world: World, plans: Plan[]): number {
  const exchanges = plans.map((plan) => exchangeOf(world, plan));
  return sum(exchanges.map(({ octets }) => octets)) / sum(exchanges.map(({ us }) => us + SIFS_US));
}

interface Rated {
  group: Group;
  goodput: number;
}

/** Of equal ones, the first. */
const bestOf = (rated: Rated[]) =>
  rated.reduce<Rated | undefined>(
    (best, one) => (one.goodput > (best?.goodput ?? 0) ? one : best),
    undefined,
  );

/** Of each feature's best offer, the one that delivers most, if that is more than its users would get one after another. */
export function bestGroup(world: World, first: Plan): Rated | undefined {
  if (!world.hooks.group.length || !first.txop.radio.device.isAp) return undefined;
  const plans = plansAfter(world, first, MOST_USERS);
  if (plans.length < 2) return undefined;
  const rate = (group: Group) => ({ group, goodput: goodputOf(world, group) });
  const alone = ({ queue }: Plan) => plans.find((plan) => plan.queue === queue) as Plan;
  const offers = world.hooks.group.flatMap((hook) => bestOf(hook(plans).map(rate)) ?? []);
  return bestOf(
    offers.filter(({ group, goodput }) => goodput > plainGoodputOf(world, group.plans.map(alone))),
  );
}

/** The most that a TXOP can deliver for a plan and those after it, in octets in a µs. */
export const bestGoodputOf = (world: World, plans: Plan[]) =>
  bestGroup(world, plans[0])?.goodput ?? plainGoodputOf(world, plans);

/** The PPDU and its answers. It returns whether any came. */
export function* serveGroup(world: World, group: Group): Process<boolean> {
  const { plans, shape, channels, answerUs, why: reason } = group;
  const mostUs = roomFor(world, group);
  const beams = group.send();
  const loads = plans.flatMap((plan, n) => {
    const one = load(world, plan, shape, n, mostUs);
    return one ? Object.assign(one, beams?.[n]) : [];
  });
  // The next turn is that of the first peer that was left out.
  const {
    txop: { radio, ac },
  } = plans[0];
  const { queues, turns } = radio.device;
  const isServed = (queue: Queue) => !queue.packets.length || plans.some((plan) => plan.queue === queue);
  for (let n = 1; n < queues[ac].length && isServed(queues[ac][turns[ac] % queues[ac].length]); n++)
    turns[ac]++;
  return yield* deliver(world, loads, { why: reason, channels, answerUs });
}

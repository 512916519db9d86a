import type { Process } from '../../core/processes';
import { MAX_PPDU_NS } from '../../wifi/spec/timing';
import { EDCA } from '../sources';
import { open, release } from './control';
import { deliver, load, roomUs } from './data';
import type { Job, Plan, Txop } from './hooks';
import {
  allows,
  leastUs,
  mcsOf,
  nextPlan,
  openingUs,
  planForQueue,
  planWith,
  txopFor,
  wholeOctetsOf,
} from './plan';
import { BLOCK_ACK_US, suShape } from './ppdus';
import type { Edcaf, Radio } from './radio';
import { why } from './trace';
import type { Queue } from './traffic';
import { ACS, NEVER, SIFS_US } from './units';
import type { World } from './world';

const RETRIES_BEFORE_RESET = 7;

const HELD = why(EDCA, 'It won the medium, and may keep it up to the TXOP limit of its access category.');

/** What an initial control frame reserves after its answer. */
export function plannedUs(world: World, plan: Plan): number {
  const { icf, queue, channels } = plan;
  const leftUs = roomUs(world, { ...plan, maxPpduUs: NEVER }) - openingUs(icf, [plan]);
  const mostUs = Math.min(plan.maxPpduUs, leftUs);
  const shape = suShape(channels, mcsOf(world, plan));
  const octets = wholeOctetsOf(queue as Queue);
  // Without a limit it stands for several PPDUs.
  const ppduUs =
    1000 * mostUs > MAX_PPDU_NS ? Math.min(mostUs, shape.usOf(octets)) : shape.usWithin(mostUs, octets);
  const dataUs = world.plainMbps ? 0 : ppduUs + SIFS_US + BLOCK_ACK_US;
  return SIFS_US + Math.max(dataUs, leastUs(world, { ...plan, icf: undefined }));
}

/** Exchanges with one queue after another, up to the end of the TXOP. It returns false if one failed. */
export function* serve(world: World, first: Plan): Process<boolean> {
  const { txop } = first;
  const { clock, hooks } = world;
  for (let plan: Plan | undefined = first; plan; plan = nextPlan(world, txop)) {
    if (txop.engaged.length) release(world, txop, [plan.peer]);
    if (plan.icf) {
      if (!(yield* open(world, [plan], plan.icf, plannedUs(world, plan))).length) return false;
      yield clock.now + SIFS_US;
      // The answer may have changed what the holder knows.
      const updated = planForQueue(world, txop, plan.queue as Queue);
      if (!updated) continue;
      plan = updated;
    }
    const mcs = mcsOf(world, plan);
    const one = load(world, plan, suShape(plan.channels, mcs), 0, roomUs(world, plan), 1);
    if (!one) break;
    if (!(yield* deliver(world, [one]))) return false;
    txop.isUnderWay = true;
    if (clock.now + SIFS_US + 2 * BLOCK_ACK_US >= txop.until) break;
    yield clock.now + SIFS_US;
    for (const hook of hooks.afterExchange) yield* hook(plan) ?? [];
  }
  return true;
}

function backOff(world: World, radio: Radio, edcaf: Edcaf, succeeded: boolean): void {
  const startsAnew = succeeded || (edcaf.retries >= RETRIES_BEFORE_RESET && !world.plainMbps);
  edcaf.retries = startsAnew ? 0 : edcaf.retries + 1;
  edcaf.cw = startsAnew ? edcaf.cwMin : Math.min(2 * edcaf.cw + 1, edcaf.cwMax);
  edcaf.slots = radio.draw(edcaf.cw);
}

function* hold(world: World, txop: Txop, edcaf: Edcaf, work: Plan | Job): Process {
  const { radio, ac, start } = txop;
  const { hooks } = world;
  for (const hook of hooks.engage) hook(radio);
  let process: Process<boolean> | undefined;
  if ('run' in work) process = work.run(txop);
  else for (const hook of hooks.takeTxop) process ??= hook(work);
  const succeeded = yield* process ?? serve(world, work as Plan);

  if (world.trace?.isOpen)
    radio.record({
      kind: 'state',
      name: 'TXOP',
      start,
      end: world.now,
      why: HELD,
      says: { ac: ACS[ac], limitUs: edcaf.limitUs },
    });
  if (txop.engaged.length) release(world, txop);
  radio.txop = undefined;
  for (const hook of hooks.release) hook(radio);
  backOff(world, radio, edcaf, succeeded);
  if (
    !radio.device.queues[ac].some(({ packets }) => packets.length) &&
    !radio.jobs.some((job) => job.ac === ac)
  )
    radio.rest(edcaf);
  for (const hook of hooks.afterTxop) hook(radio, edcaf, succeeded);
  radio.resume();
}

function workFor(world: World, txop: Txop): Plan | Job | undefined {
  const { radio, ac } = txop;
  const job = radio.jobs.length
    ? radio.jobs.find((one) => one.ac === ac && allows(world, planWith(world, txop, one.peer), one.needsUs))
    : undefined;
  return job && !radio.didJob ? job : (nextPlan(world, txop) ?? job);
}

/** A backoff of this radio ends now. It stops the others, and returns the access categories that are due, one bit each. */
export function decide(radio: Radio, now: number): number {
  let due = 0;
  for (const edcaf of radio.edcafs) if (edcaf.isActive && radio.endOf(edcaf) === now) due |= 1 << edcaf.ac;
  radio.pause();
  return due;
}

/** The highest category that is due and has something to send starts a TXOP. */
export function access(world: World, radio: Radio, due: number): void {
  const { now } = world.clock;
  let process: Process | undefined;
  for (let ac = ACS.length - 1; ac >= 0; ac--) {
    if (!((due >> ac) & 1)) continue;
    const edcaf = radio.edcafs[ac];
    if (process) {
      // The lower category loses a collision inside the radio.
      backOff(world, radio, edcaf, false);
      continue;
    }
    const txop = txopFor(radio, ac, world.air.idleBand(radio), now, now + edcaf.limitUs);
    const work = workFor(world, txop);
    if (!work) {
      radio.rest(edcaf);
      continue;
    }
    radio.didJob = 'run' in work;
    if ('run' in work) radio.jobs.splice(radio.jobs.indexOf(work), 1);
    radio.txop = txop;
    process = hold(world, txop, edcaf, work);
  }
  if (process) world.clock.start(process);
  else radio.resume();
}

import type { Clock, Process } from '../../core/processes';
import { BASE } from '../../wifi/spec/sources';
import { EDCA } from '../sources';
import type { Ppdu } from './air';
import { afterSifs, open, release, sendControl } from './control';
import { carried, land, load, sendAnswer, sendData, takeAnswer, waitFor, type Load } from './data';
import type { Edcaf } from './edca';
import { bestGroup, serveGroup } from './group';
import { callEach, type Job, type Plan, type Txop } from './hooks';
import { curveOfRate, TX_MW } from './phy';
import {
  allows,
  answerUsOf,
  exchangeOf,
  mcsOf,
  nextPlan,
  openingUs,
  planForQueue,
  planWith,
  reservedUs,
  roomUs,
  txopFor,
} from './plan';
import { BLOCK_ACK_US, CF_END_MBPS, CF_END_US } from './ppdus';
import type { Queue } from './queue';
import type { Radio } from './radio';
import { why } from './trace';
import { ACS, SIFS_US, widestAround } from './units';
import { askWhatArrived } from './window';
import type { World } from './world';

/** With a TXOP limit of 0: room for the longest PPDU and the frames around it. */
const SINGLE_US = 7000;

const HELD = why(EDCA, 'It won the medium, and may keep it up to the TXOP limit of its access category.');
const TRUNCATES = why(
  BASE.at('10.23.2.10'),
  'It has reserved more time than it needs, and gives the rest back.',
);
const WAITS = why(
  BASE.at('10.23.2.2'),
  'It cannot give back what is left of its reservation, so it waits for the end as all others do.',
);

/** What an initial control frame reserves after its answer. */
export function plannedUs(world: World, plan: Plan): number {
  const opensUs = openingUs(plan.icf, [plan]);
  const { us, count } = exchangeOf(world, plan, opensUs);
  return reservedUs(plan, world.clock.now + opensUs - SIFS_US, SIFS_US + us, count);
}

/** The next PPDU of a plan, if it has a packet. */
function loadFor(world: World, plan: Plan): Load | undefined {
  const mcs = mcsOf(world, plan);
  const mostUs = roomUs(world, plan, SIFS_US + answerUsOf(world, mcs));
  return load(world, plan, world.format.su(plan.channels, mcs, plan.streams), 0, mostUs, 1);
}

function* afterExchange(world: World, plan: Plan): Process {
  for (const hook of world.hooks.afterExchange) yield* hook(plan) ?? [];
}

/** Exchanges with one queue after another, up to the end of the TXOP. It returns false if one failed. */
export function* serve(world: World, first: Plan): Process<boolean> {
  const { txop } = first;
  const { clock } = world;
  for (let plan: Plan | undefined = first; plan; plan = nextPlan(world, txop)) {
    if (txop.engaged.length) release(world, txop, [plan.peer]);
    if (plan.icf || (!txop.isUnderWay && (plan.queue as Queue).requestsLeft > 0)) {
      if (!plan.icf) {
        if (!(yield* askWhatArrived(world, plan))) return false;
        carried(world, txop);
      } else if (!(yield* open(world, [plan], plan.icf, plannedUs(world, plan))).length) return false;
      yield clock.now + SIFS_US;
      // The answer may have changed what the holder knows.
      const updated = planForQueue(world, txop, plan.queue as Queue);
      if (!updated) continue;
      plan = updated;
    }
    const group = bestGroup(world, plan)?.group;
    if (group) {
      if (!(yield* serveGroup(world, group))) return false;
    } else {
      // The steps of `deliver`, for one user. Each generator that a wait passes through costs as much as a step.
      const one = loadFor(world, plan);
      if (!one) break;
      const ppdu = sendData(world, [one]);
      yield ppdu.end;
      land(world, ppdu, one);
      yield ppdu.end + SIFS_US;
      const answer = sendAnswer(world, ppdu, one);
      yield waitFor(world, answer);
      if (!takeAnswer(world, ppdu, one, answer)) return false;
      carried(world, txop);
    }
    if (clock.now + SIFS_US + 2 * BLOCK_ACK_US >= txop.until) break;
    yield clock.now + SIFS_US;
    if (world.hooks.afterExchange.length) yield* afterExchange(world, plan);
  }
  return true;
}

function backOff(world: World, radio: Radio, edcaf: Edcaf, succeeded: boolean): void {
  const startsAnew = succeeded || edcaf.retries >= world.settings.retryLimit;
  edcaf.retries = startsAnew ? 0 : edcaf.retries + 1;
  edcaf.cw = startsAnew ? edcaf.cwMin : Math.min(2 * edcaf.cw + 1, edcaf.cwMax);
  edcaf.slots = radio.draw(edcaf.cw);
}

/** A holder gains nothing from time that it reserved and did not use. */
function* truncate(world: World, txop: Txop): Process {
  const { radio, reservedTo, usedChannels, lastSent } = txop;
  const at = Math.max(world.now, afterSifs(radio));
  if (at + CF_END_US >= reservedTo || radio.sensesAny) {
    if (world.settings.txnav) radio.setNav(lastSent as Ppdu, reservedTo, WAITS);
    return;
  }
  yield at;
  const given = {
    name: 'CF-End',
    to: [],
    durationUs: CF_END_US,
    curve: curveOfRate(CF_END_MBPS),
    why: TRUNCATES,
  };
  yield sendControl(world, { radio, channels: usedChannels }, given).end;
}

/** As `Clock.start`, with something to do after the process. */
function start<T>(clock: Clock, process: Process<T>, then: (result: T) => void): void {
  const resume = () => {
    const step = process.next();
    if (step.done) then(step.value);
    else if (typeof step.value === 'number') clock.at(step.value, resume);
    else step.value(resume);
  };
  resume();
}

function hold(world: World, txop: Txop, edcaf: Edcaf, work: Plan | Job): void {
  const { radio } = txop;
  const { hooks, clock } = world;
  callEach(hooks.engage, radio);
  let process: Process<boolean> | undefined;
  if ('run' in work) process = work.run(txop);
  else for (let n = 0; n < hooks.takeTxop.length; n++) process ??= hooks.takeTxop[n](work);
  start(clock, process ?? serve(world, work as Plan), (succeeded) => {
    const wasAnswered = succeeded || txop.isUnderWay || txop.engaged.length > 0;
    if (wasAnswered && txop.reservedTo > afterSifs(radio) - SIFS_US)
      start(clock, truncate(world, txop), () => letGo(world, txop, edcaf, succeeded));
    else letGo(world, txop, edcaf, succeeded);
  });
}

function letGo(world: World, txop: Txop, edcaf: Edcaf, succeeded: boolean): void {
  const { radio, ac, start } = txop;
  const { hooks } = world;
  const end = succeeded ? Math.max(start, world.now - SIFS_US, afterSifs(radio) - SIFS_US) : world.now;
  if (world.trace?.isOpen)
    radio.record({
      kind: 'state',
      name: 'TXOP',
      start,
      end,
      why: HELD,
      says: { ac: ACS[ac], limitUs: edcaf.limitUs, succeeded },
    });
  if (txop.engaged.length) release(world, txop);
  radio.txop = undefined;
  radio.maxMw = TX_MW;
  callEach(hooks.release, radio);
  backOff(world, radio, edcaf, succeeded);
  for (let n = 0; n < hooks.afterTxop.length; n++) hooks.afterTxop[n](radio, edcaf, succeeded);
  radio.resume(Math.min(end, world.now));
}

const jobFor = (world: World, txop: Txop) =>
  txop.radio.jobs.find(
    ({ ac, peer, hasData, needsUs }) =>
      ac === txop.ac && allows(world, planWith(world, txop, peer, undefined, !!hasData), needsUs),
  );

function workFor(world: World, txop: Txop): Plan | Job | undefined {
  const { radio } = txop;
  const job = radio.jobs.length ? jobFor(world, txop) : undefined;
  return job && !radio.didJob ? job : (nextPlan(world, txop) ?? job);
}

/** The highest category that is due and has something to send starts a TXOP. */
export function access(world: World, radio: Radio): void {
  const { now } = world.clock;
  const { due } = radio;
  radio.due = 0;
  let won: { txop: Txop; edcaf: Edcaf; work: Plan | Job } | undefined;
  for (let ac = ACS.length - 1; ac >= 0; ac--) {
    if (!((due >> ac) & 1)) continue;
    const edcaf = radio.edcafs[ac];
    if (!radio.hasWork(ac)) {
      radio.rest(edcaf);
      continue;
    }
    if (won) {
      // The lower category loses a collision inside the radio.
      backOff(world, radio, edcaf, false);
      continue;
    }
    const txop = txopFor(radio, ac, world.air.idleBand(radio), now, now + (edcaf.limitUs || SINGLE_US));
    if (
      !world.settings.bandwidthFallback &&
      txop.widest !== widestAround(radio.band, radio.channel, radio.punctured) &&
      radio.channel === radio.primary
    ) {
      // It backs off again as if the medium were busy, with the same CW.
      radio.pause();
      edcaf.slots = radio.draw(edcaf.cw);
      radio.resume();
      continue;
    }
    txop.mw = radio.maxMw;
    txop.isSingle = !edcaf.limitUs;
    txop.reservesAll = !txop.isSingle;
    const work = workFor(world, txop);
    if (!work) {
      radio.rest(edcaf);
      continue;
    }
    radio.pause();
    radio.didJob = 'run' in work;
    if ('run' in work) radio.jobs.splice(radio.jobs.indexOf(work), 1);
    radio.txop = txop;
    won = { txop, edcaf, work };
  }
  if (won) hold(world, won.txop, won.edcaf, won.work);
}

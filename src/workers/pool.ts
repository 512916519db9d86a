import { wrap, type Remote } from 'comlink';
import { indices } from '../engine/core/collections';
import type { PartStep } from '../engine/core/job';
import type { Lab } from '../engine/core/lab';
import type { Config } from '../engine/core/param';
import {
  runSweep,
  unitsOf,
  type Hand,
  type Progress,
  type Strand,
  type SweepPlan,
} from '../engine/core/sweep';
import type { EngineApi, Help } from './engine.worker';
import { runnerOf, startWorker } from './start';

const MAX_WORKERS = 8;

const poolSize = () => Math.min(MAX_WORKERS, navigator.hardwareConcurrency || 2);

function hire() {
  const worker = startWorker();
  const api = wrap<EngineApi>(worker);
  const pending = new Set<(reason: Error) => void>();
  const stop = (reason: string) => {
    worker.terminate();
    pending.forEach((reject) => reject(new Error(reason)));
  };
  worker.addEventListener('error', ({ message }) => dismissPool(message || 'its script did not load'));
  const call = <T>(request: (api: Remote<EngineApi>) => Promise<T>) =>
    new Promise<T>((resolve, reject) => {
      pending.add(reject);
      request(api)
        .then(resolve, reject)
        .finally(() => pending.delete(reject));
    });
  return { call, stop };
}

/** One for each core at most. Each starts when it is first needed, and is kept. */
let workers: ReturnType<typeof hire>[] = [];

const workerAt = (position: number) => (workers[position] ??= hire());

let lastTicket = 0;

/** So many strands wait at each worker, which keeps it going while the page loads or draws a chart. */
const STRANDS_IN_HAND = 32;

/** Runs the trials of a plan on the pool. It fills in `progress`, and ends early once `goesOn` says no. */
export async function sweepOnPool(
  lab: Lab,
  config: Config,
  plan: SweepPlan,
  progress: Progress,
  goesOn: () => boolean,
): Promise<void> {
  const ticket = ++lastTicket;
  const crew = indices(poolSize()).map((position) => ({ position, strands: 0 }));
  const hand: Hand = async (unit, strand) => {
    const member = crew.reduce((least, one) => (one.strands < least.strands ? one : least));
    member.strands++;
    const advanced = await workerAt(member.position).call<Strand | null>((api) =>
      api.advance(ticket, runnerOf(lab), config, plan.key, unit, strand),
    );
    member.strands--;
    return advanced;
  };
  let isDropped = false;
  function drop(): void {
    // A worker that is gone has nothing to drop.
    if (!isDropped)
      for (const { call } of workers) call((api) => api.dropSweep(ticket)).catch(() => undefined);
    isDropped = true;
  }
  const hands = Array<Hand>(STRANDS_IN_HAND * crew.length).fill(hand);
  await runSweep(plan, progress, unitsOf(plan), hands, () => {
    if (!goesOn()) drop();
    return !isDropped;
  });
}

/** For each worker of the pool, the way to call it. */
export const callers = () =>
  Array.from(
    { length: poolSize() },
    (_, n) =>
      <T>(request: (api: Remote<EngineApi>) => Promise<T>) =>
        workerAt(n).call(request),
  );

/** A worker that is gone has nothing to drop. */
export const dropPoints = (turn: number) =>
  workers.forEach(({ call }) => call((api) => api.dropPoints(turn)).catch(() => undefined));

/** Lends the pool to a job that the engine's worker leads. That one takes parts too, so a core is left for it. */
export async function withHelp<T>(
  runner: string,
  config: Config,
  lead: (helpers: number, help: Help) => Promise<T>,
): Promise<T> {
  const ticket = ++lastTicket;
  const hired = new Set<ReturnType<typeof hire>>();
  try {
    return await lead(poolSize() - 1, (helper, part) => {
      hired.add(workerAt(helper));
      return workerAt(helper).call<PartStep>((api) => api.advancePart(ticket, runner, config, part));
    });
  } finally {
    // A worker that is gone has nothing to forget.
    for (const { call } of hired) call((api) => api.forgetJob(ticket)).catch(() => undefined);
  }
}

/** After a fault. Whatever needs the pool next gets new workers. */
export function dismissPool(reason = 'the workers were restarted'): void {
  workers.forEach(({ stop }) => stop(reason));
  workers = [];
}

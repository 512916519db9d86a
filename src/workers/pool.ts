import { wrap, type Remote } from 'comlink';
import type { PartStep } from '../engine/core/job';
import type { Lab } from '../engine/core/lab';
import type { Config } from '../engine/core/param';
import type { Hand } from '../engine/core/sweep';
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

export const handsFor = (lab: Lab, config: Config, key: string): Hand[] =>
  Array.from(
    { length: poolSize() },
    (_, n) => (unit, strand) =>
      workerAt(n).call((api) => api.advance(runnerOf(lab), config, key, unit, strand)),
  );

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

let lastTicket = 0;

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

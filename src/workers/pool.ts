import { wrap } from 'comlink';
import type { Lab } from '../engine/core/lab';
import type { Config } from '../engine/core/param';
import type { Hand } from '../engine/core/sweep';
import type { EngineApi } from './engine.worker';
import { runnerOf, startWorker } from './host';

const MAX_WORKERS = 8;

function hire() {
  const worker = startWorker();
  const pending = new Set<(reason: Error) => void>();
  worker.addEventListener('error', ({ message }) =>
    pending.forEach((reject) => reject(new Error(message || 'its script did not load'))),
  );
  return { worker, api: wrap<EngineApi>(worker), pending };
}

let workers: ReturnType<typeof hire>[] = [];

/** One for each core. They are kept from one sweep to the next. */
export function handsFor(lab: Lab, config: Config, key: string): Hand[] {
  if (!workers.length)
    workers = Array.from({ length: Math.min(MAX_WORKERS, navigator.hardwareConcurrency || 2) }, hire);
  return workers.map(
    ({ api, pending }) =>
      (unit, strand) =>
        new Promise((resolve, reject) => {
          pending.add(reject);
          api
            .advance(runnerOf(lab), config, key, unit, strand)
            .then(resolve, reject)
            .finally(() => pending.delete(reject));
        }),
  );
}

/** After a fault. The next sweep gets new workers. */
export function dismissPool(): void {
  for (const { worker } of workers) worker.terminate();
  workers = [];
}

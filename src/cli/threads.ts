import { wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { availableParallelism } from 'node:os';
import { setImmediate as breathe } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { InputError, quote } from '../engine/core/input-error';
import { handOn, runJob, type Job } from '../engine/core/job';
import type { Outcome } from '../engine/core/lab';
import type { Config } from '../engine/core/param';
import type { ThreadApi } from './sweep.worker';

const MAX_WORKERS = 256;

/** The other threads wait for their next slice while this one is in its own. */
export const OWN_SLICE_MS = 4;

export function parseWorkers(text?: string): number {
  const workers = text === undefined ? availableParallelism() : Number(text);
  if (Number.isInteger(workers) && workers >= 1 && workers <= MAX_WORKERS) return workers;
  throw new InputError(`--workers is ${quote(text)}; it must be a whole number from 1 to ${MAX_WORKERS}.`);
}

let shownStatus = '';

/** One line on a terminal, which the next replaces. */
export function showStatus(text: string): void {
  if (process.stderr.isTTY && text !== shownStatus) process.stderr.write(`\r${text}\u001b[K`);
  shownStatus = text;
}

/** Lends threads to a task, and ends them after it. It fails as soon as one of them does. */
export async function withThreads<T>(task: (start: () => ReturnType<typeof wrap<ThreadApi>>) => Promise<T>) {
  const workers: Worker[] = [];
  try {
    return await new Promise<T>((resolve, reject) => {
      task(() => {
        const worker = new Worker(new URL(/* @vite-ignore */ 'sweep.worker.js', import.meta.url));
        workers.push(worker.once('error', reject));
        return wrap<ThreadApi>(nodeEndpoint(worker));
      }).then(resolve, reject);
    });
  } finally {
    showStatus('');
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

/** Runs a job on this thread, and on others too if it proves long. */
export async function runParts(lab: string, config: Config, job: Job, workersOption?: string) {
  const helpers = parseWorkers(workersOption) - 1;
  const own = handOn(job, OWN_SLICE_MS);
  const outcome = await withThreads((start) =>
    runJob(job, {
      own: (part) => breathe().then(() => own(part)),
      hire: (most) =>
        Array.from({ length: Math.min(most, helpers) }, start).map(
          (thread) => (part) => thread.advancePart(lab, config, part),
        ),
      goesOn(share) {
        showStatus(`${Math.floor(100 * share)}% of the runs`);
        return true;
      },
    }),
  );
  return outcome as Outcome;
}

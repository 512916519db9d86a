import { wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { InputError, quote } from '../engine/core/input-error';
import type { Config } from '../engine/core/param';
import {
  freshProgress,
  runSweep,
  shareDone,
  unitsOf,
  type Hand,
  type Progress,
  type SweepPlan,
} from '../engine/core/sweep';
import type { Advance } from './sweep.worker';

const MAX_WORKERS = 256;

export interface Shard {
  /** From 0. */
  index: number;
  count: number;
}

/** Job arrays count from 0 or from 1, so n/n is the same as 0/n. */
export function parseShard(text: string): Shard {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (!(count >= 1 && index <= count))
    throw new InputError(
      `--shard is ${quote(text)}; it must be i/n, with i from 1 to n, or from 0 to n - 1.`,
    );
  return { index: index % count, count };
}

function parseWorkers(text?: string): number {
  const workers = text === undefined ? availableParallelism() : Number(text);
  if (Number.isInteger(workers) && workers >= 1 && workers <= MAX_WORKERS) return workers;
  throw new InputError(`--workers is ${quote(text)}; it must be a whole number from 1 to ${MAX_WORKERS}.`);
}

export const unitsIn = (plan: SweepPlan, { index, count }: Shard) =>
  unitsOf(plan).filter((unit) => unit % count === index);

/** Runs a sweep, or one shard of it, on threads. Ctrl-C ends it early, with what has been counted. */
export async function runTrials(
  lab: string,
  config: Config,
  plan: SweepPlan,
  shard: Shard,
  workersOption?: string,
): Promise<Progress> {
  const units = unitsIn(plan, shard);
  const script = new URL(/* @vite-ignore */ 'sweep.worker.js', import.meta.url);
  const workers = Array.from(
    { length: Math.min(parseWorkers(workersOption), units.length) },
    () => new Worker(script),
  );
  const crash = new Promise<never>((_, reject) => workers.forEach((worker) => worker.once('error', reject)));
  const hands = workers.map((worker): Hand => {
    const advance = wrap<Advance>(nodeEndpoint(worker));
    return (unit, strand) => advance(lab, config, plan.key, unit, strand);
  });

  const progress = freshProgress(plan);
  let isInterrupted = false;
  const interrupt = () => (isInterrupted = true);
  const status = (text: string) => process.stderr.isTTY && process.stderr.write(`\r${text}\u001b[K`);
  const goesOn = () => {
    status(`${Math.floor(100 * shareDone(plan, progress, units))}% of the trials`);
    return !isInterrupted;
  };
  process.once('SIGINT', interrupt);
  try {
    await Promise.race([runSweep(plan, progress, units, hands, goesOn), crash]);
  } finally {
    process.off('SIGINT', interrupt);
    status('');
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  return progress;
}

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
import { parseWorkers, showStatus, withThreads } from './threads';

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
  const length = Math.min(parseWorkers(workersOption), units.length);
  const progress = freshProgress(plan);
  let isInterrupted = false;
  const interrupt = () => (isInterrupted = true);
  const goesOn = () => {
    showStatus(`${Math.floor(100 * shareDone(plan, progress, units))}% of the trials`);
    return !isInterrupted;
  };
  process.once('SIGINT', interrupt);
  try {
    await withThreads((start) => {
      const hands = Array.from({ length }, start).map(
        (thread): Hand =>
          (unit, strand) =>
            thread.advance(lab, config, plan.key, unit, strand),
      );
      return runSweep(plan, progress, units, hands, goesOn);
    });
  } finally {
    process.off('SIGINT', interrupt);
  }
  return progress;
}

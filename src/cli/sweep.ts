import { indices } from '../engine/core/collections';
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
import { count, numbered } from '../engine/core/words';
import { pointCount, type Plan } from '../engine/sweep/plan';
import { parseWorkers, showStatus, withThreads } from './threads';

export interface Shard {
  /** From 0. */
  index: number;
  count: number;
}

export const WHOLE: Shard = { index: 0, count: 1 };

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

export const pointsIn = (plan: Plan, { index, count }: Shard) =>
  indices(pointCount(plan)).filter((point) => point % count === index);

interface ShardFile {
  path: string;
  shard: Shard;
}

/** Each file must be another part of the same split. */
export function refuseIfMisfit(file: ShardFile, files: ShardFile[]): void {
  const [{ path, shard }, [first]] = [file, files];
  if (shard.count !== first.shard.count)
    throw new InputError(
      `${path} is one of ${shard.count} shards, but ${first.path} one of ${first.shard.count}.`,
    );
  const same = files.find((other) => other.shard.index === shard.index);
  if (same !== file) throw new InputError(`${path} is the same shard as ${same?.path}.`);
}

export const lackingShards = (lacking: number[], total: number) =>
  `Of ${count(total, 'shard')}, counted from 1, ${numbered('shard', lacking)} ${lacking.length > 1 ? 'are' : 'is'} missing or unfinished.`;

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

import { sum } from './collections';
import type { Outcome, Runner } from './lab';
import type { Config } from './param';
import { within, type Work } from './work';

/** A run made of parts that need nothing from each other, so that any thread can take any of them. */
export interface Job<Part = unknown, Whole = Outcome> {
  /** They should take about as long as each other. Each gives data that a structured clone keeps. */
  parts: (() => Work<Part>)[];
  /** Gets the results in the order of `parts`. */
  combine(results: Part[]): Whole;
}

/** The whole job on this thread. */
export function* workOf<Part, Whole>({ parts, combine }: Job<Part, Whole>): Work<Whole> {
  const results: Part[] = [];
  for (const [n, part] of parts.entries())
    results.push(yield* within(n / parts.length, (n + 1) / parts.length, part()));
  return combine(results);
}

/** The share of a part that is done, or its result. */
export type PartStep = IteratorResult<number, unknown>;

/** Works on a part for a moment. It goes on where it stopped if it is given the same part again. */
export type PartHand = (part: number) => PartStep | Promise<PartStep>;

export function handOn(
  { parts }: Pick<Job, 'parts'>,
  sliceMs: number,
  nowMs = Date.now,
): (part: number) => PartStep {
  let current: { part: number; work: Work<unknown> } | undefined;
  return (part) => {
    const untilMs = nowMs() + sliceMs;
    if (current?.part !== part) current = { part, work: parts[part]() };
    let step = current.work.next();
    while (!step.done && nowMs() < untilMs) step = current.work.next();
    if (step.done) current = undefined;
    return step;
  };
}

/** Long beside the way to another thread and back, and short beside a user's patience. */
export const HELPER_SLICE_MS = 100;

/** The hand of a thread that helps with the job of a config. */
export function helperOf({ job }: Runner, config: Config): PartHand {
  if (!job) throw new Error('This lab has no parts to run.');
  return handOn(job(config), HELPER_SLICE_MS);
}

/** Another thread must start, load the code and warm it up, which pays only if so much is left after so long. */
const HIRE = { afterMs: 300, leftMs: 1200 };

export interface Crew {
  own: PartHand;
  /** At most so many hands on other threads. It is called once, and only for a job that proves long. */
  hire(most: number): PartHand[];
  /** Asked before each slice. */
  goesOn(share: number): boolean;
  nowMs?(): number;
}

/** The outcome is that of `workOf`, whoever takes which part. Undefined if the job is dropped. */
export async function runJob<Part, Whole>(
  { parts, combine }: Job<Part, Whole>,
  { own, hire, goesOn, nowMs = Date.now }: Crew,
): Promise<Whole | undefined> {
  const startMs = nowMs();
  const shares = parts.map(() => 0);
  const results: Part[] = [];
  const faults: unknown[] = [];
  let helpers: Promise<void>[] | undefined;
  let taken = 0;
  let isDropped = false;

  function mayGoOn(): boolean {
    const [share, elapsedMs] = [sum(shares) / parts.length, nowMs() - startMs];
    isDropped ||= faults.length > 0 || !goesOn(share);
    const isLong = elapsedMs >= HIRE.afterMs && elapsedMs * (1 - share) >= HIRE.leftMs * share;
    if (!isDropped && isLong && !helpers && taken < parts.length) {
      // Set first, since each new hand comes by here.
      helpers = [];
      helpers = hire(parts.length - taken).map(employ);
    }
    return !isDropped;
  }

  async function employ(hand: PartHand): Promise<void> {
    try {
      while (taken < parts.length) {
        const part = taken++;
        while (!(part in results)) {
          if (!mayGoOn()) return;
          const step = await hand(part);
          shares[part] = step.done ? 1 : step.value;
          if (step.done) results[part] = step.value as Part;
        }
      }
    } catch (thrown) {
      faults.push(thrown);
    }
  }

  await employ(own);
  await Promise.all(helpers ?? []);
  if (faults.length) throw faults[0];
  return isDropped ? undefined : combine(results);
}

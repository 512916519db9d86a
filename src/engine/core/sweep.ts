import { indices } from './collections';

/** Counts that add up over trials. A lab may keep more than these two. */
export interface Tally {
  trials: number;
  errors: number;
  [count: string]: number;
}

/** A Monte Carlo job, as data. */
export interface SweepPlan {
  /** Equal for configs whose trials are the same. */
  key: string;
  points: number;
  maxErrors: number;
  maxTrials: number;
  /** The most trials in one call. */
  maxBatch: number;
}

export interface Sweep extends SweepPlan {
  /** Runs trials. The outcome depends on the arguments alone; `stream` is another for each call at a point. */
  simulate(point: number, stream: number, trials: number): Tally;
}

/**
 * Each point is run in this many independent strands, each with its share of the limits. A strand is the unit of work:
 * it goes the same way on any worker and in any shard, so the sum does too.
 */
export const STRANDS = 8;

export type Strand = Tally & { batches: number };

/** What there is so far, by `point * STRANDS + strand`. */
export interface Progress {
  key: string;
  strands: (Strand | null)[];
}

const FRESH: Strand = { trials: 0, errors: 0, batches: 0 };

const shareOf = (total: number, unit: number) =>
  Math.floor(total / STRANDS) + Number(unit % STRANDS < total % STRANDS);

function roomIn({ maxErrors, maxTrials }: SweepPlan, unit: number, { errors, trials }: Strand) {
  return { errors: shareOf(maxErrors, unit) - errors, trials: shareOf(maxTrials, unit) - trials };
}

export const isFinished = (plan: SweepPlan, unit: number, strand: Strand | null) =>
  Object.values(roomIn(plan, unit, strand ?? FRESH)).some((room) => room <= 0);

function added<T extends Tally>(total: T, more: Tally): T {
  const sums = Object.entries(more).map(([name, value]) => [name, (total[name] ?? 0) + value]);
  return { ...total, ...Object.fromEntries(sums) };
}

/** Runs a strand on, until it is finished or `goesOn` says no. Where it pauses makes no difference to its end. */
export function advance(sweep: Sweep, unit: number, from: Strand | null, goesOn: () => boolean): Strand {
  let strand = from ?? FRESH;
  while (!isFinished(sweep, unit, strand)) {
    const room = roomIn(sweep, unit, strand);
    // Batches grow with the run, so that they overshoot the wanted errors by little and still cost few calls.
    const trials = Math.min(sweep.maxBatch, room.trials, Math.max(room.errors, Math.ceil(strand.trials / 8)));
    const tally = sweep.simulate(
      Math.floor(unit / STRANDS),
      strand.batches * STRANDS + (unit % STRANDS),
      trials,
    );
    strand = added(strand, { ...tally, batches: 1 });
    if (!goesOn()) break;
  }
  return strand;
}

export const planOf = ({ key, points, maxErrors, maxTrials, maxBatch }: SweepPlan): SweepPlan => ({
  key,
  points,
  maxErrors,
  maxTrials,
  maxBatch,
});

export const unitsOf = ({ points }: SweepPlan) => indices(points * STRANDS);

/** From 0 to 1. A strand is as far as it is towards the nearer of its two limits. */
export function shareDone(plan: SweepPlan, { strands }: Progress, units = unitsOf(plan)): number {
  const shares = units.map((unit) => {
    const { errors, trials } = strands[unit] ?? FRESH;
    return isFinished(plan, unit, strands[unit])
      ? 1
      : Math.max(errors / shareOf(plan.maxErrors, unit), trials / shareOf(plan.maxTrials, unit));
  });
  return shares.length ? shares.reduce((total, share) => total + share) / shares.length : 1;
}

/** The sum for each point. Progress that is of another plan counts as none. */
export function talliesOf(plan: SweepPlan, progress?: Progress): Tally[] {
  const strands = progress?.key === plan.key ? progress.strands : [];
  return indices(plan.points).map((point) =>
    strands
      .slice(point * STRANDS, (point + 1) * STRANDS)
      .reduce<Tally>((total, strand) => added(total, strand ?? FRESH), FRESH),
  );
}

/** Takes a strand a little further, or gives it back as it was. */
export type Hand = (unit: number, strand: Strand | null) => Promise<Strand | null>;

/**
 * Keeps every hand busy until the units are finished, taking the points in turn so that all grow together.
 * It fills in `progress`, and after each step asks `goesOn`.
 */
export async function runSweep(
  plan: SweepPlan,
  progress: Progress,
  units: number[],
  hands: Hand[],
  goesOn: () => boolean = () => true,
): Promise<void> {
  const isOpen = (unit: number) => !isFinished(plan, unit, progress.strands[unit] ?? null);
  const queue = units.filter(isOpen).sort((a, b) => (a % STRANDS) - (b % STRANDS) || a - b);
  const work = async (hand: Hand) => {
    for (let unit = queue.shift(); unit !== undefined; unit = queue.shift()) {
      const strand = await hand(unit, progress.strands[unit] ?? null);
      // A sweep that was resumed meanwhile may have taken it further.
      if ((strand?.batches ?? 0) > (progress.strands[unit]?.batches ?? 0)) progress.strands[unit] = strand;
      if (!goesOn()) return;
      if (isOpen(unit)) queue.push(unit);
    }
  };
  await Promise.all(hands.map(work));
}

export const freshProgress = (plan: SweepPlan): Progress => ({
  key: plan.key,
  strands: unitsOf(plan).map(() => null),
});

const Z_95 = 1.96;

/** The error rate, and Wilson's 95% interval around it. All are null before the first trial. */
export function errorRate({ errors, trials }: Tally) {
  if (!trials) return { rate: null, low: null, high: null };
  const rate = errors / trials;
  const spread = Z_95 ** 2 / trials;
  const half = Math.sqrt(spread * rate * (1 - rate) + spread ** 2 / 4);
  return {
    rate,
    low: errors ? (rate + spread / 2 - half) / (1 + spread) : 0,
    high: Math.min(1, (rate + spread / 2 + half) / (1 + spread)),
  };
}

/** Where a falling curve last crosses a rate, interpolated in its logarithm. A point without errors counts as half a one. */
export function crossing(xs: number[], tallies: Tally[], target: number): number | null {
  const points = xs
    .map((x, n) => ({ x, rate: Math.max(tallies[n].errors, 0.5) / tallies[n].trials }))
    .filter(({ rate }) => Number.isFinite(rate))
    .sort((a, b) => a.x - b.x);
  const above = points.findLastIndex(({ rate }) => rate > target);
  if (above < 0 || above === points.length - 1) return null;
  const [a, b] = points.slice(above);
  return a.x + ((b.x - a.x) * Math.log(a.rate / target)) / Math.log(a.rate / b.rate);
}

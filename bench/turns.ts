import { percentile } from './probes';

/** Does some work, and says how much: bits, samples or simulated seconds. */
export type Timed = () => number;

/**
 * The amount that each job does in a second, by round. The jobs take turns of at least `turnMs`, so that a busy
 * machine slows all of them alike. A first round warms the compiler up, and is left out.
 */
export function inTurns(jobs: Timed[], rounds: number, turnMs: number): number[][] {
  const round = () =>
    jobs.map((job) => {
      const startMs = performance.now();
      let amount = 0;
      do amount += job();
      while (performance.now() - startMs < turnMs);
      return (1000 * amount) / (performance.now() - startMs);
    });
  round();
  const all = Array.from({ length: rounds }, round);
  return jobs.map((_, job) => all.map((speeds) => speeds[job]));
}

export const medianOf = (values: number[]) => percentile(values, 0.5);

/** The median of the ratios within each round. */
export const ratioOf = (speeds: number[], to: number[]) => medianOf(speeds.map((speed, n) => speed / to[n]));

/** Such as `5.20 (target 5)`. */
export const atLeast = (value: number, target: number) =>
  `${value.toFixed(2)} (target ${target}${value < target ? ', MISSED' : ''})`;

import { expect, test, vi } from 'vitest';
import { macConfig } from '../../testing/mac';
import { job as macJob, run as runMac } from '../mac/lab/run';
import { indices } from './collections';
import { handOn, runJob, workOf, type Job, type PartHand } from './job';
import { finish } from './work';

/** Each part takes four steps, and gives its square. */
const squares = (count: number): Job => ({
  parts: indices(count).map(
    (n) =>
      function* () {
        yield* [0.25, 0.5, 0.75];
        return n * n;
      },
  ),
  combine: (result) => ({ result, plot: {}, findings: [] }),
});

/** Hands that take one step at a time, on a clock that each step moves. Helpers have their own job, as threads do. */
function crewFor(build: () => Job, helpers: number, stepMs: number) {
  let ms = 0;
  const steps = indices(helpers + 1).map(() => 0);
  const handAt = (position: number): PartHand => {
    const hand = handOn(build(), 0);
    return async (part) => {
      ms += stepMs;
      steps[position]++;
      // Uneven waits make the parts end out of order.
      for (let wait = 0; wait < 7 * (helpers - position); wait++) await Promise.resolve();
      return position ? structuredClone(hand(part)) : hand(part);
    };
  };
  const hire = vi.fn((most: number) => indices(Math.min(most, helpers)).map((n) => handAt(n + 1)));
  return { own: handAt(0), hire, goesOn: () => true, nowMs: () => ms, steps };
}

test('on one thread, the share rises through the parts', () => {
  const shares: number[] = [];
  expect(finish(workOf(squares(2)), (share) => shares.push(share)).result).toEqual([0, 1]);
  expect(shares).toEqual([1, 2, 3, 5, 6, 7].map((eighths) => eighths / 8));
});

test.each([0, 1, 3, 8])('a MAC run with %i helpers is the run of one thread', async (helpers) => {
  const config = macConfig({ durationMs: 35, seeds: 3, seed: 1 + helpers });
  const crew = crewFor(() => macJob(config), helpers, 500);
  expect(await runJob(macJob(config), crew)).toEqual(runMac(config));
  expect(crew.steps.filter(Boolean)).toHaveLength(Math.min(6, helpers + 1));
});

test.each([
  [10, 0],
  [50, 0],
  [100, 1],
])('24 steps of %i ms ask for help %i times', async (stepMs, times) => {
  const crew = crewFor(() => squares(6), 2, stepMs);
  expect((await runJob(squares(6), crew))?.result).toEqual([0, 1, 4, 9, 16, 25]);
  expect(crew.hire).toHaveBeenCalledTimes(times);
});

test('no hand takes another step once the job is dropped', async () => {
  const crew = crewFor(() => squares(20), 2, 500);
  let stepsAtDrop: number[] | undefined;
  const goesOn = (share: number) => {
    if (share < 0.3 || stepsAtDrop) return true;
    stepsAtDrop = [...crew.steps];
    return false;
  };
  expect(await runJob(squares(20), { ...crew, goesOn })).toBeUndefined();
  expect(crew.steps).toEqual(stepsAtDrop);
});

test("a helper's fault ends the job", async () => {
  const crew = crewFor(() => squares(20), 0, 500);
  const hire = () => [() => Promise.reject(new Error('Out of memory'))];
  await expect(runJob(squares(20), { ...crew, hire })).rejects.toThrow('Out of memory');
  expect(crew.steps[0]).toBeLessThan(10);
});

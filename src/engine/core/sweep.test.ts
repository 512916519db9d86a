import { expect, test } from 'vitest';
import { randomStream } from '../dsp/random';
import { indices } from './collections';
import {
  advance,
  crossing,
  errorRate,
  freshProgress,
  runSweep,
  shareDone,
  talliesOf,
  unitsOf,
  type Hand,
  type Sweep,
} from './sweep';

const RATES = [0.5, 0.05, 0];

const coins = (seed: number): Sweep => ({
  key: 'coins',
  points: RATES.length,
  maxErrors: 100,
  maxTrials: 5003,
  maxBatch: 64,
  simulate(point, stream, trials) {
    const random = randomStream(seed, point, stream);
    return { trials, errors: indices(trials).filter(() => random() < RATES[point]).length };
  },
});

/** Each hand pauses after another number of batches, and answers after another time. */
async function talliesWith(sweep: Sweep, handCount: number) {
  const hands = indices(handCount).map((n): Hand => async (unit, strand) => {
    let batches = n;
    for (let wait = 0; wait < (unit * n) % 5; wait++) await Promise.resolve();
    return advance(sweep, unit, strand, () => batches-- > 0);
  });
  const progress = freshProgress(sweep);
  await runSweep(sweep, progress, unitsOf(sweep), hands);
  expect(shareDone(sweep, progress)).toBeCloseTo(1);
  return talliesOf(sweep, progress);
}

test('any number of hands gives the same counts, which stop at the errors or at the trials', async () => {
  const tallies = await talliesWith(coins(1), 1);
  expect(await talliesWith(coins(1), 7)).toEqual(tallies);
  expect(await talliesWith(coins(2), 1)).not.toEqual(tallies);
  expect(tallies.map(({ errors }) => Math.floor(errors / 50))).toEqual([2, 2, 0]);
  expect(tallies[2].trials).toBe(5003);
});

test('about 95% of the intervals hold the true rate', async () => {
  const intervals = await Promise.all(
    indices(200).map(async (seed) => errorRate((await talliesWith({ ...coins(seed), points: 2 }, 1))[1])),
  );
  const share =
    intervals.filter(({ low, high }) => Number(low) < RATES[1] && RATES[1] < Number(high)).length /
    intervals.length;
  expect(Math.abs(share - 0.95)).toBeLessThan(0.04);
});

test('a sweep that is told to stop keeps what it has', async () => {
  const sweep = coins(1);
  const progress = freshProgress(sweep);
  await runSweep(
    sweep,
    progress,
    unitsOf(sweep),
    [async (unit, strand) => advance(sweep, unit, strand, () => false)],
    () => false,
  );
  expect(talliesOf(sweep, progress).map(({ trials }) => trials)).toEqual([13, 0, 0]);
});

test('a crossing is interpolated in the logarithm, and there is none beyond the points', () => {
  const tallies = [1000, 10].map((errors) => ({ errors, trials: 1000 }));
  expect([crossing([2, 4], tallies, 0.1), crossing([2, 4], tallies, 0.001)]).toEqual([3, null]);
});

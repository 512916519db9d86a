import { expect, test } from 'vitest';
import { ldpcCode, type LdpcRate } from '../../wifi/spec/ldpc/codes';
import { simulateBpsk } from './simulate';

const BATCH = { ebn0Db: 1.5, iterations: 10, seed: 1, batch: 0, frames: 100 };

function frameErrorRate(rate: LdpcRate, ebn0Db: number, frames: number): number {
  return simulateBpsk(ldpcCode(1944, rate), { ...BATCH, ebn0Db, frames }).frameErrors / frames;
}

// The rates are those of AFF3CT's layered min-sum, scaled by 0.75, at 10 iterations.
test.each([
  ['1/2', 1.5, 0.26],
  ['1/2', 2, 0.013],
  ['2/3', 2.25, 0.037],
  ['3/4', 2.75, 0.03],
  ['5/6', 3.5, 0.019],
] as const)('rate %s is within 0.1 dB of AFF3CT at %f dB', (rate, ebn0Db, expected) => {
  const frames = Math.round(120 / expected);
  expect(frameErrorRate(rate, ebn0Db + 0.1, frames)).toBeLessThan(expected);
  expect(frameErrorRate(rate, ebn0Db - 0.1, frames)).toBeGreaterThan(expected);
});

test.each([
  ['1/2', 1.75, 0.0005, 0.16],
  ['5/6', 3.25, 0.005, 0.32],
] as const)('rate %s at %f dB loses from %f to %f of its frames', (rate, ebn0Db, least, most) => {
  const measured = frameErrorRate(rate, ebn0Db, 2000);
  expect(measured).toBeGreaterThan(least);
  expect(measured).toBeLessThan(most);
});

test('without iterations, bits are wrong as often as in uncoded BPSK', () => {
  // Es/N0 is 2, for which the rate is Q(2).
  const counts = simulateBpsk(ldpcCode(1944, '1/2'), {
    ...BATCH,
    ebn0Db: 10 * Math.log10(4),
    iterations: 0,
    frames: 2000,
  });
  expect(counts.bitErrors / (2000 * 972) / 0.02275).toBeCloseTo(1, 1);
  expect(counts).toMatchObject({ frames: 2000, frameErrors: 2000, iterations: 0 });
});

test('saturation does not wear a decoded word down', () => {
  const settings = { ...BATCH, ebn0Db: 2.5, iterations: 100, frames: 1000, stopEarly: false };
  const counts = simulateBpsk(ldpcCode(1944, '1/2'), settings);
  expect(counts.iterations).toBe(100_000);
  expect(counts.bitErrors).toBeLessThan(10);
});

test('a batch depends on its arguments and on nothing that ran before', () => {
  const code = ldpcCode(648, '1/2');
  const first = simulateBpsk(code, BATCH);
  simulateBpsk(ldpcCode(3888, '5/6'), BATCH);
  expect(simulateBpsk(code, { ...BATCH, batch: 1 })).not.toEqual(first);
  expect(simulateBpsk(code, { ...BATCH, seed: 2 })).not.toEqual(first);
  expect(simulateBpsk(code, BATCH)).toEqual(first);
});

test.each([{ ebn0Db: NaN }, { iterations: 1.5 }, { seed: -1 }, { batch: 0.5 }, { frames: Infinity }])(
  '%o is refused with the allowed range',
  (wrong) => expect(() => simulateBpsk(ldpcCode(648, '1/2'), { ...BATCH, ...wrong })).toThrow(/from .+ to /),
);

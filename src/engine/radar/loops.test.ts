import { expect, test } from 'vitest';
import { kernelError, noiseOf } from '../../testing/twins';
import { indices } from '../core/collections';
import { floats } from '../core/scratch';
import { addDopplerPowers, centreRows, echoRows, projectRows } from './loops';

function valuesOf(length: number, seed: number): Float32Array {
  const values = floats(length);
  values.set(noiseOf(length, seed).re);
  return values;
}

test.each([
  [16, 72],
  [32, 33],
  [9, 5],
  [64, 1],
])('Doppler powers of %i frames and %i taps match their twin', (frames, taps) => {
  const error = kernelError(() => {
    const [powers, after] = [valuesOf(32 * taps, 1), valuesOf(8, 2)];
    addDopplerPowers(powers, valuesOf(2 * frames * taps, 3), valuesOf(2 * frames * 32, 4), frames);
    return [powers, after];
  });
  expect(error).toBeLessThan(2e-6);
});

test.each([16, 36, 128])('the loops of a fit match their twins on rows of %i floats', (length) => {
  const rows = () => {
    const [values, sums, shape] = [valuesOf(6 * length, 1), valuesOf(2 * length, 2), valuesOf(20, 3)];
    centreRows(values, length);
    projectRows(sums, 1, values, length, shape.fill(1e-3, 8, 10), 3);
    return [values, sums];
  };
  expect(kernelError(rows)).toBeLessThan(2e-6);
  for (const count of [1, 8, 9]) {
    const patches = () => {
      const out = indices(count).map(() => floats(5 * 3 * length));
      const [byTap, byAntenna, byFrame] = [5, 3, 1].map((pairs) => valuesOf(2 * pairs * length, pairs));
      echoRows(out, { byTap, byAntenna, byFrame, tapsPerRadian: 0.3 });
      return out;
    };
    expect(kernelError(patches)).toBeLessThan(2e-6);
  }
});

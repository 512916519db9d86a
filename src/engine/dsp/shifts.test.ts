import { expect, test } from 'vitest';
import { kernelError, noiseOf } from '../../testing/twins';
import { indices } from '../core/collections';
import { copyOf } from './complex';
import { seededRandom } from './random';
import { runLattice, STEP, sumOfProducts } from './shifts';

test('random lattices match their twin, also where a shift passes an end', () => {
  const random = seededRandom(1);
  const between = (least: number, most: number) => least + Math.floor(random() * (most - least + 1));
  for (const trial of indices(40)) {
    const [length, taken, given] = indices(3).map(() => between(16, 90));
    const terms = (kind: number) =>
      indices(6).flatMap((n) => [kind, n % 2, between(-100, 100), between(-1, 1), between(-1, 1)]);
    const crosses = indices(4).flatMap(() => [STEP.cross, 0, between(0, length), between(-1, 1), 0]);
    const steps = new Int32Array([...terms(STEP.take), ...crosses, ...terms(STEP.give)]);
    const error = kernelError(() => {
      const [sum, samples] = [noiseOf(given, trial), noiseOf(taken, -trial)].map(copyOf);
      runLattice(sum, samples, steps, length, trial % 7, -(trial % 5));
      return [sum, samples];
    });
    expect(error).toBeLessThan(2e-6);
  }
});

test.each([-90, -37, 0, 5, 60, 400])('a sum of products matches its twin at a shift of %i', (shift) => {
  const [a, b] = [noiseOf(131, 1).re, noiseOf(203, 2).re];
  expect(kernelError(() => [sumOfProducts(a, b, shift), sumOfProducts(a, a)])).toBeLessThan(2e-7);
});

test('a sum of products takes the right part of a far longer array', () => {
  const [a, b] = [new Float32Array(20).fill(1), new Float32Array(indices(1000))];
  expect([-5, 100, 990, 1000].map((shift) => sumOfProducts(a, b, shift))).toEqual([105, 2190, 9945, 0]);
});

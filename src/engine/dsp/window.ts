import { mod } from '../core/collections';
import type { ComplexBuffer } from './complex';
import { kernelFor } from './kernel';

function addPart(
  sum: Float32Array,
  at: number,
  values: Float32Array,
  from: number,
  weights: Float32Array,
  gain: number,
): void {
  const simd = kernelFor(weights.length, sum.length + values.length + weights.length);
  if (simd) {
    simd.wasm.addCyclic(
      simd.inOut(sum),
      sum.length,
      at,
      simd.input(values),
      values.length,
      from,
      simd.input(weights),
      weights.length,
      gain,
    );
    return simd.done();
  }
  for (let n = 0; n < weights.length; n++)
    sum[(at + n) % sum.length] += gain * weights[n] * values[(from + n) % values.length];
}

/**
 * sum[at + n] += gain * weights[n] * values[from + n], for each weight. Both buffers start over at their ends, so it also
 * folds a window into one period, gives a symbol its cyclic prefix, and takes bins around DC.
 */
export function addWindowed(
  sum: ComplexBuffer,
  at: number,
  values: ComplexBuffer,
  from: number,
  weights: Float32Array,
  gain = 1,
): ComplexBuffer {
  if (!sum.re.length || !values.re.length) return sum;
  const first = mod(at, sum.re.length);
  const firstValue = mod(from, values.re.length);
  addPart(sum.re, first, values.re, firstValue, weights, gain);
  addPart(sum.im, first, values.im, firstValue, weights, gain);
  return sum;
}

import type { Bits } from '../../../bits/bits';
import { memoize } from '../../../core/collections';
import { floats } from '../../../core/scratch';
import { complexBuffer, type ComplexBuffer } from '../../../dsp/complex';

/**
 * Received points after the matched filter: y conj(h) / noise, beside the weight |h|² / noise.
 * Copies of the same points combine by adding both.
 */
export interface Matched extends ComplexBuffer {
  weights: Float32Array;
}

export function matchedBuffer(length: number): Matched {
  const { re, im } = complexBuffer(length);
  return { re, im, weights: floats(length) };
}

/** Adds `addend`, each point times its sign, in place. */
export function combine(total: Matched, addend: Matched, signs?: ArrayLike<number>): Matched {
  for (let k = 0; k < total.re.length; k++) {
    const sign = signs ? signs[k] : 1;
    total.re[k] += sign * addend.re[k];
    total.im[k] += sign * addend.im[k];
    total.weights[k] += addend.weights[k];
  }
  return total;
}

/** The points on the scale of the constellation. */
export function equalized({ re, im, weights }: Matched): ComplexBuffer {
  const points = complexBuffer(re.length);
  for (let k = 0; k < re.length; k++) {
    points.re[k] = re[k] / (weights[k] || 1);
    points.im[k] = im[k] / (weights[k] || 1);
  }
  return points;
}

/** Half the distance between neighbours, at a mean power of 1. */
export const halfDistance = (bitsPerTone: number) =>
  bitsPerTone === 1 ? 1 : Math.sqrt(3 / (2 * (2 ** bitsPerTone - 1)));

/** The level on one axis of each Gray code. */
export const levelsOf = memoize((bitsPerTone: number) => {
  const count = 2 ** Math.ceil(bitsPerTone / 2);
  const levels = new Float32Array(count);
  for (let n = 0; n < count; n++) levels[n ^ (n >> 1)] = (2 * n + 1 - count) * halfDistance(bitsPerTone);
  return levels;
});

/** BPSK to 4096-QAM. The first half of a point's bits give I, the second Q. */
export function mapQam(bits: Bits, bitsPerTone: number): ComplexBuffer {
  const points = complexBuffer(bits.length / bitsPerTone);
  const levels = levelsOf(bitsPerTone);
  const perAxis = Math.ceil(bitsPerTone / 2);
  const axes = bitsPerTone === 1 ? [points.re] : [points.re, points.im];
  axes.forEach((axis, side) => {
    for (let k = 0; k < axis.length; k++) {
      let code = 0;
      for (let b = 0, at = k * bitsPerTone + side * perAxis; b < perAxis; b++) code = 2 * code + bits[at + b];
      axis[k] = levels[code];
    }
  });
  return points;
}

/** Log-likelihood ratios, positive for 0, each from the distance to the bit's nearest decision boundary. */
export function demapQam({ re, im, weights }: Matched, bitsPerTone: number): Float32Array {
  const soft = floats(re.length * bitsPerTone);
  const unit = halfDistance(bitsPerTone);
  const perAxis = Math.ceil(bitsPerTone / 2);
  (bitsPerTone === 1 ? [re] : [re, im]).forEach((axis, side) => {
    for (let k = 0; k < axis.length; k++) {
      const at = k * bitsPerTone + side * perAxis;
      let distance = -axis[k];
      soft[at] = 4 * unit * distance;
      for (let b = 1; b < perAxis; b++) {
        distance = Math.abs(distance) - (1 << (perAxis - b)) * unit * weights[k];
        soft[at + b] = 4 * unit * distance;
      }
    }
  });
  return soft;
}

import FFT from 'fft.js';
import { complexBuffer, type ComplexBuffer } from './complex';

/** By size. A map of numbers is much quicker than `memoize`, which matters for short transforms. */
const PLANS = new Map<number, { plan: FFT; input: Float64Array; output: Float64Array }>();

function planFor(size: number) {
  const known = PLANS.get(size) ?? {
    plan: new FFT(size),
    input: new Float64Array(2 * size),
    output: new Float64Array(2 * size),
  };
  PLANS.set(size, known);
  return known;
}

type Direction = 'transform' | 'inverseTransform';

/** Real and imaginary parts in turn. The next transform of this size overwrites them. */
function interleaved(given: ComplexBuffer, size: number, direction: Direction): Float64Array {
  const { plan, input, output } = planFor(size);
  input.fill(0);
  for (let k = 0; k < given.re.length; k++) {
    input[2 * k] = given.re[k];
    input[2 * k + 1] = given.im[k];
  }
  plan[direction](output, input);
  return output;
}

function transform(given: ComplexBuffer, result: ComplexBuffer, direction: Direction): ComplexBuffer {
  const size = result.re.length;
  const output = interleaved(given, size, direction);
  for (let n = 0; n < size; n++) {
    result.re[n] = output[2 * n];
    result.im[n] = output[2 * n + 1];
  }
  return result;
}

/** Fills up with zeros to `size`, which must be a power of two. */
export const fft = (samples: ComplexBuffer, size = samples.re.length) =>
  transform(samples, complexBuffer(size), 'transform');

/** Scaled by 1/N. The length must be a power of two. */
export const inverseFft = (spectrum: ComplexBuffer) =>
  transform(spectrum, complexBuffer(spectrum.re.length), 'inverseTransform');

// These two are for loops: in a browser, fresh memory costs about as much as the transform.
export const fftInto = (spectrum: ComplexBuffer, samples: ComplexBuffer) =>
  transform(samples, spectrum, 'transform');
export const inverseFftInPlace = (spectrum: ComplexBuffer) =>
  transform(spectrum, spectrum, 'inverseTransform');

/** Adds the power in each bin to `sum`, whose length is the size of the FFT. */
export function addPowerSpectrum(sum: Float32Array, samples: ComplexBuffer): void {
  const output = interleaved(samples, sum.length, 'transform');
  for (let n = 0; n < sum.length; n++) sum[n] += output[2 * n] ** 2 + output[2 * n + 1] ** 2;
}

import FFT from 'fft.js';
import { memoize } from '../core/collections';
import { complexBuffer, type ComplexBuffer } from './complex';

const planFor = memoize((size: number) => ({
  plan: new FFT(size),
  input: new Float64Array(2 * size),
  output: new Float64Array(2 * size),
}));

function transform(
  given: ComplexBuffer,
  size: number,
  direction: 'transform' | 'inverseTransform',
): ComplexBuffer {
  const { plan, input, output } = planFor(size);
  input.fill(0);
  for (let k = 0; k < given.re.length; k++) {
    input[2 * k] = given.re[k];
    input[2 * k + 1] = given.im[k];
  }
  plan[direction](output, input);
  const result = complexBuffer(size);
  for (let n = 0; n < size; n++) {
    result.re[n] = output[2 * n];
    result.im[n] = output[2 * n + 1];
  }
  return result;
}

/** Fills up with zeros to `size`, which must be a power of two. */
export const fft = (samples: ComplexBuffer, size = samples.re.length) =>
  transform(samples, size, 'transform');

/** Scaled by 1/N. The length must be a power of two. */
export const inverseFft = (spectrum: ComplexBuffer) =>
  transform(spectrum, spectrum.re.length, 'inverseTransform');

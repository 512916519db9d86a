import FFT from 'fft.js';
import { memoize } from '../core/collections';
import { complexBuffer, type ComplexBuffer } from './complex';

const planFor = memoize((size: number) => ({
  fft: new FFT(size),
  input: new Float64Array(2 * size),
  output: new Float64Array(2 * size),
}));

/** Scaled by 1/N. The length must be a power of two. */
export function inverseFft(spectrum: ComplexBuffer): ComplexBuffer {
  const size = spectrum.re.length;
  const { fft, input, output } = planFor(size);
  for (let k = 0; k < size; k++) {
    input[2 * k] = spectrum.re[k];
    input[2 * k + 1] = spectrum.im[k];
  }
  fft.inverseTransform(output, input);
  const samples = complexBuffer(size);
  for (let n = 0; n < size; n++) {
    samples.re[n] = output[2 * n];
    samples.im[n] = output[2 * n + 1];
  }
  return samples;
}

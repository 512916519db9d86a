import { accumulate, complexBuffer, partOf, type ComplexBuffer } from './complex';
import { fft, inverseFft } from './fft';

function addScaled(sums: Float64Array, values: Float64Array, weight: number): void {
  for (let n = 0; n < sums.length; n++) sums[n] += weight * values[n];
}

/** out[lag] = sum over n of code[n] * samples[(lag + n * stride) mod length], for a real code. */
export function correlatePeriodic(
  samples: ComplexBuffer,
  code: ArrayLike<number>,
  stride = 1,
): ComplexBuffer {
  const { length } = samples.re;
  const out = complexBuffer(length);
  for (const part of ['re', 'im'] as const) {
    // Two periods in a row spare the inner loop a wrap-around.
    const twice = new Float64Array(2 * length);
    twice.set(samples[part]);
    twice.set(samples[part], length);
    const sums = new Float64Array(length);
    for (let n = 0; n < code.length; n++) {
      const [weight, start] = [code[n], (n * stride) % length];
      if (weight !== 0) addScaled(sums, twice.subarray(start), weight);
    }
    out[part].set(sums);
  }
  return out;
}

/** out[t] = sum over n of code[n] * samples[(t - n * stride) mod length]. The code must span one whole period. */
export function convolvePeriodic(samples: ComplexBuffer, code: readonly number[], stride = 1): ComplexBuffer {
  const reversed = code.map((_, n) => code[(code.length - n) % code.length]);
  return correlatePeriodic(samples, reversed, stride);
}

const LEAST_FFT_SIZE = 1024;

/** Adds `samples` convolved with `taps` to `sum`, from position `at` on. What falls outside `sum` is dropped. */
export function addConvolved(
  sum: ComplexBuffer,
  samples: ComplexBuffer,
  taps: ComplexBuffer,
  at: number,
): void {
  const size = Math.max(LEAST_FFT_SIZE, 2 ** Math.ceil(Math.log2(3 * taps.re.length)));
  const response = fft(taps, size);
  const hop = size - taps.re.length + 1;
  for (let start = 0; start < samples.re.length; start += hop) {
    const spectrum = fft(partOf(samples, start, start + hop), size);
    const { re, im } = spectrum;
    for (let k = 0; k < size; k++) {
      const product = re[k] * response.re[k] - im[k] * response.im[k];
      im[k] = re[k] * response.im[k] + im[k] * response.re[k];
      re[k] = product;
    }
    const first = at + start;
    accumulate(
      partOf(sum, Math.max(0, first), Infinity),
      partOf(inverseFft(spectrum), Math.max(0, -first), size),
    );
  }
}

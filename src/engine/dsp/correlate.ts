import { floats } from '../core/scratch';
import { accumulate, complexBuffer, multiply, partOf, type ComplexBuffer } from './complex';
import { fft, fftInto, inverseFftInPlace } from './fft';
import { kernelFor, withScratch } from './kernel';

/** sums[n] = the sum over k of weights[k] * values[starts[k] + n]. */
export function sumShifted(
  sums: Float32Array,
  values: Float32Array,
  starts: number[],
  weights: ArrayLike<number>,
): void {
  const simd = kernelFor(sums.length, sums.length + values.length + 2 * starts.length);
  if (simd) {
    simd.wasm.correlate(
      simd.output(sums),
      sums.length,
      simd.input(values),
      simd.asWords(starts),
      simd.asFloats(weights),
      starts.length,
    );
    return simd.done();
  }
  const exact = new Float64Array(sums.length);
  starts.forEach((start, k) => {
    for (let n = 0, weight = weights[k]; n < exact.length; n++) exact[n] += weight * values[start + n];
  });
  sums.set(exact);
}

/** out[lag] = sum over n of code[n] * samples[(lag + n * stride) mod length], for a real code. */
export function correlatePeriodic(
  samples: ComplexBuffer,
  code: ArrayLike<number>,
  stride = 1,
): ComplexBuffer {
  const { length } = samples.re;
  const out = complexBuffer(length);
  const [starts, weights]: number[][] = [[], []];
  for (let n = 0; n < code.length; n++) {
    if (code[n] === 0) continue;
    starts.push((n * stride) % length);
    weights.push(code[n]);
  }
  for (const part of ['re', 'im'] as const) {
    withScratch(() => {
      // Two periods in a row spare the inner loop a wrap-around.
      const twice = floats(2 * length);
      twice.set(samples[part]);
      twice.set(samples[part], length);
      sumShifted(out[part], twice, starts, weights);
    });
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
  const hop = size - taps.re.length + 1;
  withScratch(() => {
    const [response, spectrum] = [fft(taps, size), complexBuffer(size)];
    for (let start = 0; start < samples.re.length; start += hop) {
      inverseFftInPlace(multiply(fftInto(spectrum, partOf(samples, start, start + hop)), response));
      const first = at + start;
      accumulate(
        partOf(sum, Math.max(0, first), Math.max(0, first + size)),
        partOf(spectrum, Math.max(0, -first), size),
      );
    }
  });
}

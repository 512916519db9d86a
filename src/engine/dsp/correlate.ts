import { accumulate, complexBuffer, partOf, type ComplexBuffer } from './complex';
import { fft, fftInto, inverseFftInPlace } from './fft';

const TERMS = 4;

/** Adds four shifted and weighted copies at once, which takes a quarter of the passes over `sums`. */
function addTerms(
  sums: Float64Array,
  values: Float64Array,
  [a, b, c, d]: number[],
  [p, q, r, s]: number[],
): void {
  for (let n = 0; n < sums.length; n++)
    sums[n] += p * values[a + n] + q * values[b + n] + r * values[c + n] + s * values[d + n];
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
  for (let n = 0; n < code.length || weights.length % TERMS; n++) {
    if (code[n] === 0) continue;
    starts.push((n * stride) % length);
    weights.push(code[n] ?? 0);
  }
  for (const part of ['re', 'im'] as const) {
    // Two periods in a row spare the inner loop a wrap-around.
    const twice = new Float64Array(2 * length);
    twice.set(samples[part]);
    twice.set(samples[part], length);
    const sums = new Float64Array(length);
    for (let n = 0; n < weights.length; n += TERMS)
      addTerms(sums, twice, starts.slice(n, n + TERMS), weights.slice(n, n + TERMS));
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
  const spectrum = complexBuffer(size);
  for (let start = 0; start < samples.re.length; start += hop) {
    const { re, im } = fftInto(spectrum, partOf(samples, start, start + hop));
    for (let k = 0; k < size; k++) {
      const product = re[k] * response.re[k] - im[k] * response.im[k];
      im[k] = re[k] * response.im[k] + im[k] * response.re[k];
      re[k] = product;
    }
    const first = at + start;
    accumulate(
      partOf(sum, Math.max(0, first), Infinity),
      partOf(inverseFftInPlace(spectrum), Math.max(0, -first), size),
    );
  }
}

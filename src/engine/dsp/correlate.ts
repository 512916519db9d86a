import { complexBuffer, type ComplexBuffer } from './complex';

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

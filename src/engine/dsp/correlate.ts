import { complexBuffer, type ComplexBuffer } from './complex';

/** out[lag] = sum over n of code[n] * samples[(lag + n * stride) mod length], for a real code. */
export function correlatePeriodic(
  samples: ComplexBuffer,
  code: ArrayLike<number>,
  stride = 1,
): ComplexBuffer {
  const { length } = samples.re;
  const out = complexBuffer(length);
  for (let lag = 0; lag < length; lag++) {
    let re = 0;
    let im = 0;
    for (let n = 0, at = lag; n < code.length; n++, at += stride) {
      if (at >= length) at -= length;
      re += code[n] * samples.re[at];
      im += code[n] * samples.im[at];
    }
    out.re[lag] = re;
    out.im[lag] = im;
  }
  return out;
}

/** out[t] = sum over n of code[n] * samples[(t - n * stride) mod length]. The code must span one whole period. */
export function convolvePeriodic(samples: ComplexBuffer, code: readonly number[], stride = 1): ComplexBuffer {
  const reversed = code.map((_, n) => code[(code.length - n) % code.length]);
  return correlatePeriodic(samples, reversed, stride);
}

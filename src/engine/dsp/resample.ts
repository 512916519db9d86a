import { indices } from '../core/collections';
import { complexBuffer, type ComplexBuffer } from './complex';
import { kaiser } from './kaiser';

const HALF_TAPS = 4;
const PHASES = 256;

const taper = kaiser(4.5);
const sinc = (x: number) => (x ? Math.sin(Math.PI * x) / (Math.PI * x) : 1);

/** A windowed sinc of eight taps, for each of the phases from 0 to 1. */
const KERNELS = Float32Array.from(
  indices(PHASES + 1).flatMap((phase) =>
    indices(2 * HALF_TAPS).map((tap) => {
      const x = tap - HALF_TAPS + 1 - phase / PHASES;
      return sinc(x) * taper(x / HALF_TAPS);
    }),
  ),
);

/** out[n] = samples at `start + n * step`, which may lie between samples. Outside them it is zero. */
export function resample(
  { re, im }: ComplexBuffer,
  start: number,
  step: number,
  length: number,
): ComplexBuffer {
  const out = complexBuffer(length);
  for (let n = 0; n < length; n++) {
    const position = start + n * step;
    const first = Math.floor(position) - HALF_TAPS + 1;
    const kernel = Math.round((position - Math.floor(position)) * PHASES) * 2 * HALF_TAPS - first;
    let sumRe = 0;
    let sumIm = 0;
    for (let at = Math.max(0, first), end = Math.min(re.length, first + 2 * HALF_TAPS); at < end; at++) {
      sumRe += KERNELS[kernel + at] * re[at];
      sumIm += KERNELS[kernel + at] * im[at];
    }
    out.re[n] = sumRe;
    out.im[n] = sumIm;
  }
  return out;
}

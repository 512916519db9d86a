import { memoize } from '../core/collections';
import { complexBuffer, partOf, stretchOf, type ComplexBuffer } from './complex';
import { kaiser } from './kaiser';
import { BLOCK, kernelFor, withScratch } from './kernel';

const PHASES = 1024;

const sinc = (x: number) => (x ? Math.sin(Math.PI * x) / (Math.PI * x) : 1);

/** A windowed sinc for each of the phases from 0 to 1. */
const kernelsOf = memoize((taps: number) => {
  const taper = kaiser(taps > 8 ? 8.5 : 4.5);
  const kernels = new Float32Array((PHASES + 1) * taps);
  for (let n = 0; n < kernels.length; n++) {
    const x = (n % taps) - taps / 2 + 1 - Math.floor(n / taps) / PHASES;
    kernels[n] = sinc(x) * taper((2 * x) / taps);
  }
  return kernels;
});

/**
 * out[n] = samples at `start + n * step`, which may lie between samples. Outside them it is zero.
 * Eight taps are good to about 45 dB for a signal that fills half the band, and twelve to 70 dB.
 */
export function resample(
  samples: ComplexBuffer,
  start: number,
  step: number,
  length: number,
  taps = 8,
): ComplexBuffer {
  const out = complexBuffer(length);
  const kernels = kernelsOf(taps);
  const simd = taps % 4 || !(step > 0) ? null : kernelFor(length);
  if (simd) {
    const block = Math.ceil(BLOCK / Math.max(1, step));
    for (let first = 0; first < length; first += block) {
      const { re, im } = partOf(out, first, first + block);
      const origin = Math.floor(start + first * step) - taps / 2;
      withScratch(() => {
        const held = stretchOf(samples, origin, Math.ceil((re.length - 1) * step) + taps + 2);
        simd.wasm.resample(
          simd.input(held.re),
          simd.input(held.im),
          origin,
          simd.output(re),
          simd.output(im),
          first,
          re.length,
          start,
          step,
          simd.table(kernels),
          taps,
          PHASES,
        );
        simd.done();
      });
    }
    return out;
  }
  const { re, im } = samples;
  for (let n = 0; n < length; n++) {
    const position = start + n * step;
    const first = Math.floor(position) - taps / 2 + 1;
    const kernel = Math.round((position - Math.floor(position)) * PHASES) * taps - first;
    let sumRe = 0;
    let sumIm = 0;
    for (let at = Math.max(0, first), end = Math.min(re.length, first + taps); at < end; at++) {
      sumRe += kernels[kernel + at] * re[at];
      sumIm += kernels[kernel + at] * im[at];
    }
    out.re[n] = sumRe;
    out.im[n] = sumIm;
  }
  return out;
}

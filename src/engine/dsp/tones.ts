import type { ComplexBuffer } from './complex';
import { kernelFor } from './kernel';

/** An angle as the kernel takes it: 2^32 make a turn. */
const wordOf = (radians: number) => Math.round((radians / (2 * Math.PI)) * 2 ** 32) | 0;

/** Turns each value by `phase + slope * tone`, in place. Tones are whole numbers. */
export function turnTones(
  values: ComplexBuffer,
  tones: number[],
  phase: number,
  slope: number,
): ComplexBuffer {
  const { re, im } = values;
  if (phase === 0 && slope === 0) return values;
  const simd = Number.isFinite(phase + slope) && kernelFor(tones.length, 3 * re.length);
  if (simd) {
    simd.wasm.turnTones(
      simd.inOut(re),
      simd.inOut(im),
      simd.asWords(tones),
      tones.length,
      wordOf(phase),
      wordOf(slope),
    );
    simd.done();
    return values;
  }
  for (let k = 0; k < tones.length; k++) {
    const c = Math.cos(phase + slope * tones[k]);
    const s = Math.sin(phase + slope * tones[k]);
    const turned = re[k] * c - im[k] * s;
    im[k] = re[k] * s + im[k] * c;
    re[k] = turned;
  }
  return values;
}

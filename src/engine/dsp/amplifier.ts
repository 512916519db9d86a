import { inBlocks, isLong, type ComplexBuffer } from './complex';
import { kernelFor } from './kernel';

/** Rapp's model with a smoothness of 3, in place. `saturation` is the power that the output never exceeds. */
export function compress(samples: ComplexBuffer, saturation: number): void {
  const { re, im } = samples;
  if (isLong(samples)) return inBlocks(re.length, [samples], ([block]) => compress(block, saturation));
  const simd = kernelFor(re.length);
  if (simd) {
    simd.wasm.compress(simd.inOut(re), simd.inOut(im), re.length, saturation);
    return simd.done();
  }
  for (let n = 0; n < re.length; n++) {
    const drive = (re[n] * re[n] + im[n] * im[n]) / saturation;
    const gain = 1 / Math.sqrt(Math.cbrt(1 + drive * drive * drive));
    re[n] *= gain;
    im[n] *= gain;
  }
}

import type { ComplexBuffer } from './complex';

/** Rapp's model with a smoothness of 3, in place. `saturation` is the power that the output never exceeds. */
export function compress({ re, im }: ComplexBuffer, saturation: number): void {
  for (let n = 0; n < re.length; n++) {
    const drive = (re[n] * re[n] + im[n] * im[n]) / saturation;
    const gain = 1 / Math.sqrt(Math.cbrt(1 + drive * drive * drive));
    re[n] *= gain;
    im[n] *= gain;
  }
}

import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import type { ComplexBuffer } from './complex';

/** Uniform over (0, 1). */
export type Random = () => number;

export function seededRandom(seed: number): Random {
  const generator = xoroshiro128plus(seed);
  // Close seeds start from close states; a jump separates them.
  generator.jump();
  return () => ((generator.next() >>> 0) + 0.5) / 2 ** 32;
}

/** Adds circular Gaussian noise of the given mean power, in place. */
export function addNoise({ re, im }: ComplexBuffer, power: number, random: Random): void {
  for (let n = 0; n < re.length; n++) {
    const radius = Math.sqrt(-power * Math.log(random()));
    const angle = 2 * Math.PI * random();
    re[n] += radius * Math.cos(angle);
    im[n] += radius * Math.sin(angle);
  }
}

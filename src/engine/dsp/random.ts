import { xoroshiro128plus, xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { ComplexBuffer } from './complex';

/** Uniform over (0, 1). */
export type Random = () => number;

export function seededRandom(seed: number): Random {
  const generator = xoroshiro128plus(seed);
  // Close seeds start from close states; a jump separates them.
  generator.jump();
  return () => ((generator.next() >>> 0) + 0.5) / 2 ** 32;
}

/** One of many independent streams, named by whole numbers. */
export function randomStream(...names: number[]): Random {
  const mixed = (start: number) =>
    names.reduce((hash, name) => {
      const product = Math.imul(hash ^ name, 0x9e3779b1);
      return Math.imul(product ^ (product >>> 15), 0x85ebca6b) ^ (product >>> 13);
    }, start);
  const generator = xoroshiro128plusFromState([1, 2, 3, 4].map((part) => mixed(Math.imul(part, 0x632be5ab))));
  return () => ((generator.next() >>> 0) + 0.5) / 2 ** 32;
}

export function randomBits(length: number, random: Random): Uint8Array {
  const bits = new Uint8Array(length);
  for (let n = 0, word = 0; n < length; n++) {
    word = n % 16 ? word >> 1 : Math.floor(random() * 2 ** 16);
    bits[n] = word & 1;
  }
  return bits;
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

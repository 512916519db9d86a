import { xoroshiro128plus, xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';
import { memoize } from '../core/collections';
import { bytes } from '../core/scratch';
import { accumulate, complexBuffer, inBlocks, isLong, partOf, type ComplexBuffer } from './complex';
import { kernelFor, withScratch } from './kernel';

/** Uniform over (0, 1). With `held`, the kernel can take the generator's state and make the same draws itself. */
export type Random = (() => number) & { held?: { generator: RandomGenerator } };

function randomOf(generator: RandomGenerator): Random {
  const held = { generator };
  const random: Random = () => ((held.generator.next() >>> 0) + 0.5) / 2 ** 32;
  random.held = held;
  return random;
}

export function seededRandom(seed: number): Random {
  const generator = xoroshiro128plus(seed);
  // Close seeds start from close states; a jump separates them.
  generator.jump();
  return randomOf(generator);
}

/** A stream that goes on from where this one stands, and leaves it alone. It must come from this module. */
export const forkOf = ({ held }: Random) =>
  randomOf((held as { generator: RandomGenerator }).generator.clone());

/** One of many independent streams, named by whole numbers. */
export function randomStream(...names: number[]): Random {
  const mixed = (start: number) =>
    names.reduce((hash, name) => {
      const product = Math.imul(hash ^ name, 0x9e3779b1);
      return Math.imul(product ^ (product >>> 15), 0x85ebca6b) ^ (product >>> 13);
    }, start);
  return randomOf(xoroshiro128plusFromState([1, 2, 3, 4].map((part) => mixed(Math.imul(part, 0x632be5ab)))));
}

export function randomBits(length: number, random: Random): Uint8Array {
  const bits = new Uint8Array(length);
  for (let n = 0, word = 0; n < length; n++) {
    word = n % 16 ? word >> 1 : Math.floor(random() * 2 ** 16);
    bits[n] = word & 1;
  }
  return bits;
}

export function randomOctets(length: number, random: Random): Uint8Array {
  const octets = bytes(length);
  for (let n = 0, word = 0; n < length; n++)
    octets[n] = word = n % 2 ? word >> 8 : Math.floor(random() * 2 ** 16);
  return octets;
}

/** Adds circular Gaussian noise of the given mean power, in place. */
export function addNoise(samples: ComplexBuffer, power: number, random: Random): void {
  const { re, im } = samples;
  if (isLong(samples)) return inBlocks(re.length, [samples], ([block]) => addNoise(block, power, random));
  const { held } = random;
  const simd = held && kernelFor(re.length);
  if (held && simd) {
    const state = simd.asWords(held.generator.getState());
    simd.wasm.addNoise(simd.inOut(re), simd.inOut(im), re.length, Math.sqrt(power / 2), state);
    held.generator = xoroshiro128plusFromState(simd.wordsAt(state, 4));
    return simd.done();
  }
  for (let n = 0; n < re.length; n++) {
    const radius = Math.sqrt(-power * Math.log(random()));
    const angle = 2 * Math.PI * random();
    re[n] += radius * Math.cos(angle);
    im[n] += radius * Math.sin(angle);
  }
}

const POOL_SAMPLES = 2 ** 17;
const RUN_SAMPLES = 509;

const noisePool = memoize(() => {
  const pool = complexBuffer(POOL_SAMPLES + RUN_SAMPLES);
  addNoise(pool, 1, seededRandom(0));
  return pool;
});

/** Adds noise of power 1, as short runs from random places in a fixed pool. It is for millions of samples a second, not for rare events. */
export function addPooledNoise(samples: ComplexBuffer, random: Random): void {
  withScratch(() => {
    const [pool, noise] = [noisePool(), complexBuffer(samples.re.length)];
    for (let start = 0; start < noise.re.length; start += RUN_SAMPLES) {
      const from = Math.floor(random() * POOL_SAMPLES);
      const run = partOf(pool, from, from + Math.min(RUN_SAMPLES, noise.re.length - start));
      noise.re.set(run.re, start);
      noise.im.set(run.im, start);
    }
    accumulate(samples, noise);
  });
}

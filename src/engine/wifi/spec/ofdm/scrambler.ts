import { memoize } from '../../../core/collections';
import type { Random } from '../../../dsp/random';

/** x^11 + x^9 + 1 from EHT on, and x^7 + x^4 + 1 before. The sequence starts with the seed. */
export const SCRAMBLERS = { wide: { near: 9, seedBits: 11 }, narrow: { near: 4, seedBits: 7 } };
export type Scrambler = (typeof SCRAMBLERS)['wide'];

/**
 * One period of the sequence in octets, and the octet at which it starts with each seed. The period is odd, so every
 * seed comes at the start of some octet.
 */
const sequenceOf = memoize((near: number, seedBits: number) => {
  const octets = new Uint8Array(2 ** seedBits - 1);
  const starts = new Uint16Array(2 ** seedBits);
  for (let n = 0, state = 1; n < 8 * octets.length; n++) {
    if (n % 8 === 0) starts[state] = n / 8;
    octets[n >> 3] |= (state & 1) << (n & 7);
    state = (state >> 1) | (((state ^ (state >> (seedBits - near))) & 1) << (seedBits - 1));
  }
  return { octets, starts };
});

/** In place, on bits that are packed with the first lowest. `seed` holds the first bits of the sequence likewise. It also descrambles. */
export function scramble(octets: Uint8Array, seed: number, { near, seedBits } = SCRAMBLERS.wide): Uint8Array {
  const { octets: sequence, starts } = sequenceOf(near, seedBits);
  const state = seed & sequence.length;
  for (let n = 0, at = starts[state]; state && n < octets.length; n++) {
    octets[n] ^= sequence[at];
    if (++at === sequence.length) at = 0;
  }
  return octets;
}

export const randomSeed = (random: Random, { seedBits } = SCRAMBLERS.wide) =>
  1 + Math.floor(random() * (2 ** seedBits - 1));

import type { Bits } from '../../../bits/bits';
import type { Random } from '../../../dsp/random';

/** x^11 + x^9 + 1 from EHT on, and x^7 + x^4 + 1 before. The sequence starts with the seed. */
export const SCRAMBLERS = { wide: { near: 9, seedBits: 11 }, narrow: { near: 4, seedBits: 7 } };
export type Scrambler = (typeof SCRAMBLERS)['wide'];

/** In place. `seed` holds the first bits of the sequence, the first lowest. It also descrambles. */
export function scramble(bits: Bits, seed: number, { near, seedBits } = SCRAMBLERS.wide): Bits {
  const sequence = new Uint8Array(2 ** seedBits - 1);
  for (let n = 0; n < sequence.length; n++)
    sequence[n] = n < seedBits ? (seed >> n) & 1 : sequence[n - near] ^ sequence[n - seedBits];
  for (let start = 0; start < bits.length; start += sequence.length)
    for (let n = 0, end = Math.min(sequence.length, bits.length - start); n < end; n++)
      bits[start + n] ^= sequence[n];
  return bits;
}

export const randomSeed = (random: Random, { seedBits } = SCRAMBLERS.wide) =>
  1 + Math.floor(random() * (2 ** seedBits - 1));

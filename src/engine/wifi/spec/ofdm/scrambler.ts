import type { Bits } from '../../../bits/bits';
import { lfsr } from '../../../coding/lfsr';

export const SEED_BITS = 11;

/** x^11 + x^9 + 1. The sequence starts with the seed. */
export function scramble(bits: Bits, seed: Bits): Bits {
  const next = lfsr(seed, 9, SEED_BITS);
  const scrambled = new Uint8Array(bits.length);
  for (let n = 0; n < bits.length; n++) scrambled[n] = bits[n] ^ (n < SEED_BITS ? seed[n] : next());
  return scrambled;
}

/** The SERVICE field starts with zeros, so the first bits are the seed. */
export const descramble = (bits: Bits) => scramble(bits, bits.subarray(0, SEED_BITS));

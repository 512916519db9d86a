import type { Bits } from '../bits/bits';
import { indices } from '../core/collections';

export const TAIL_BITS = 6;

/** The highest of a generator's seven bits taps the newest input. */
export const GENERATORS = [0o133, 0o171];

function parity(word: number): number {
  word ^= word >>> 4;
  word ^= word >>> 2;
  return (word ^ (word >>> 1)) & 1;
}

/** The outputs for a register's seven bits: g0 in the higher bit, g1 in the lower. */
export const codedPair = (register: number) =>
  2 * parity(register & GENERATORS[0]) + parity(register & GENERATORS[1]);

/** The rate-1/2, K=7 code that 802.11 and 802.15.4 share. Gives g0 then g1 for each bit, and for six tail zeros. */
export function convolutionalEncode(bits: Bits): Bits {
  const coded = new Uint8Array(2 * (bits.length + TAIL_BITS));
  let register = 0;
  for (let n = 0; n < bits.length + TAIL_BITS; n++) {
    register = (register >>> 1) | ((n < bits.length ? bits[n] : 0) << TAIL_BITS);
    const pair = codedPair(register);
    coded[2 * n] = pair >> 1;
    coded[2 * n + 1] = pair & 1;
  }
  return coded;
}

/** The coded bits that input bit 0 changes. Those of bit n are 2n further on. */
export const REACH = indices(TAIL_BITS + 1).flatMap((delay) =>
  GENERATORS.flatMap((generator, output) =>
    (generator >> (TAIL_BITS - delay)) & 1 ? [2 * delay + output] : [],
  ),
);

import type { Bits } from '../bits/bits';
import type { QcCode } from '../coding/ldpc/code';
import { encodeLdpc } from '../coding/ldpc/encode';
import { lfsr } from '../coding/lfsr';
import { indices } from '../core/collections';
import { CODEWORD_BITS } from './mcs';

/** IEEE 802.11-2020, Clause 20: the rate-3/4 code. */
export const CODE: QcCode = {
  length: CODEWORD_BITS,
  infoBits: 504,
  z: 42,
  base: [
    [35, 19, 41, 22, 40, 41, 39, 6, 28, 18, 17, 3, 28, -1, -1, -1],
    [29, 30, 0, 8, 33, 22, 17, 4, 27, 28, 20, 27, 24, 23, -1, -1],
    [37, 31, 18, 23, 11, 21, 6, 20, 32, 9, 12, 29, -1, 0, 13, -1],
    [25, 22, 4, 34, 31, 3, 14, 15, 4, -1, 14, 18, 13, 13, 22, 24],
  ],
};

export const WORD_BITS = 64;
const SEED_BITS = 7;

/** x^7 + x^4 + 1, with x1 first in `seed`. */
const scrambler = (seed: Bits) => lfsr(seed.toReversed(), 4, SEED_BITS);

/** All that is sent, from the L-Header on. Its first seven bits are the seed, so this also descrambles. */
export function scramble(bits: Bits): Bits {
  const next = scrambler(bits.subarray(0, SEED_BITS));
  return bits.map((bit, n) => (n < SEED_BITS ? bit : bit ^ next()));
}

/** For each of a header block's 448 symbols: the bit of the codeword that it carries, and whether it is inverted. */
export const HEADER_SYMBOLS = (() => {
  const parity = (first: number, count: number) => indices(count).map((n) => CODE.infoBits + first + n);
  const next = scrambler(new Uint8Array(SEED_BITS).fill(1));
  return [
    ...[...indices(WORD_BITS), ...parity(0, 160)].map((bit) => ({ bit, flip: 0 })),
    ...[...indices(WORD_BITS), ...parity(0, 152), ...parity(160, 8)].map((bit) => ({ bit, flip: next() })),
  ];
})();

/** The bits of an SC block, for 64 scrambled header bits. */
export function codeHeaderWord(word: Bits): Bits {
  const info = new Uint8Array(CODE.infoBits);
  info.set(word);
  const codeword = encodeLdpc(CODE, info);
  return new Uint8Array(HEADER_SYMBOLS.map(({ bit, flip }) => codeword[bit] ^ flip));
}

/** Fills `length` bits with codewords, taking their data and then the filler from `scrambled`. */
export function codeData(scrambled: Bits, codewords: number, length: number): Bits {
  const { infoBits } = CODE;
  const coded = new Uint8Array(length);
  for (const n of indices(codewords))
    coded.set(encodeLdpc(CODE, scrambled.subarray(n * infoBits, (n + 1) * infoBits)), n * CODEWORD_BITS);
  const used = codewords * CODEWORD_BITS;
  coded.set(scrambled.subarray(codewords * infoBits).subarray(0, length - used), used);
  return coded;
}

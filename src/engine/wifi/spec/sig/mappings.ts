import type { Bits } from '../../../bits/bits';
import { convolutionalEncode } from '../../../coding/convolutional';
import { indices, memoize } from '../../../core/collections';
import { MCS } from '../mcs';
import { bccInterleaver } from '../ofdm/interleaver';
import { L_SIG_DATA_TONES, U_SIG_DATA_TONES } from '../ofdm/legacy';
import type { Mapping } from '../ofdm/mapping';

/** Symbols count from L-SIG. */
export const FIRST_U_SIG_SYMBOL = 2;
export const FIRST_SIG_SYMBOL = 4;
export const MAX_SIG_SYMBOLS = 32;

const L_SIG_MAPPING: Mapping = {
  firstCoded: 0,
  destinations: bccInterleaver(48, 16, 1),
  bitsPerTone: 1,
  tones: L_SIG_DATA_TONES,
};

/** L-SIG, then RL-SIG. */
export const L_SIG_MAPPINGS = [L_SIG_MAPPING, L_SIG_MAPPING];

const wideSymbols = (count: number, bitsPerTone: number, points = 52): Mapping[] =>
  indices(count).map((n) => ({
    firstCoded: n * points * bitsPerTone,
    destinations: bccInterleaver(points, 13, bitsPerTone),
    bitsPerTone,
    tones: U_SIG_DATA_TONES,
  }));

export const U_SIG_MAPPINGS = wideSymbols(2, 1);

/** IEEE 802.11be, 34.3.11.7.4: each symbol is repeated without interleaving, the first as QBPSK. */
export const ER_U_SIG_MAPPINGS = U_SIG_MAPPINGS.flatMap((mapping, n) => [
  mapping,
  { ...mapping, destinations: indices(52), isQuadrature: n === 0 },
]);

export const sigBitsPerSymbol = (mcs: number) => (26 * MCS[mcs].bitsPerTone) / (MCS[mcs].isDcm ? 2 : 1);

/** The same signs lower the peaks of a plain symbol and tell the halves of a DCM symbol apart. */
const SIG_SIGNS = indices(52).map((k) => (k >= 26 && k % 2 ? -1 : 1));

/** Of EHT-SIG and UHR-SIG. */
export const sigMappings = memoize((mcs: number, symbols: number): Mapping[] =>
  wideSymbols(symbols, MCS[mcs].bitsPerTone, MCS[mcs].isDcm ? 26 : 52).map((mapping) => ({
    ...mapping,
    signs: SIG_SIGNS,
  })),
);

/** For bits that hold their own tail. */
export const encodeSig = (bits: Bits) => convolutionalEncode(bits).subarray(0, 2 * bits.length);

/** Both symbols of HT-SIG are QBPSK, and of VHT-SIG-A only the second. */
export const olderSigMappings = (isHt: boolean): Mapping[] =>
  indices(2).map((n) => ({ ...L_SIG_MAPPING, firstCoded: 48 * n, isQuadrature: isHt || n === 1 }));

import { BLOCK_SYMBOLS } from './units';

export const CODEWORD_BITS = 672;

export interface ScMcs {
  bitsPerSymbol: number;
  /** The data bits of a codeword. */
  infoBits: number;
}

const ofRates = (bitsPerSymbol: number, rates: number[]): ScMcs[] =>
  rates.map((rate) => ({ bitsPerSymbol, infoBits: CODEWORD_BITS * rate }));

const RATES = [1 / 2, 5 / 8, 3 / 4, 13 / 16];

/** Rate 1/2, with each bit twice. */
const MCS_1 = ofRates(1, [1 / 4]);

/** IEEE 802.11-2020, Clause 20: the SC MCSs, by number. */
export const DMG_MCS: (ScMcs | undefined)[] = [
  undefined,
  ...MCS_1,
  ...ofRates(1, RATES),
  ...ofRates(2, RATES),
  ...ofRates(4, RATES.slice(0, 3)),
];

/** IEEE 802.11ay, Clause 28. */
export const EDMG_MCS: (ScMcs | undefined)[] = [
  undefined,
  ...MCS_1,
  ...[1, 2, 4, 6].flatMap((bits) => ofRates(bits, [...RATES, 7 / 8])),
];

/** A PPDU with a TRN field has at least so many SC blocks of data. */
export const BRP_MIN_BLOCKS = 18;

export function blocksFor({ bitsPerSymbol, infoBits }: ScMcs, octets: number, bonding = 1): number {
  const codewords = Math.ceil((8 * octets) / infoBits);
  return Math.ceil((codewords * CODEWORD_BITS) / (BLOCK_SYMBOLS * bonding * bitsPerSymbol));
}

/** The longest PSDU that fits in so many blocks. With BPSK it may take one block less. */
export function octetsIn({ bitsPerSymbol, infoBits }: ScMcs, blocks: number, bonding = 1): number {
  const codewords = Math.floor((blocks * BLOCK_SYMBOLS * bonding * bitsPerSymbol) / CODEWORD_BITS);
  return Math.floor((codewords * infoBits) / 8);
}

/** The first of `candidates` from which a receiver computes exactly so many blocks, and the length to send with it. */
export function pretend(table: typeof DMG_MCS, candidates: number[], blocks: number, bonding = 1) {
  return candidates.flatMap((mcs) => {
    const octets = octetsIn(table[mcs] as ScMcs, blocks, bonding);
    return blocksFor(table[mcs] as ScMcs, octets, bonding) === blocks ? [{ mcs, octets }] : [];
  });
}

export type Rate = '1/2' | '2/3' | '3/4' | '5/6';

export interface Mcs {
  index: number;
  bitsPerTone: number;
  rate: Rate;
  /** Each point is sent on two tones. */
  isDcm: boolean;
}

export const RATES: Record<Rate, number> = { '1/2': 1 / 2, '2/3': 2 / 3, '3/4': 3 / 4, '5/6': 5 / 6 };

/** The whole information bits in so many coded bits. The margin keeps thirds from rounding down. */
export const infoBitsOf = (codedBits: number, rate: Rate) => Math.floor(codedBits * RATES[rate] + 1e-6);

/** MCS 0 to 15 of IEEE 802.11be, and the four of the 802.11bn framework, Motion #195. */
// prettier-ignore
const TABLE: [index: number, bitsPerTone: number, rate: Rate][] = [
  [0, 1, '1/2'], [1, 2, '1/2'], [2, 2, '3/4'], [3, 4, '1/2'], [4, 4, '3/4'], [5, 6, '2/3'], [6, 6, '3/4'],
  [7, 6, '5/6'], [8, 8, '3/4'], [9, 8, '5/6'], [10, 10, '3/4'], [11, 10, '5/6'], [12, 12, '3/4'], [13, 12, '5/6'],
  [14, 1, '1/2'], [15, 1, '1/2'], [17, 2, '2/3'], [19, 4, '2/3'], [20, 4, '5/6'], [23, 8, '2/3'],
];

/** Sent twice, in the two halves of the band. */
export const DUPLICATE_MCS = 14;
export const LAST_EHT_MCS = 15;

export const MCS_LIST: Mcs[] = TABLE.map(([index, bitsPerTone, rate]) => ({
  index,
  bitsPerTone,
  rate,
  isDcm: index === DUPLICATE_MCS || index === 15,
}));

/** By index, with holes. */
export const MCS: Record<number, Mcs> = Object.fromEntries(MCS_LIST.map((mcs) => [mcs.index, mcs]));

export const modulationName = (bitsPerTone: number) =>
  ['BPSK', 'QPSK'][bitsPerTone - 1] ?? `${2 ** bitsPerTone}-QAM`;

export const mcsName = ({ index, bitsPerTone, rate, isDcm }: Mcs) =>
  `${modulationName(bitsPerTone)} ${rate}${isDcm ? ' DCM' : ''}${index === DUPLICATE_MCS ? ' DUP' : ''}`;

/** Motion #169: by streams, then pattern, how many orders each stream is below the first. */
// prettier-ignore
export const UEQM_PATTERNS: Record<number, number[][] | undefined> = {
  2: [[0, 1], [0, 2]],
  3: [[0, 0, 1], [0, 0, 2], [0, 1, 2]],
  4: [[0, 0, 0, 1], [0, 0, 0, 2], [0, 0, 1, 2], [0, 1, 1, 2]],
};

export const patternName = (drops: number[]) => drops.map((drop) => (drop ? `M-${drop}` : 'M')).join(', ');

/** Bits a tone on each stream. An order below QPSK gives less than 2. Without a valid pattern all are equal. */
export function streamBits(mcs: Mcs, streams: number, pattern: number | null): number[] {
  const drops = UEQM_PATTERNS[streams]?.[pattern ?? -1] ?? new Array<number>(streams).fill(0);
  return drops.map((drop) => Math.max(1, mcs.bitsPerTone - 2 * drop));
}

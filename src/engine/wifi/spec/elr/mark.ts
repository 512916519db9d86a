import { chipsOf } from '../../../core/chips';
import { indices } from '../../../core/collections';
import { L_SIG_DATA_TONES } from '../ofdm/legacy';
import type { Mapping } from '../ofdm/mapping';

/** 802.11bn framework, Motion #106: each row of H is this sequence from some start, and then -1. */
const SEQUENCE = chipsOf('----+----++-+-+---++-++--+--+++-+-+--++++-+++++');
// prettier-ignore
const STARTS = [0, 4, 5, 6, 7, 8, 9, 10, 12, 13, 14, 15, 16, 17, 18, 20, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 35, 36, 37, 38, 40, 42];

const H = STARTS.map((start) => [
  ...indices(SEQUENCE.length).map((n) => SEQUENCE[(start + n) % SEQUENCE.length]),
  -1,
]);

/** [H, HJ; H, -HJ], where J reverses a row: 64 orthogonal rows of 96, one for each BSS color. */
export const MARKS = [1, -1].flatMap((sign) =>
  H.map((row) => [...row, ...row.toReversed().map((value) => sign * value)]),
);

export const MARK_MAPPINGS = indices(2).map((n): Mapping => ({
  firstCoded: 48 * n,
  destinations: indices(48),
  bitsPerTone: 1,
  tones: L_SIG_DATA_TONES,
  isQuadrature: true,
}));

export const markBits = (bssColor: number) => Uint8Array.from(MARKS[bssColor], (value) => Number(value > 0));

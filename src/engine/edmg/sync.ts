import { chipsOf } from '../core/chips';
import { indices, mod } from '../core/collections';

/** The 802.11bf multi-static proposal, Table 1, with each cell read as two values. */
const MATRICES = {
  first: ['+-+-++++', '+-+-++++', '++--+--+', '++--+--+', '-+-+++++', '-+-+++++', '+--+--++', '+--+--++'],
  second: ['-+++++-+', '+-++-+++', '-+++--+-', '+-+++---', '++-+---+', '++-++++-', '---++-++', '---+-+--'],
};

export type MatrixReading = keyof typeof MATRICES;

/** One Golay sequence of a field. */
export interface GolayBlock {
  sign: number;
  sequence: 'a' | 'b';
  /** In a Sync subfield: the matrix column that gives its sign. */
  column?: number;
}

export const SYNC_BLOCKS = 18;
export const CEF_BLOCKS = 9;

export const coefficientMatrix = (reading: MatrixReading) =>
  MATRICES[reading].map((row) => [...chipsOf(row)]);

/** Stations count from 1. */
export const golayPairOf = (station: number) => (station % 2 ? 7 : 8);

/** Eight blocks to settle the gain, then the row's eight blocks between a cyclic prefix and suffix. */
export function syncBlocks(row: number[]): GolayBlock[] {
  const block = (column: number, sign = 1): GolayBlock => ({
    sign: sign * row[column],
    sequence: column % 2 ? 'a' : 'b',
    column,
  });
  return [
    ...indices(8).map(() => block(7, -1)),
    block(7),
    ...indices(8).map((column) => block(column)),
    block(0),
  ];
}

export const padBlocks = (stations: number, bonding: number) =>
  mod((bonding > 1 ? CEF_BLOCKS : 0) - SYNC_BLOCKS * stations, 4);

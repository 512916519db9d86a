import { chipsOf } from '../core/chips';
import { indices, memoize, mod } from '../core/collections';
import { CEF, type GolayBlock } from './blocks';
import type { Sounding } from './trn-fields';
import { SC_BLOCK_TC } from './units';

/** The 802.11bf multi-static proposal, Table 1, with each cell read as two values. */
const MATRICES = {
  first: ['+-+-++++', '+-+-++++', '++--+--+', '++--+--+', '-+-+++++', '-+-+++++', '+--+--++', '+--+--++'],
  second: ['-+++++-+', '+-++-+++', '-+++--+-', '+-+++---', '++-+---+', '++-++++-', '---++-++', '---+-+--'],
};

/** What the draft leaves open about Sync. No frame carries it, so all devices must be built alike. */
export interface SyncReading {
  matrix: keyof typeof MATRICES;
  layout: 'rev6' | 'adopted';
  nistCompatible: boolean;
}

export const SYNC_BLOCKS = 18;

/** The blocks of a subfield that carry the row, between a cyclic prefix and suffix. */
export const SYNC_CORE = { first: 9, end: 17 };

export const coefficientMatrix = memoize((reading: SyncReading['matrix']) =>
  MATRICES[reading].map((row) => [...chipsOf(row)]),
);

/** Stations count from 1. Eight blocks to settle the gain come before the prefix. */
export function syncSubfield({ matrix, nistCompatible }: SyncReading, station: number) {
  const row = coefficientMatrix(matrix)[station - 1];
  const block = (column: number): GolayBlock => ({
    sign: row[column],
    sequence: column % 2 ? 'a' : 'b',
    column,
  });
  const column = nistCompatible ? 6 : 7;
  const leading = (sign: number): GolayBlock => ({ sign: sign * row[column], sequence: 'a', column });
  return {
    pair: Boolean(station % 2) === nistCompatible ? (8 as const) : (7 as const),
    blocks: [...indices(8).map(() => leading(-1)), leading(1), ...indices(8).map(block), block(0)],
  };
}

/** Where Sync takes the place of the EDMG-CEF, it is the rest that must fill SC blocks. */
export const padBlocks = ({ layout }: Pick<SyncReading, 'layout'>, stations: number, bonding: number) =>
  mod((bonding > 1 && layout === 'rev6' ? CEF.length : 0) - SYNC_BLOCKS * stations, 4);

export const cefTc = (bonding: number) => (bonding > 1 ? CEF.length * 128 : 0);

/** The length of the Sync field, and the SC blocks of data that it passes for. */
export function syncOf(sounding: Sounding & Pick<SyncReading, 'layout'>) {
  const { stations, bonding, sequenceLength, layout } = sounding;
  const pad = padBlocks(sounding, stations, bonding);
  const syncTc = (SYNC_BLOCKS * stations + pad) * sequenceLength;
  return { pad, syncTc, syncBlocks: (syncTc - (layout === 'rev6' ? cefTc(bonding) : 0)) / SC_BLOCK_TC };
}

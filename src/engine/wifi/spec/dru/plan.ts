import { ascending, memoize, steps } from '../../../core/collections';
import { CHANNELS_PER_SUBBLOCK, subblockCentre, subblockOf, type Bandwidth } from '../band';
import type { Unit } from '../ru';
import { firstChannelOf } from './modes';
import { DRU_ROWS, SHIFTS_IN_SUBBLOCK, type Dbw } from './tables';

export interface Dru extends Unit {
  csdStart: number;
}

export const druSizes = (dbw: Dbw) => Object.keys(DRU_ROWS[dbw]).map(Number);

/** The DRUs of one size, on the tones of their own DBW. Empty if the DBW has no such size. */
export const drus: (dbw: Dbw, size: number) => Dru[] = memoize((dbw: Dbw, size: number) =>
  (DRU_ROWS[dbw][size] ?? []).map(({ ranges = [], parts = {}, extra = [], pilots, csdStart }, i) => {
    const inherited = Object.entries(parts).flatMap(([partSize, partIndices]) =>
      partIndices.flatMap((index) => drus(dbw, Number(partSize))[index - 1].tones),
    );
    const tones = ascending([...ranges.flatMap((range) => steps(...range)), ...inherited, ...extra]);
    return { size, index: i + 1, tones, pilots: ascending(pilots), csdStart };
  }),
);

/** No motion puts DBW 20 in a 40 MHz PPDU. To draw that mistake, it goes where the 242-tone RUs are. */
const SHIFTS_OF_20_IN_40 = [-124, 124];

/** What moves a DBW's tones to its block of the PPDU. */
export function constantShift(bandwidth: Bandwidth, dbw: Dbw, block: number): number {
  if (dbw === bandwidth) return 0;
  if (bandwidth === 40) return SHIFTS_OF_20_IN_40[block];
  const channel = firstChannelOf({ dbw, block });
  const position = (channel % CHANNELS_PER_SUBBLOCK) / (dbw / 20);
  return subblockCentre(bandwidth, subblockOf(channel)) + SHIFTS_IN_SUBBLOCK[dbw][position];
}

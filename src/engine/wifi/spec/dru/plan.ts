import { ascending, memoize, steps } from '../../../core/collections';
import { CHANNELS_PER_SUBBLOCK, subblockCentre, subblockOf, type Bandwidth } from '../band';
import type { Ru } from '../mru';
import { STREAM_SHIFTS_NS } from '../ofdm/shifts';
import type { Unit } from '../ru';
import type { RuSize } from '../ru-sizes';
import { blockCount, channelsOf, firstChannelOf } from './modes';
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

/** A DRU at its place in a PPDU, if there is one. The same place always gives the same object. */
export const druAt = memoize(
  (bandwidth: Bandwidth, dbw: Dbw, block: number, size: RuSize, index: number): Ru | undefined => {
    const unit = drus(dbw, Number(size)).at(index - 1);
    if (!unit || block >= blockCount(bandwidth, dbw)) return undefined;
    const shift = constantShift(bandwidth, dbw, block);
    return {
      size,
      index,
      channels: channelsOf({ dbw, block }),
      parts: [],
      tones: unit.tones.map((tone) => tone + shift),
      pilots: unit.pilots.map((tone) => tone + shift),
      dru: { dbw, block, shift, csdStart: unit.csdStart },
    };
  },
);

/** Motion #70: which of the eight cyclic shifts, from 0, a DRU's stream has in the STF. */
export const globalShiftOf = (csdStart: number, stream: number) =>
  (csdStart - 1 + stream) % STREAM_SHIFTS_NS.length;

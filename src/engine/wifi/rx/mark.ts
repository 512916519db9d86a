import { indices } from '../../core/collections';
import { floats } from '../../core/scratch';
import { sumShifted } from '../../dsp/correlate';
import { MARKS } from '../spec/elr/mark';

const ROWS = indices(MARKS.length);
/** Bit 0 of every mark, then bit 1 of every mark, and so on. */
const BY_BIT = Float32Array.from(MARKS[0].flatMap((_, bit) => MARKS.map((row) => row[bit])));
const BIT_STARTS = MARKS[0].map((_, bit) => bit * MARKS.length);

/** How well soft bits fit each color's row, from -1 to 1. For noise they scatter by 0.1. */
export function markCorrelations(soft: Float32Array): number[] {
  let energy = 0;
  for (let n = 0; n < soft.length; n++) energy += soft[n] * soft[n];
  const norm = Math.sqrt(energy * soft.length) || 1;
  const sums = floats(MARKS.length);
  sumShifted(sums, BY_BIT, BIT_STARTS, soft);
  return ROWS.map((row) => -sums[row] / norm);
}

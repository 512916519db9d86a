import { indices } from '../../../core/collections';
import type { Work } from '../../../core/work';
import { dbOfPower } from '../../../dsp/decibel';
import type { Stretch } from './frames';
import { momentsOf } from './taps';

const COLUMNS = 480;

/** Clutter is the mean over this long on each side, so that someone who sits down soon becomes part of it. */
const CLUTTER_S = 6;

/** Levels over the noise, column by column, each with all taps. */
export interface Waterfall {
  columns: number;
  movingDb: Float32Array;
  wholeDb: Float32Array;
  /** Each tap's mean moving power over the recording. */
  moving: Float32Array;
}

/** A long recording has the mean power of several frames in each column. */
export function* waterfallOf({ cirs, intervalS }: Stretch, noise: number): Work<Waterfall> {
  const [columns, taps] = [Math.min(COLUMNS, cirs.length), cirs[0].re.length];
  const startOf = (column: number) => Math.floor((column * cirs.length) / columns);
  const cells: ReturnType<typeof momentsOf>[] = [];
  for (const column of indices(columns)) {
    cells.push(momentsOf(cirs.slice(startOf(column), startOf(column + 1))));
    yield column / columns / 2;
  }
  const reach = Math.floor((CLUTTER_S * columns) / (cirs.length * intervalS));
  const [movingDb, wholeDb] = [new Float32Array(columns * taps), new Float32Array(columns * taps)];
  const mean = new Float32Array(taps);
  const whole = reach >= columns ? momentsOf(cells.map((cell) => cell.mean)).mean : undefined;
  for (const [column, { mean: own, still, moving }] of cells.entries()) {
    const near = cells.slice(Math.max(0, column - reach), column + reach + 1);
    const clutter = whole ?? momentsOf(near.map((cell) => cell.mean)).mean;
    const within = 1 - 1 / (startOf(column + 1) - startOf(column));
    for (let tap = 0; tap < taps; tap++) {
      const power =
        within * moving[tap] + (own.re[tap] - clutter.re[tap]) ** 2 + (own.im[tap] - clutter.im[tap]) ** 2;
      mean[tap] += power / columns;
      movingDb[column * taps + tap] = dbOfPower(Math.max(power / noise, 0.01));
      wholeDb[column * taps + tap] = dbOfPower(Math.max((within * moving[tap] + still[tap]) / noise, 0.01));
    }
    yield 0.5 + column / columns / 2;
  }
  return { columns, movingDb, wholeDb, moving: mean };
}

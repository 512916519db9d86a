import { indices } from '../../core/collections';
import { error } from '../../core/finding';
import { count } from '../../core/words';
import type { NumberArray } from '../arrays/array';
import { commonest } from '../arrays/stack';
import { ASSUMED } from '../sources';
import { MIN_TAPS } from './series';

/** A table with a row for each tap has few columns. */
const MOST_COLUMNS = 16;

/** The first row of each run of tap numbers. Undefined unless a column counts up and starts again. */
function startsOf({ re, rows, columns }: NumberArray): number[] | undefined {
  for (let column = 0; column < columns; column++) {
    const stepAt = (row: number) => re[row * columns + column] - re[(row - 1) * columns + column];
    const starts = [0];
    for (let row = 1; row < rows && starts.length * MIN_TAPS <= rows; row++)
      if (stepAt(row) !== 1) starts.push(row);
    if (starts.length * MIN_TAPS <= rows && starts.some((row) => stepAt(row) < 0)) return starts;
  }
  return undefined;
}

/** A table of text with a row for each tap, without the CIRs that lack a row. Any other array stays as it is. */
export function inWholeCirs(array: NumberArray): NumberArray {
  const { re, im, rows, columns, text } = array;
  const starts = text && !array.known && columns > 1 && columns <= MOST_COLUMNS ? startsOf(array) : undefined;
  if (!starts || !text) return array;
  const lengths = starts.map((start, n) => (starts[n + 1] ?? rows) - start);
  const taps = commonest(lengths.filter((length) => length >= MIN_TAPS));
  const known = { layout: 'columns', taps } as const;
  const odd = starts.filter((_, n) => lengths[n] !== taps);
  if (!odd.length) return { ...array, known };

  const kept = starts
    .filter((_, n) => lengths[n] === taps)
    .flatMap((start) => indices(taps).map((n) => start + n));
  const rowsOf = (values: ArrayLike<number>) =>
    new Float64Array(kept.length * columns).map(
      (_, at) => values[kept[Math.floor(at / columns)] * columns + (at % columns)],
    );
  const words = new Map(
    [...(text.words ?? [])].map(([column, cells]) => [column, kept.map((row) => cells[row])]),
  );
  const message = `Left out for another length than ${count(taps, 'tap')}: ${count(odd.length, 'run')} of tap numbers, first at line ${text.lines[odd[0]]}.`;
  return {
    ...array,
    ...{ rows: kept.length, re: rowsOf(re), im: im && rowsOf(im), known },
    text: { ...text, lines: kept.map((row) => text.lines[row]), words },
    findings: [...array.findings, error('file', message, ASSUMED.damage)],
  };
}

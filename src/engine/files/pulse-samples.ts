import { InputError, quote } from '../core/input-error';
import { count } from '../core/words';
import { realOf, splitLine } from './cells';
import { MAX_SAMPLE_CHARACTERS } from './limits';
import { linesOf } from './text';

export interface PulseSamples {
  timesNs: number[];
  amplitudes: number[];
}

/** Reads amplitudes in a row or a column, or rows of time in ns and amplitude. Titles above the numbers are skipped. */
export function readPulseSamples(text: string, sampleNs: number): PulseSamples {
  if (text.length > MAX_SAMPLE_CHARACTERS) {
    throw new InputError(
      `The samples take ${count(text.length, 'character')}, over the limit of ${MAX_SAMPLE_CHARACTERS.toLocaleString('en-US')}. Use fewer samples or digits.`,
    );
  }
  const rows: { values: number[]; line: number }[] = [];
  for (const [content, line] of linesOf(text)) {
    const cells = splitLine(content)
      .flatMap((cell) => (realOf(cell) === undefined ? cell.split(/\s+/) : cell))
      .filter(Boolean);
    const values = cells.map((cell) => realOf(cell) ?? NaN);
    const stray = cells.find((_, n) => !Number.isFinite(values[n]));
    if (stray !== undefined && (rows.length || !Number.isNaN(values[0])))
      throw new InputError(`${quote(stray)} on line ${line} of the samples is not a number.`);
    if (stray === undefined && cells.length) rows.push({ values, line });
  }
  const columns = rows.length > 1 ? rows[0].values.length : 1;
  const odd =
    rows.length > 1 ? rows.find(({ values }) => values.length !== columns || columns > 2) : undefined;
  if (odd)
    throw new InputError(
      `Line ${odd.line} of the samples has ${odd.values.length} numbers. All lines take one, or all take two.`,
    );

  const amplitudes = rows.flatMap(({ values }) => (columns === 2 ? [values[1]] : values));
  const timesNs =
    columns === 2 ? rows.map(({ values }) => values[0]) : amplitudes.map((_, n) => n * sampleNs);
  const backwards = timesNs.findIndex((time, n) => time <= timesNs[n - 1]);
  if (backwards >= 0) {
    throw new InputError(
      `The time on line ${rows[backwards].line} of the samples does not rise. If its comma is a decimal sign, use a point.`,
    );
  }
  if (amplitudes.length < 3 || !amplitudes.some(Boolean))
    throw new InputError('The samples must be at least three numbers, not all zero.');
  if (amplitudes.every((value, n) => !n || value > amplitudes[n - 1])) {
    throw new InputError(
      'The samples only ever rise, so they look like times. The amplitudes may be missing.',
    );
  }
  const spanNs = timesNs[timesNs.length - 1] - timesNs[0];
  if (spanNs < 0.1)
    throw new InputError(
      `The samples span only ${Number(spanNs.toPrecision(3))} ns. Times must be in nanoseconds.`,
    );
  return { timesNs, amplitudes };
}

import { error, info, type Finding } from '../../core/finding';
import { InputError } from '../../core/input-error';
import { count } from '../../core/words';
import { complexBuffer } from '../../dsp/complex';
import { amplitudeOfDb } from '../../dsp/decibel';
import { TAP_NS } from '../../uwb/units';
import type { NumberArray } from '../arrays/array';
import { MAX_LOG_FRAMES, MAX_LOG_TAPS } from '../limits';
import { CHOICES, type ReadOptions } from '../options';
import { ASSUMED } from '../sources';
import type { CirFrame, CirLog } from './log';

const MIN_TAPS = 8;
const FULL_SCALE = 2 ** 15 - 1;

/** The array as a grid of complex values, with the steps in `re` that lead to each and from its I to its Q. */
function gridOf(name: string, array: NumberArray, { values, skip = 0, drop = 0 }: ReadOptions) {
  // I and Q of a vector follow each other down its one column.
  const isVector = array.columns === 1 && (values === 'pairs' || values === 'halves');
  const { rows, columns, rowStep, columnStep } = isVector
    ? { rows: 1, columns: array.rows, rowStep: 0, columnStep: array.rowStep }
    : array;
  const width = columns - skip - drop;
  if (width < 1)
    throw new InputError(
      `${name} has ${count(columns, 'column')}, so leaving out ${skip + drop} leaves none.`,
    );
  if ((values === 'complex') !== Boolean(array.im))
    throw new InputError(
      `${name} holds ${array.im ? 'complex' : 'real'} numbers, so its values cannot be read as "${values}".`,
    );
  const halved = (length: number, noun: string) => {
    if (length % 2)
      throw new InputError(
        `${name} has ${count(length, noun)} of values. For I and Q, that must be an even number.`,
      );
    return length / 2;
  };
  const grid = { down: rows, across: width, rowStep, columnStep, first: skip * columnStep, toQ: 0, isVector };
  if (values === 'pairs')
    return { ...grid, across: halved(width, 'column'), columnStep: 2 * columnStep, toQ: columnStep };
  if (values === 'halves') return { ...grid, across: halved(width, 'column'), toQ: (width / 2) * columnStep };
  if (values === 'row-pairs')
    return { ...grid, down: halved(rows, 'row'), rowStep: 2 * rowStep, toQ: rowStep };
  return grid;
}

/** A report holds 16-bit integers. It returns the factor that was needed to get there. */
function scaleToIntegers(frames: CirFrame[]): number {
  const parts = frames.flatMap(({ cir }) => [cir.re, cir.im]);
  const peak = parts.reduce(
    (most, part) => part.reduce((all, value) => Math.max(all, Math.abs(value)), most),
    0,
  );
  if (peak <= FULL_SCALE + 1 && parts.every((part) => part.every(Number.isInteger))) return 1;
  for (const part of parts) part.forEach((value, n) => (part[n] = (value / peak) * FULL_SCALE));
  return FULL_SCALE / peak;
}

function firstHole({ re, columns, text }: NumberArray, skip: number): string {
  for (let at = 0; text && at < re.length; at++)
    if (at % columns >= skip && !Number.isFinite(re[at]))
      return `, first on line ${text.lines[Math.floor(at / columns)]} in column ${(at % columns) + 1}`;
  return '';
}

export function readCirTable(name: string, array: NumberArray, options: ReadOptions): CirLog {
  const { values = 'complex', skip = 0, sign, tapNs = TAP_NS } = options;
  const grid = gridOf(name, array, options);
  const byRows = grid.isVector || options.layout === 'rows';
  const [series, length, seriesStep, tapStep] = byRows
    ? [grid.down, grid.across, grid.rowStep, grid.columnStep]
    : [grid.across, grid.down, grid.columnStep, grid.rowStep];
  const taps = options.taps ?? length;
  if (taps < MIN_TAPS || taps > Math.min(length, MAX_LOG_TAPS))
    throw new InputError(
      `Read like that, a CIR of ${name} has ${count(taps, 'tap')}; it must have ${MIN_TAPS} to ${length < taps ? length : MAX_LOG_TAPS}. Check the layout, or give the taps of one CIR if several follow each other.`,
    );
  const perSeries = Math.floor(length / taps);
  if (series * perSeries > MAX_LOG_FRAMES)
    throw new InputError(`${name} has more than the limit of ${count(MAX_LOG_FRAMES, 'CIR')}.`);

  const valueOf = (value: number) =>
    values === 'db' ? amplitudeOfDb(value) : sign === 'signed' && value >= 2 ** 15 ? value - 2 ** 16 : value;
  const frames: CirFrame[] = [];
  const damaged: number[] = [];
  for (let n = 0; n < series * perSeries; n++) {
    const [one, firstTap] = [Math.floor(n / perSeries), (n % perSeries) * taps];
    const start = grid.first + one * seriesStep + firstTap * tapStep;
    // A cut-off file ends before its last tap.
    const cir = start + (taps - 1) * tapStep < array.re.length ? complexBuffer(taps) : undefined;
    for (let tap = 0, at = start; cir && tap < taps; tap++, at += tapStep) {
      cir.re[tap] = valueOf(array.re[at]);
      cir.im[tap] = array.im ? valueOf(array.im[at]) : grid.toQ && valueOf(array.re[at + grid.toQ]);
    }
    const row = (byRows ? one : firstTap) * (values === 'row-pairs' ? 2 : 1);
    if (!cir?.re.every(Number.isFinite) || !cir.im.every(Number.isFinite)) damaged.push(n);
    else if (values === 'magnitude' && cir.re.some((value) => value < 0))
      throw new InputError(`CIR ${n} of ${name} has negative values, so they are no magnitudes.`);
    else frames.push({ cir, line: array.text?.lines[row] ?? row + 1, reportedFirstPathTap: null });
  }
  if (!frames.length)
    throw new InputError(
      `Read like that, every CIR of ${name} has a value that is missing or no number${firstHole(array, skip)}. ${array.findings.find(({ severity }) => severity !== 'info')?.message ?? 'Check how many columns are metadata.'}`,
    );

  const scale = scaleToIntegers(frames);
  const notes = [
    `It is read as ${count(frames.length, 'CIR')} of ${count(taps, 'tap')}, ${tapNs} ns apart. ${CHOICES.values[values]}${skip ? `, after ${count(skip, 'column')} of metadata` : ''}.`,
    options.drop && `The last ${count(options.drop, 'column')} ${options.drop > 1 ? 'are' : 'is'} left out.`,
    sign === 'signed' && 'Values from 32768 up are read as negative 16-bit numbers.',
    scale !== 1 &&
      `The values are multiplied by ${Number(scale.toPrecision(4))}, to fill the 16 bits of a report.`,
    Math.abs(tapNs / TAP_NS - 1) > 0.01 &&
      `A CIR report has taps of ${TAP_NS.toFixed(4)} ns. The window is laid over the file's own taps.`,
  ];
  const faults = [
    damaged.length > 0 &&
      `Left out for a value that is missing or no number: ${count(damaged.length, 'CIR')}, first CIR ${damaged[0]}, counted from 0.`,
    length % taps > 0 &&
      `The last ${count(length % taps, 'tap')} do not fill a CIR of ${taps}, and are left out.`,
  ];
  const findings: Finding[] = [
    ...array.findings,
    ...faults.flatMap((message) => (message ? error('file', message, ASSUMED.damage) : [])),
    ...notes.flatMap((message) => (message ? info('file', message, ASSUMED.cirTables) : [])),
  ];
  const hasPhase = Boolean(array.im ?? grid.toQ);
  return {
    kind: 'cir-log',
    isPeriodic: false,
    firstRangeM: null,
    name,
    tapCount: taps,
    tapNs,
    hasPhase,
    intervalS: null,
    carrierMhz: null,
    frames,
    findings,
  };
}

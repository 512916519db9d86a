import { InputError } from '../../core/input-error';
import { count } from '../../core/words';
import { complexBuffer, type ComplexBuffer } from '../../dsp/complex';
import { amplitudeOfDb } from '../../dsp/decibel';
import type { NumberArray } from '../arrays/array';
import { MAX_LOG_TAPS } from '../limits';
import type { ReadOptions } from '../options';
import { isPhase } from './polar';
import { asRows, octetsPerWord, signedOf, wordAt } from './words';

export const MIN_TAPS = 8;

/** The CIRs of an array under one reading. Each is worked out when it is asked for. */
export interface Series {
  count: number;
  taps: number;
  /** The taps at the end of a row or column that fill no CIR. */
  spareTaps: number;
  hasPhase: boolean;
  isByRows: boolean;
  /** Undefined if a value is missing or no number. */
  cirAt(n: number): ComplexBuffer | undefined;
  /** The row of the array where a CIR starts. */
  rowOf(n: number): number;
}

type Values = ReadOptions['values'];

export const isOctets = (values: Values) => values === 'octets' || values === 'octets-be';
export const isPolar = (values: Values) => Boolean(values?.startsWith('polar'));
const isHalves = (values: Values) => values === 'halves' || values === 'polar-halves';

/** How many columns make one tap. */
export const columnsPerTap = ({ values, sampleBits }: ReadOptions) =>
  isOctets(values)
    ? 2 * octetsPerWord(sampleBits)
    : values === 'pairs' || isHalves(values) || isPolar(values)
      ? 2
      : 1;

/** The array as a grid of complex values, with the steps in `re` that lead to each and from its I to its Q. */
function gridOf(name: string, array: NumberArray, options: ReadOptions) {
  const { values, skip = 0, drop = 0 } = options;
  const perTap = columnsPerTap(options);
  // I and Q of a vector follow each other down its one column.
  const isVector = array.columns === 1 && perTap > 1;
  const { rows, columns, rowStep, columnStep } = isVector ? asRows(array) : array;
  const width = columns - skip - drop;
  if (width < 1)
    throw new InputError(
      `${name} has ${count(columns, 'column')}, so leaving out ${skip + drop} leaves none.`,
    );
  if ((values === 'complex') !== Boolean(array.im))
    throw new InputError(
      `${name} holds ${array.im ? 'complex' : 'real'} numbers, so its values cannot be read as "${values}".`,
    );
  const uneven = (length: number, noun: string) =>
    new InputError(
      `${name} has ${count(length, noun)} of values. For ${isPolar(values) ? 'magnitude and phase' : 'I and Q'}, that must be an even number.`,
    );
  const grid = {
    down: rows,
    across: width / perTap,
    rowStep,
    columnStep,
    first: skip * columnStep,
    isVector,
  };
  if (width % perTap && isOctets(values))
    throw new InputError(
      `${name} has ${count(width, 'octet')} of values in a row, which is ${width % perTap} more than whole taps of ${perTap}. Check --sample-bits, and --skip for a dummy octet.`,
    );
  if (width % perTap) throw uneven(width, 'column');
  if (isHalves(values)) return { ...grid, toQ: (width / 2) * columnStep };
  if (perTap > 1) return { ...grid, columnStep: perTap * columnStep, toQ: (perTap / 2) * columnStep };
  if (values !== 'row-pairs') return { ...grid, toQ: 0 };
  if (rows % 2) throw uneven(rows, 'row');
  return { ...grid, down: rows / 2, rowStep: 2 * rowStep, toQ: rowStep };
}

/** Gives a function from a place in one part of the array to the number that stands there. */
function readerOf(name: string, part: ArrayLike<number>, octetStep: number, options: ReadOptions) {
  const { values, sign, sampleBits } = options;
  if (isOctets(values)) return wordAt(name, part, octetStep, sampleBits, values === 'octets-be');
  if (values === 'db') return (at: number) => amplitudeOfDb(part[at]);
  if (sampleBits && values !== 'magnitude' && !isPolar(values))
    return (at: number) => signedOf(name, part[at], sampleBits);
  if (sign === 'signed') return (at: number) => (part[at] >= 2 ** 15 ? part[at] - 2 ** 16 : part[at]);
  return (at: number) => part[at];
}

function fromPolar({ re, im }: ComplexBuffer, { values, phase }: ReadOptions): void {
  const unit = phase === 'degrees' ? Math.PI / 180 : 1;
  for (let tap = 0; tap < re.length; tap++) {
    const [magnitude, angle] = [values === 'polar-db' ? amplitudeOfDb(re[tap]) : re[tap], im[tap] * unit];
    re[tap] = magnitude * Math.cos(angle);
    im[tap] = magnitude * Math.sin(angle);
  }
}

export function seriesOf(name: string, array: NumberArray, options: ReadOptions): Series {
  const { values } = options;
  const grid = gridOf(name, array, options);
  const byRows = grid.isVector || options.layout === 'rows';
  const [lines, length, lineStep, tapStep] = byRows
    ? [grid.down, grid.across, grid.rowStep, grid.columnStep]
    : [grid.across, grid.down, grid.columnStep, grid.rowStep];
  const taps = options.taps ?? length;
  if (taps < MIN_TAPS || taps > Math.min(length, MAX_LOG_TAPS))
    throw new InputError(
      `Read like that, a CIR of ${name} has ${count(taps, 'tap')}; it must have ${MIN_TAPS} to ${length < taps ? length : MAX_LOG_TAPS}. Check the layout, or give the taps of one CIR if several follow each other.`,
    );
  const perLine = Math.floor(length / taps);
  const octetStep = grid.isVector ? array.rowStep : array.columnStep;
  const [first, second] = [array.re, array.im ?? array.re].map((part) =>
    readerOf(name, part, octetStep, options),
  );
  const hasPhase = Boolean(array.im ?? grid.toQ);
  const isMagnitude = values === 'magnitude' || (isPolar(values) && values !== 'polar-db');

  const isPhaseFirst = isPolar(values) && isPhase(array.text?.head?.[options.skip ?? 0] ?? '');
  const [toFirst, toSecond] = isPhaseFirst ? [grid.toQ, 0] : [0, grid.toQ];

  const cirAt = (n: number) => {
    const start = grid.first + Math.floor(n / perLine) * lineStep + (n % perLine) * taps * tapStep;
    // A cut-off file ends before its last tap.
    if (start + (taps - 1) * tapStep >= array.re.length) return undefined;
    const cir = complexBuffer(taps);
    for (let tap = 0, at = start; tap < taps; tap++, at += tapStep) {
      cir.re[tap] = first(at + toFirst);
      if (hasPhase) cir.im[tap] = second(at + toSecond);
    }
    if (isMagnitude && cir.re.some((value) => value < 0))
      throw new InputError(`CIR ${n} of ${name} has negative values, so they are no magnitudes.`);
    if (isPolar(values)) fromPolar(cir, options);
    for (let tap = 0; tap < taps; tap++) if (!Number.isFinite(cir.re[tap] + cir.im[tap])) return undefined;
    return cir;
  };
  const rowOf = (n: number) =>
    (byRows ? Math.floor(n / perLine) : (n % perLine) * taps) * (values === 'row-pairs' ? 2 : 1);
  return { count: lines * perLine, taps, spareTaps: length % taps, hasPhase, isByRows: byRows, cirAt, rowOf };
}

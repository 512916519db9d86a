import { indices } from '../../core/collections';
import { info } from '../../core/finding';
import { InputError, isInputError, quote, unlessRefused } from '../../core/input-error';
import { listed } from '../../core/words';
import { powerOf } from '../../dsp/complex';
import { total } from '../../dsp/statistics';
import { cluesOf } from '../cir/clues';
import type { CirLog } from '../cir/log';
import { readCirTable } from '../cir/table';
import { samplesOfArray } from '../iq/from-array';
import type { Recording } from '../iq/recording';
import { toRecording } from '../iq/samples';
import { guessFor, recordingAt, type SettleOptions } from '../iq/settle';
import type { StoredSamples } from '../iq/stored';
import { MAX_LOG_TAPS } from '../limits';
import { CIR_OPTIONS, type Question } from '../options';
import { ASSUMED } from '../sources';
import type { NumberArray } from './array';
import { PREVIEW } from './csv';
import { partsNamed } from './names';

const RATE_NAME = /(^|\.)(fs|fs_?hz|samp(le|ling)?_?(rate|freq|frequency)(_?hz)?)$/i;
const MAX_LISTED = 50;

const sizeOf = ({ rows, columns }: NumberArray) => rows * columns;

/** Two real variables whose names say I and Q are one complex one. */
function joined(arrays: NumberArray[]): NumberArray[] {
  const [i, q] = partsNamed(arrays.map(({ name }) => name))?.map(([n]) => arrays[n]) ?? [];
  if (
    !i ||
    i.im ||
    q.im ||
    (['rows', 'columns', 'rowStep', 'type'] as const).some((key) => i[key] !== q[key])
  )
    return arrays;
  return [
    { ...i, name: `${i.name}+j${q.name}`, im: q.re },
    ...arrays.filter((one) => one !== i && one !== q),
  ];
}

function previewOf({ rows, columns, re, im, rowStep, columnStep, text }: NumberArray): Question['table'] {
  const short = (value = NaN) => String(Number(value.toPrecision(5)));
  const cellAt = (at: number) =>
    im ? `${short(re[at])}+${short(im[at])}j`.replace('+-', '-') : short(re[at]);
  const cells =
    text?.cells ??
    indices(Math.min(rows, PREVIEW.rows)).map((row) =>
      indices(Math.min(columns, PREVIEW.columns)).map((column) =>
        cellAt(row * rowStep + column * columnStep),
      ),
    );
  const clipped = (row: string[]) => row.slice(0, PREVIEW.columns).map((cell) => cell.slice(0, 32));
  return {
    rows,
    columns,
    isComplex: Boolean(im),
    head: text?.head && clipped(text.head),
    cells: cells.map(clipped),
  };
}

/** Packets fill a recording evenly, while a CIR is short and has a peak. */
function seemsIq(name: string, stored: StoredSamples): boolean {
  const recording = unlessRefused(() => toRecording(name, stored, 1));
  if (!recording || recording.length > MAX_LOG_TAPS) return recording !== undefined;
  const power = powerOf(recording.read(0, recording.length));
  return !/cir/i.test(name) && Math.max(...power) * power.length < 20 * total(power);
}

/** Reads one of a file's arrays as IQ or as CIRs, or else says what must be known first. */
export function interpret(
  name: string,
  all: NumberArray[],
  { mustAsk, ...options }: SettleOptions,
): Recording | CirLog | Question {
  const arrays = joined(all.filter((array) => sizeOf(array) > 1 || all.length === 1)).sort(
    (a, b) => sizeOf(b) - sizeOf(a),
  );
  const isOne = arrays.length === 1;
  const array = arrays.find((one) => one.name === (options.variable ?? one.name));
  if (!array) {
    const names = arrays.slice(0, 8).map((one) => quote(one.name));
    throw new InputError(
      `${name} has no ${names.length ? `variable ${quote(options.variable)}, but ${listed(names, 'and')}` : 'vector or matrix of numbers'}.`,
    );
  }
  // The rate of `rx.iq` is `rx.fs`, or else that of the whole file.
  const parentOf = (one: NumberArray) => one.name.slice(0, one.name.lastIndexOf('.') + 1);
  const rates = all.filter((one) => sizeOf(one) === 1 && RATE_NAME.test(one.name));
  const rate = rates.find((one) => parentOf(one) === parentOf(array)) ?? rates.find((one) => !parentOf(one));
  const given = Object.fromEntries(
    CIR_OPTIONS.flatMap((key) => (options[key] === undefined ? [] : [[key, options[key]]])),
  );
  const saysIq = options.rateHz !== undefined || (rate && /iq|wave|\+j/i.test(array.name));
  const as =
    options.as ??
    (Object.keys(given).some((key) => key !== 'values' || options.rateHz === undefined)
      ? 'cir'
      : saysIq
        ? 'iq'
        : undefined);
  if (as === 'frames') throw new InputError(`${name} holds numbers, not frames in hex.`);
  const rateHz = options.rateHz ?? rate?.re[0];
  const stored =
    as === 'cir' || (as && rateHz)
      ? undefined
      : unlessRefused(() => samplesOfArray(name, array, options.values === 'pairs'));
  const heard = stored && rateHz === undefined ? guessFor(stored) : undefined;
  const likely = as ?? (heard?.guess || (stored && seemsIq(name + array.name, stored)) ? 'iq' : 'cir');
  const open: Question['open'] = isOne || (options.variable && !mustAsk) ? [] : ['variable'];

  const isIq = as === 'iq' || (likely === 'iq' && rate && array.rows > MAX_LOG_TAPS);
  const { settled, guess } = isIq && options.rateHz ? { settled: {}, guess: {} } : cluesOf(array, given);
  const unsettled = CIR_OPTIONS.filter((key) => key in guess && !(key in settled));
  const isCir = !isIq && (as === 'cir' || 'tapNs' in settled);
  let problem: string | undefined;
  try {
    if (isIq && rateHz !== undefined && !open.length && !mustAsk) {
      const recording = recordingAt(name, samplesOfArray(name, array, options.values === 'pairs'), rateHz, {
        swapIq: options.swapIq,
      });
      if (rate && options.rateHz === undefined)
        recording.findings.push(
          info('file', `The sample rate is that of the variable ${rate.name}.`, ASSUMED.recordings),
        );
      return recording;
    }
    if (isCir && !unsettled.length && !open.length && !mustAsk) return readCirTable(name, array, settled);
  } catch (thrown) {
    // What the file alone suggested may be wrong, and then the user must have a say.
    if (!isInputError(thrown) || options.rateHz !== undefined || options.tapNs !== undefined) throw thrown;
    problem = thrown.message;
  }
  if (!as && !isCir) open.push('as');
  open.push(...(likely === 'cir' || isCir ? unsettled : rateHz === undefined ? (['rateHz'] as const) : []));
  if (heard?.guess?.swapIq) open.push('swapIq');
  const shapes = arrays
    .slice(0, MAX_LISTED)
    .map((one) => [one.name, `${one.rows} × ${one.columns}${one.im ? ' complex' : ''}`]);
  return {
    kind: 'question',
    problem,
    open,
    notes: heard?.notes,
    guess: {
      ...guess,
      as: isCir ? 'cir' : likely,
      rateHz,
      ...heard?.guess,
      variable: isOne ? undefined : array.name,
    },
    variables: isOne ? undefined : Object.fromEntries(shapes),
    table: previewOf(array),
  };
}

import { indices } from '../../core/collections';
import { info } from '../../core/finding';
import { InputError, isInputError, quote, unlessRefused } from '../../core/input-error';
import { listed } from '../../core/words';
import { powerOf } from '../../dsp/complex';
import { total } from '../../dsp/statistics';
import { askingRadar, lackedBy, radarIn } from '../cir/ask';
import { namedBeside } from '../cir/beside';
import { cluesOf } from '../cir/clues';
import type { CirLog } from '../cir/log';
import { MIN_TAPS } from '../cir/series';
import { readCirTable } from '../cir/table';
import { idleFlags } from '../idle-flags';
import { samplesOfArray } from '../iq/from-array';
import type { Recording } from '../iq/recording';
import { toRecording } from '../iq/samples';
import { guessFor, recordingAt, type SettleOptions } from '../iq/settle';
import type { StoredSamples } from '../iq/stored';
import { MAX_LOG_TAPS } from '../limits';
import {
  CIR_OPTIONS,
  givenOf,
  saysCir,
  saysIq,
  TABLE_OPTIONS,
  type Question,
  type ReadOptions,
} from '../options';
import { ASSUMED } from '../sources';
import type { NumberArray } from './array';
import { PREVIEW } from './csv';
import { joined } from './joined';
import { seriesAmong, seriesNameOf } from './stack';

const RATE_NAME = /(^|\.)(fs|fs_?hz|samp(le|ling)?_?(rate|freq|frequency)(_?hz)?)$/i;
const MAX_LISTED = 50;

const sizeOf = ({ rows, columns }: NumberArray) => rows * columns;

/** A longer series is listed without its elements. */
const MAX_LISTED_ELEMENTS = 8;

/** The arrays to choose from, largest first. */
function choicesAmong(all: NumberArray[], options: ReadOptions): NumberArray[] {
  const series = all[0].container === 'MATLAB' && !saysIq(options) ? seriesAmong(all) : [];
  const long = new Set(series.filter(({ rows }) => rows > MAX_LISTED_ELEMENTS).map(({ name }) => name));
  const isListed = ({ name }: NumberArray) =>
    options.variable?.includes(name) || !long.has(seriesNameOf(name));
  const own = all.filter((array) => (sizeOf(array) > 1 || all.length === 1) && isListed(array));
  return [...joined(series, options), ...joined(own, options)].sort((a, b) => sizeOf(b) - sizeOf(a));
}

/** A vector with a value for each row, column or pair of columns describes a matrix, and is no other recording. */
const describes = ({ rows, columns }: NumberArray, other: NumberArray) =>
  !other.im &&
  (sizeOf(other) < MIN_TAPS ||
    (columns > 1 && other.columns === 1 && [rows, columns, columns / 2].includes(other.rows)));

function previewOf({ rows, columns, re, im, rowStep, columnStep, text }: NumberArray): Question['table'] {
  const short = (value = NaN) => String(Number.isSafeInteger(value) ? value : Number(value.toPrecision(5)));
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
  { mustAsk, isForRadar, ...options }: SettleOptions,
): Recording | CirLog | Question {
  const arrays = choicesAmong(all, options);
  // The user may have meant one element of a series.
  const isOne = arrays.length === 1 && !(arrays[0].container === 'MATLAB' && arrays[0].known);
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
  const given = givenOf(options, CIR_OPTIONS);
  const isSaidIq = options.rateHz !== undefined || (rate && /iq|wave|\+j/i.test(array.name));
  const { values, ...table } = givenOf(options, TABLE_OPTIONS);
  const isSaidCir = saysCir(options) || Object.keys(table).length > 0;
  const as = options.as ?? (isSaidCir ? 'cir' : isSaidIq ? 'iq' : undefined);
  if (as === 'frames') throw new InputError(`${name} holds numbers, not frames in hex.`);
  const rateHz = options.rateHz ?? rate?.re[0];
  const stored =
    as === 'cir' || (as && rateHz)
      ? undefined
      : unlessRefused(() => samplesOfArray(name, array, values === 'pairs'));
  const heard = stored && rateHz === undefined ? guessFor(stored) : undefined;
  const likely = as ?? (heard?.guess || (stored && seemsIq(name + array.name, stored)) ? 'iq' : 'cir');

  const isIq = as === 'iq' || (likely === 'iq' && rate && array.rows > MAX_LOG_TAPS);
  const named = isIq && options.rateHz ? undefined : namedBeside(array, all);
  const clues = named ? cluesOf(array, given, named) : { settled: {}, guess: {}, facts: [], isCir: false };
  const { settled, guess } = clues;
  const beside = { named: named ?? [], facts: clues.facts };
  const unsettled = TABLE_OPTIONS.filter((key) => key in guess && !(key in settled));
  const isCir = !isIq && (as === 'cir' || clues.isCir);
  const isPlain = isOne || (isCir && arrays.every((one) => one === array || describes(array, one)));
  const open: Question['open'] = isPlain || (options.variable && !mustAsk) ? [] : ['variable'];
  const radar = isIq || !(isForRadar || mustAsk) ? undefined : radarIn(name, array, guess, beside);
  const needsRadar = isForRadar && radar?.showsMotion && lackedBy(radar.own, given).length > 0;
  let problem: string | undefined;
  try {
    if (isIq && rateHz !== undefined && !open.length && !mustAsk) {
      const samples = samplesOfArray(name, array, values === 'pairs');
      const recording = recordingAt(name, samples, rateHz, { swapIq: options.swapIq });
      const channels = options.channels === samples.lengths.length ? [] : (['channels'] as const);
      recording.findings.unshift(
        ...idleFlags(options, ['datatype', ...channels], 'the file says how its samples are stored'),
      );
      if (rate && options.rateHz === undefined)
        recording.findings.push(
          info('file', `The sample rate is that of the variable ${rate.name}.`, ASSUMED.recordings),
        );
      return recording;
    }
    if (isCir && !unsettled.length && !open.length && !mustAsk && !needsRadar)
      return readCirTable(name, array, settled, beside);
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
  const question: Question = {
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
    ...(['JSON', 'hex', 'log'].includes(array.container) && { holds: ['cir'] }),
    isHex: array.container === 'hex',
    radar: radar?.own,
    array,
  };
  return needsRadar ? askingRadar(question, radar.own, given, radar.likely) : question;
}

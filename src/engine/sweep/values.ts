import { indices } from '../core/collections';
import { readSetting, writeSetting } from '../core/config';
import { InputError, quote } from '../core/input-error';
import { paramAt, type Param } from '../core/param';

export const MAX_POINTS = 10_000;

export function refuseIfTooMany(what: string, points: number): void {
  if (!(points <= MAX_POINTS))
    throw new InputError(
      `${what} has ${points.toLocaleString('en-US')} points; the limit is ${MAX_POINTS.toLocaleString('en-US')}.`,
    );
}

/** The parameter of a key. An unknown key is refused with those that there are. */
export function paramOf(root: Param, key: string): Param {
  readSetting(root, key, '0');
  return paramAt(root, key.split('.')) as Param;
}

/** A list of numbers can be varied as one number, which is then its only entry. */
export const singleOf = (param: Param) =>
  param.control.kind === 'list' && param.control.item.control.kind === 'number' ? param.control.item : param;

function decimalsOf(value: number): number {
  const [digits, exponent] = value.toExponential().split('e');
  return Math.min(100, Math.max(0, (digits.split('.')[1]?.length ?? 0) - Number(exponent)));
}

/** Each value is the decimal that one would type. `to` is the last if a whole number of steps leads there. */
function rangeOf(what: string, from: number, to: number, step: number): number[] {
  if (!step || (step < 0 && to > from))
    throw new InputError(`${what} never ends: a step of ${step} does not lead from ${from} to ${to}.`);
  const count = Math.floor(Math.abs((to - from) / step) + 1e-9) + 1;
  refuseIfTooMany(what, count);
  const decimals = Math.max(decimalsOf(from), decimalsOf(step));
  const stride = Math.sign(to - from) * Math.abs(step);
  return indices(count).map((n) => Number((from + n * stride).toFixed(decimals)) || 0);
}

/** Splits at the commas that are outside brackets and quotes. */
function piecesOf(text: string): string[] {
  const pieces = [''];
  let depth = 0;
  for (const [token] of text.matchAll(/"(?:\\.|[^"\\])*"|./gs)) {
    depth += Number(/^[[{]$/.test(token)) - Number(/^[\]}]$/.test(token));
    if (token === ',' && depth <= 0) pieces.push('');
    else pieces[pieces.length - 1] += token;
  }
  return pieces;
}

/** Reads `a,b,c`, of which each may be a range `from:to:step`. */
export function readValues(root: Param, key: string, text: string): unknown[] {
  const { control } = paramOf(root, key);
  if (control.kind === 'text') return text.split(',');
  const options = control.kind === 'choice' ? control.options : [];
  let total = 0;
  return piecesOf(text.replaceAll('−', '-')).flatMap((untrimmed) => {
    const piece = untrimmed.trim();
    if (!piece) throw new InputError(`${key} lacks a value in ${quote(text)}. Write a,b,c or from:to:step.`);
    const option = options.find(({ value }) => writeSetting(value) === piece);
    if (option) return [option.value];
    if (!/^[-+.\d]/.test(piece)) return [readSetting(root, key, piece)];
    const numbers = piece.split(':').map((part) => Number(part.trim() || NaN));
    if (numbers.length === 1) return [Number.isFinite(numbers[0]) ? numbers[0] : piece];
    if (numbers.length > 3 || !numbers.every(Number.isFinite))
      throw new InputError(`${quote(piece)} is not a range of ${key}. Write from:to:step, such as 0:10:2.`);
    const values = rangeOf(`${key}=${piece}`, numbers[0], numbers[1], numbers[2] ?? 1);
    refuseIfTooMany(key, (total += values.length));
    return values;
  });
}

const WANTED_STEPS = 10;

/** All of a choice, or a number's range in round steps. A range that is vast beside the value `now` ends sooner. */
export function suggestedValues(param: Param, now?: unknown): string | undefined {
  const { control, schema } = singleOf(param);
  if (control.kind === 'choice') return control.options.map(({ value }) => writeSetting(value)).join(',');
  if (control.kind !== 'number') return undefined;
  const { min } = control;
  const near = typeof now === 'number' && min >= 0 ? Math.max(10, 4 * now, 10 * control.step) : Infinity;
  const max = control.max > 10 * near ? near : control.max;
  const least = Math.max((max - min) / (WANTED_STEPS + 2), schema.safeParse(min + 0.5).success ? 0 : 1, 1e-9);
  const decade = Math.floor(Math.log10(least));
  const step = [1, 2, 5, 10].map((n) => Number(`${n}e${decade}`)).find((size) => size >= least) as number;
  const first = Number((Math.ceil(min / step - 1e-9) * step).toFixed(decimalsOf(step))) || 0;
  return `${first === min ? '' : `${min},`}${first}:${max}:${step}`;
}

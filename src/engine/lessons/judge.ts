import { getAt, sum } from '../core/collections';
import { nameOfFigure, textOfFigure } from '../core/figures';
import type { Config } from '../core/param';
import type { Condition, Goal, Prediction, Quantity, Reading } from './lesson';

export interface Ran {
  config: Config;
  result: unknown;
}

/** A goal has no `before`. */
export type Runs = Ran & { before?: Ran };

export const [BEFORE, SETTING] = ['before:', 'setting:'];

/** In a list, a negative position counts from the end, and `*` adds up all entries. */
function follow(node: unknown, [key, ...rest]: string[]): unknown {
  if (key === undefined) return typeof node === 'number' && !Number.isFinite(node) ? null : node;
  if (node === null) return null;
  if (!Array.isArray(node) || !/^(\*|-\d+)$/.test(key)) return follow(getAt(node, key), rest);
  if (key !== '*') return follow(node.at(Number(key)), rest);
  const parts = node.map((entry) => follow(entry, rest));
  return parts.every((part) => typeof part === 'number') ? sum(parts) : undefined;
}

/** Undefined if there is no such thing. Null if the run has no value for it, as for a packet that was not found. */
export function valueAt(runs: Runs | undefined, path: string): unknown {
  if (path.startsWith(BEFORE)) return valueAt(runs?.before, path.slice(BEFORE.length));
  return path.startsWith(SETTING)
    ? follow(runs?.config, path.slice(SETTING.length).split('.'))
    : follow(runs?.result, path.split('.'));
}

export const pathsOf = ({ of, minus, over }: Quantity) =>
  [of, minus, over].filter((path) => path !== undefined);

export function valueOf(runs: Runs, { of, minus, over }: Quantity): unknown {
  const value = valueAt(runs, of);
  if (minus === undefined && over === undefined) return value;
  const [less, divisor] = [minus ? valueAt(runs, minus) : 0, over ? valueAt(runs, over) : 1];
  if (typeof value !== 'number' || typeof less !== 'number' || typeof divisor !== 'number') return undefined;
  // Equal but for rounding is no change.
  return divisor ? (isSame(value, less) ? 0 : value - less) / divisor : undefined;
}

const isSame = (a: unknown, b: unknown) =>
  typeof a === 'number' && typeof b === 'number'
    ? Math.abs(a - b) <= 1e-12 * Math.max(Math.abs(a), Math.abs(b))
    : a === b;

/** Undefined if it cannot be told. */
export function holds(runs: Runs, condition: Condition): boolean | undefined {
  const [found, { is, value }] = [valueOf(runs, condition), condition];
  if (found === undefined || (found === null && value !== null)) return undefined;
  if (is === 'has') return Array.isArray(found) ? found.includes(value) : undefined;
  if (is === '=' || is === '!=')
    return value === null || typeof found === typeof value
      ? isSame(found, value) === (is === '=')
      : undefined;
  if (typeof found !== 'number' || typeof value !== 'number') return undefined;
  return isSame(found, value) ? is.endsWith('=') : found < value === is.startsWith('<');
}

function allHold(runs: Runs, conditions: Condition[]): boolean | undefined {
  const each = conditions.map((condition) => holds(runs, condition));
  return each.includes(false) ? false : each.includes(undefined) ? undefined : true;
}

export const isMet = (ran: Ran, { when }: Goal) => allHold(ran, when) === true;

/** Undefined if none is. "Otherwise" is right only if all the others are known to be wrong. */
export function rightOption(runs: Runs, { options }: Prediction): number | undefined {
  const each = options.map(({ when }) => allHold(runs, when));
  const first = each.indexOf(true);
  return first < 0 || (!options[first].when.length && each.includes(undefined)) ? undefined : first;
}

export const barePath = (path: string) => path.replace(/^(before:)?(setting:)?/, '');

const MOST_SHOWN = { entries: 8, characters: 80 };

function wordsOf(value: unknown, digits: number, times = 1, unit?: string): string {
  if (Array.isArray(value) && value.length) {
    const shown = value.slice(0, MOST_SHOWN.entries).map((one) => wordsOf(one, digits, times, unit));
    return [...shown, ...(value.length > shown.length ? ['…'] : [])].join(', ');
  }
  if (typeof value === 'string') return value.slice(0, MOST_SHOWN.characters);
  if (typeof value !== 'number') return textOfFigure(typeof value === 'boolean' ? value : null);
  const scaled = value * times;
  const isLong = Math.abs(scaled) >= 10 ** digits;
  return textOfFigure(isLong ? Math.round(scaled) : Number(scaled.toPrecision(digits)), unit);
}

export interface Measured {
  label: string;
  /** Left out if it is the same, or if the figure is itself a comparison of the two runs. */
  before?: string;
  after: string;
}

export function measure(runs: Runs, reading: Reading): Measured {
  const name = nameOfFigure(barePath(reading.of));
  const { label = name.label, times, unit = reading.over ? undefined : name.unit } = reading;
  const [was, is] = [runs.before && valueOf(runs.before, reading), valueOf(runs, reading)];
  const withDigits = (digits: number) => [was, is].map((value) => wordsOf(value, digits, times, unit));
  // A small change may decide the verdict, so it is not rounded away.
  const [before, after] = [3, 4, 5, 6].map(withDigits).find(([a, b]) => a !== b) ?? withDigits(3);
  return was === undefined || before === after ? { label, after } : { label, before, after };
}

export interface Verdict {
  right?: number;
  measured: Measured[];
}

export function verdictOf(runs: Runs, prediction: Prediction): Verdict {
  const paths = prediction.options.flatMap(({ when }) => when.flatMap(pathsOf));
  const readings =
    prediction.show ?? [...new Set(paths.map((path) => path.replace(BEFORE, '')))].map((of) => ({ of }));
  return { right: rightOption(runs, prediction), measured: readings.map((one) => measure(runs, one)) };
}

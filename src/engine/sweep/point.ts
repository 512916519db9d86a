import { getAt, isRecord } from '../core/collections';
import { estimateOf } from '../core/estimate';
import { figureAt, figuresOf, type FigureValue } from '../core/figures';
import type { Finding } from '../core/finding';
import { quote } from '../core/input-error';
import { errorRate } from '../core/sweep';
import { count } from '../core/words';
import type { Ran } from './attempt';

/** A figure at a point. */
export interface Reading {
  value: FigureValue;
  /** The 95% interval. */
  low?: number;
  high?: number;
  /** With several seeds: those that gave a value. */
  seeds?: number;
}

/** What is read from one run. A figure that its result lacks is undefined. */
export interface Sample extends Omit<Ran, 'result'> {
  readings: (Reading | undefined)[];
  seed?: unknown;
}

export interface Point {
  readings: Reading[];
  /** Errors and warnings. With several seeds, each names the first that had it. */
  findings: (Finding & { seed?: unknown })[];
  /** Why a figure has no value, or has it from only some of the seeds. */
  gap?: string;
  isRefused?: boolean;
}

const MOST_FINDINGS = 10;

/** Before a path, it asks for the root mean square over the seeds, which is how the size of an error is told. */
export const RMS = 'rms:';

export const withoutRms = (path: string) => (path.startsWith(RMS) ? path.slice(RMS.length) : path);

/** A lab gives an interval as `{mean, within}`, or as `perLow` and `perHigh` beside `per`. */
export function readingAt(result: unknown, path: string): Reading | undefined {
  const value = figureAt(result, path);
  if (value === undefined)
    return isRecord(getAt(result, path)) ? readingAt(result, `${path}.mean`) : undefined;
  const within = path.endsWith('.mean') ? figureAt(result, path.replace(/mean$/, 'within')) : undefined;
  if (typeof value === 'number' && typeof within === 'number')
    return { value, low: value - within, high: value + within };
  const [low, high] = ['Low', 'High'].map((end) => figureAt(result, path + end));
  return typeof low === 'number' && typeof high === 'number' ? { value, low, high } : { value };
}

export const sampleOf = ({ result, ...rest }: Ran, show: string[], seed?: unknown): Sample => ({
  ...rest,
  seed,
  readings: show.map((path) => readingAt(result, withoutRms(path))),
});

/**
 * Runs that count trials may all agree, as when none has an error, and yet the rate is not known exactly. Their own
 * intervals then stand, and in any case they keep a rate's between 0 and 1.
 */
function withinOwn(mean: Required<Reading>, all: (Reading | undefined)[]): Reading {
  const own = all.filter((one) => one?.value !== null && one !== undefined);
  const [low, high] = [
    Math.min(...own.map((one) => Number(one?.low))),
    Math.max(...own.map((one) => Number(one?.high))),
  ];
  if (Number.isNaN(low + high)) return mean;
  return mean.high > mean.low
    ? { ...mean, low: Math.max(low, mean.low), high: Math.min(high, mean.high) }
    : { ...mean, low, high };
}

/** Numbers give their mean with Student's interval, and yes or no the share of yes with Wilson's. */
function overSeeds(all: (Reading | undefined)[]): Reading {
  const values = all.flatMap((reading) => reading?.value ?? []);
  const [first, seeds] = [values[0], values.length];
  if (!seeds) return { value: null, seeds };
  if (typeof first === 'boolean') {
    const { rate, low, high } = errorRate({ errors: values.filter(Boolean).length, trials: seeds });
    return { value: rate, low: Number(low), high: Number(high), seeds };
  }
  // About the first, so that a figure that no seed changes stays exact.
  const estimate = estimateOf(values.map((value) => Number(value) - first));
  const [value, within] = [first + Number(estimate?.mean), estimate?.within];
  return typeof within === 'number'
    ? withinOwn({ value, low: value - within, high: value + within, seeds }, all)
    : { value, seeds };
}

function rmsOf(all: (Reading | undefined)[]): Reading {
  const squares = all.map((one) =>
    one && one.value !== null ? { value: Number(one.value) ** 2 } : undefined,
  );
  const { value: square, high, seeds } = overSeeds(squares);
  const value = square && Math.sqrt(Number(square));
  if (!value || high === undefined) return { value, seeds };
  // Squares are skewed, so their interval is taken as a ratio, which also keeps it above zero.
  const ratio = Math.exp((high / Number(square) - 1) / 2);
  return { value, low: value / ratio, high: value * ratio, seeds };
}

function gapOf(path: string, { value, seeds }: Reading, runs: number): string[] {
  if (value === null) return [`The result has no value for ${path}.`];
  return seeds && seeds < runs ? [`Only ${seeds} of ${count(runs, 'seed')} give a value for ${path}.`] : [];
}

/** Sums up the runs of a point so far. `seeds` are those that it is to have. */
export function pointOf(samples: Sample[], { show, seeds }: { show: string[]; seeds: number }): Point {
  const readings = show.map((path, n) => {
    const ofRuns = samples.map((one) => one.readings[n]);
    return path.startsWith(RMS)
      ? rmsOf(ofRuns)
      : seeds > 1
        ? overSeeds(ofRuns)
        : (ofRuns[0] ?? { value: null });
  });
  const all = samples.flatMap(({ findings, seed }) =>
    findings.map((one) => (seeds > 1 ? { ...one, seed } : one)),
  );
  const findings = all
    .filter((one, n) => all.findIndex(({ message }) => message === one.message) === n)
    .sort((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'))
    .slice(0, MOST_FINDINGS);
  const refused = samples.find((one) => one.refused)?.refused;
  const gap = refused ?? show.flatMap((path, n) => gapOf(path, readings[n], samples.length)).join(' ');
  return { readings, findings, ...(gap && { gap }), ...(refused && { isRefused: true }) };
}

/** A path that a result lacks. */
export interface Lack {
  /** It lists the figures that there are. */
  message: string;
  /** The keys that lead to a list that is too short, or to a null, may be there in another run. */
  mayCome: boolean;
  /** The keys of the path that exist. */
  depth: number;
}

const MOST_NAMED = 300;

export function lackOf(result: unknown, path: string): Lack {
  const keys = withoutRms(path).split('.');
  const nodeAt = (depth: number) => (depth ? getAt(result, keys.slice(0, depth).join('.')) : result);
  let depth = keys.length;
  while (depth && nodeAt(depth) === undefined) depth--;
  const node = nodeAt(depth);
  const mayCome = node === null || (Array.isArray(node) && /^\d+$/.test(keys[depth]));
  const prefix = keys
    .slice(0, depth)
    .map((key) => `${key}.`)
    .join('');
  const near = figuresOf(node).map((figure) => prefix + figure.path);
  const known = (near.length ? near : figuresOf(result).map((figure) => figure.path)).filter(
    (one) => !/(^|\.)[1-9]\d*(\.|$)/.test(one.slice(near.length && prefix.length)),
  );
  const where = near.length && depth ? ` in ${prefix.slice(0, -1)}` : '';
  const more = known.length > MOST_NAMED ? `, and ${known.length - MOST_NAMED} more` : '';
  const what =
    depth === keys.length && typeof node === 'string'
      ? 'is text, not a figure'
      : 'is not a figure of the result';
  const message = `${path ? `${quote(path)} ${what}` : 'No figure is named to show'}. The figures${where}, with 0 for any entry of a list, are ${known.slice(0, MOST_NAMED).join(', ')}${more}.`;
  return { message, mayCome, depth };
}

import { indices } from '../../core/collections';
import type { NumberArray } from '../arrays/array';
import { MAX_LABELS } from '../arrays/stack';
import type { ReadOptions } from '../options';
import { keyOf, type Named } from './beside';
import type { Series } from './series';

const FIRST_PATH = /(?:fp|firstpath)(?:idx|ind|index|tap|pos|position)$|^(?:fp|firstpath|hlp)$/;
const FIRST_TAP =
  /^(?:cir|acc|accum|window|sample)?(?:offset|start(?:idx|index|tap)?|first(?:tap|idx|index|sample))$/;

/** The radios count their first path in 64ths of a tap. */
const REGISTER_UNITS = 64;

/** The columns beside the values. In a table with a row for each tap, the one that counts them is `counter`. */
function columnsOf(array: NumberArray, series: Series, { skip = 0, drop = 0 }: ReadOptions) {
  const { re, columns, rowStep, columnStep, text } = array;
  const labels: Named[] = [];
  let counter: Named | undefined;
  const own = columns > 1 ? indices(columns).filter((n) => n < skip || n >= columns - drop) : [];
  for (const column of own.slice(0, MAX_LABELS)) {
    const at = (row: number) => text?.words?.get(column)?.[row] ?? re[row * rowStep + column * columnStep];
    const named = {
      name: text?.head?.[column] || `column ${column + 1}`,
      values: indices(series.count).map((n) => at(series.rowOf(n))),
    };
    if (series.isByRows || at(0) === at(series.taps - 1)) labels.push(named);
    else if (Number(at(series.taps - 1)) - Number(at(0)) === series.taps - 1) counter ??= named;
  }
  return { labels, counter };
}

/** The first path as the file has it, in the taps of its CIRs, which may be cropped. */
function firstPathsOf(said: Named, origin: Named | undefined, { count, taps }: Series) {
  // Counted from 1, the taps are not cropped.
  const originOf = (n: number) => {
    const first = Number(origin?.values[Math.min(n, origin.values.length - 1)] ?? 0);
    return first > 1 ? first : 0;
  };
  const readIn = (unit: number) =>
    indices(count).map((n) => {
      const tap = Number(said.values[n]) / unit - originOf(n);
      return tap >= 0 && tap < taps ? tap : null;
    });
  const fits = (all: (number | null)[]) => 2 * all.filter((tap) => tap !== null).length > count;
  const [plain, raw] = [readIn(1), readIn(REGISTER_UNITS)];
  // The index of a whole accumulator, divided by 64, would fall into a cropped one by chance.
  const isRaw = !fits(plain) && fits(raw) && Array.from(said.values, Number).some((value) => value > 2048);
  const less = origin && originOf(0) ? `, less the number of the first tap in ${origin.name}` : '';
  if (fits(plain) || isRaw)
    return {
      taps: isRaw ? raw : plain,
      note: `The radio's own first path is ${said.name}${isRaw ? `, in ${REGISTER_UNITS}ths of a tap` : ''}${less}.`,
    };
  return {
    note: `${said.name} lies outside the CIRs, and the file does not say where they were cropped. It is shown only as a label.`,
  };
}

/** What the file says of each CIR. */
export function labelsOf(array: NumberArray, beside: Named[], series: Series, options: ReadOptions) {
  const columns = columnsOf(array, series, options);
  const own = [...(array.labels ?? [])].map(([name, values]) => ({
    name,
    values:
      values.length === series.count ? values : indices(series.count).map((n) => values[series.rowOf(n)]),
  }));
  const vectors = beside.filter(({ values }) => values.length === series.count);
  const labels: Named[] = [...columns.labels, ...own, ...vectors].slice(0, MAX_LABELS);
  const said = labels.find(({ name }) => FIRST_PATH.test(keyOf(name)));
  const head = series.isByRows ? array.text?.head?.[options.skip ?? 0] : undefined;
  const origin =
    columns.counter ??
    [...labels, ...beside].find(({ name }) => FIRST_TAP.test(keyOf(name))) ??
    (head ? { name: head, values: [Number(/\d+/.exec(head)?.[0])] } : undefined);
  return { labels, firstPaths: said && firstPathsOf(said, origin, series) };
}

/** Undefined if the file says nothing of that CIR. */
export function labelsAt(labels: Named[], n: number): Record<string, number | string> | undefined {
  const entries = labels.flatMap(({ name, values: { [n]: value } }) =>
    Number.isFinite(value) || (typeof value === 'string' && value) ? [[name, value] as const] : [],
  );
  return entries.length ? Object.fromEntries(entries) : undefined;
}

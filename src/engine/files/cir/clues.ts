import { TAP_NS } from '../../uwb/units';
import type { NumberArray } from '../arrays/array';
import { partsNamed } from '../arrays/names';
import { MAX_LOG_TAPS } from '../limits';
import type { ReadOptions } from '../options';

/** The rows that a guess looks at. */
const LOOKED_AT = 2000;

/** So many numbered names in a row are taps or CIRs, and no metadata. */
const NUMBERED = 8;

const UNITS_NS: Record<string, number> = { ps: 1e-3, ns: 1, us: 1e3, µs: 1e3, s: 1e9 };

const unitOf = (name: string) =>
  /(^|[^a-z])dbm?($|[^a-z])/i.test(name)
    ? 'db'
    : /(^|[^a-z])(mag|magnitude|abs)($|[^a-z])/i.test(name)
      ? 'magnitude'
      : undefined;

/** The columns that a header marks as values: a block of I and Q, or a run of numbered names, or else one of magnitudes. */
function valueColumns(head: string[]): ReadOptions {
  const between = (first: number, last: number) => ({
    skip: first,
    ...(last < head.length - 1 && { drop: head.length - 1 - last }),
  });
  const [i = [], q = []] = partsNamed(head) ?? [];
  if (i.length && i.length === q.length && q[q.length - 1] - i[0] === 2 * i.length - 1)
    return { ...between(i[0], q[q.length - 1]), values: q[0] === i[0] + 1 ? 'pairs' : 'halves' };

  const stems = head.map((name) => (/\d/.test(name) ? name.replace(/\d+/g, '') : undefined));
  let [longest, from] = [{ first: 0, last: -1 }, 0];
  stems.forEach((stem, n) => {
    if (stem !== stems[from]) from = n;
    if (stem !== undefined && n - from > longest.last - longest.first) longest = { first: from, last: n };
  });
  const { first, last } = longest;
  const named = head.flatMap((name, n) => (unitOf(name) ? n : []));
  const isRun = last - first + 1 >= NUMBERED || (last > first && unitOf(head[first]));
  if (isRun) return { ...between(first, last), ...(unitOf(head[first]) && { values: unitOf(head[first]) }) };
  return named.length === 1 ? { ...between(named[0], named[0]), values: unitOf(head[named[0]]) } : {};
}

/** In a long table, a column of tap numbers or delays starts again with each CIR. */
function periodOf({ re, rows, rowStep, columnStep }: NumberArray, skip: number): number | undefined {
  for (let column = 0; column < Math.min(skip, NUMBERED); column++) {
    const at = (row: number) => re[row * rowStep + column * columnStep];
    let period = 1;
    while (period < rows && at(period) > at(period - 1)) period++;
    if (
      period >= NUMBERED &&
      period < rows &&
      at(period) === at(0) &&
      at(rows - 1) === at((rows - 1) % period)
    )
      return period;
  }
  return undefined;
}

/** What a header settles. */
function fromHead({ re, rows, rowStep, text }: NumberArray): ReadOptions {
  const head = text?.head ?? [];
  const clues = valueColumns(head);

  // A first column of even delays says that the taps run down, and how far apart they are.
  const unit =
    UNITS_NS[/^(?:delay|tau)\W*_?(ps|ns|[uµ]s|s)\W*$/i.exec(head[0] ?? '')?.[1].toLowerCase() ?? ''];
  const step = (re[(rows - 1) * rowStep] - re[0]) / (rows - 1);
  const isEven = () =>
    Array.from({ length: rows }).every(
      (_, row) => Math.abs(re[row * rowStep] - re[0] - row * step) < step / 10,
    );
  if (unit && isEven())
    Object.assign(clues, {
      ...(head.length === 2 && { skip: 1 }),
      layout: 'columns',
      tapNs: Number((step * unit).toPrecision(6)),
    });
  return clues;
}

function surveyValues(
  { re, im, rows, columns, rowStep, columnStep }: NumberArray,
  skip: number,
  drop: number,
) {
  const found = { least: Infinity, most: -Infinity, isWhole: true };
  for (const part of im ? [re, im] : [re])
    for (let column = skip; column < columns - drop && column * columnStep < part.length; column++)
      for (let row = 0, at = column * columnStep; row < rows && at < part.length; row++, at += rowStep) {
        if (Number.isNaN(part[at])) continue;
        found.least = Math.min(found.least, part[at]);
        found.most = Math.max(found.most, part[at]);
        found.isWhole &&= Number.isInteger(part[at]);
      }
  return found;
}

/** Counters, times and labels: columns that rise, stand still or hold words. */
function likelySkip({ re, rows, columns, rowStep, columnStep, text }: NumberArray): number {
  const isMetadata = (column: number) =>
    Array.from({ length: Math.min(rows, LOOKED_AT) - 1 }).every((_, row) => {
      const at = row * rowStep + column * columnStep;
      return re[at + rowStep] >= re[at];
    });
  let skip = text?.leading ?? 0;
  while (rows > 4 && skip < Math.min(columns - 1, 64) && isMetadata(skip)) skip++;
  return skip;
}

/** `settled` has what the user or the file says, and `guess` a likely answer to all that matters. */
export function cluesOf(
  array: NumberArray,
  given: ReadOptions,
): { settled: ReadOptions; guess: ReadOptions } {
  const { im, rows, columns, text } = array;
  const settled = fromHead(array);
  if (im) settled.values = 'complex';
  if (im && text) settled.skip = text.leading;
  // Metadata is real, so a first column that is not is a tap.
  if (columns === 1 || (im && !text && (im[0] || im[array.rowStep]))) settled.skip = 0;
  Object.assign(settled, given);

  const skip = settled.skip ?? likelySkip(array);
  const { least, most, isWhole } = surveyValues(array, skip, settled.drop ?? 0);
  const width = columns - skip - (settled.drop ?? 0);
  const mayWrap = isWhole && least >= 0 && most >= 2 ** 15 && most < 2 ** 16 && settled.values !== 'db';
  const isWrapped = mayWrap && most > 65_000;
  const paired =
    rows === 2 && columns > 2 * NUMBERED
      ? 'row-pairs'
      : (columns === 1 ? rows : width) % 2
        ? 'real'
        : 'pairs';
  const values = settled.values ?? (least >= 0 && !isWrapped ? 'magnitude' : most <= 0 ? 'db' : paired);
  const across = width / (values === 'pairs' || values === 'halves' ? 2 : 1);
  const down = rows / (values === 'row-pairs' ? 2 : 1);
  if (across <= 1 || down <= 1) settled.layout ??= down <= 1 ? 'rows' : 'columns';
  const period = settled.layout === 'columns' ? periodOf(array, skip) : undefined;
  if (period) settled.taps ??= period;
  const layout = across >= down || (across >= 64 && (down > MAX_LOG_TAPS || skip > 1)) ? 'rows' : 'columns';
  const sign = mayWrap ? { sign: isWrapped ? ('signed' as const) : ('unsigned' as const) } : {};
  return { settled, guess: { tapNs: Number(TAP_NS.toFixed(4)), layout, values, skip, ...sign, ...settled } };
}

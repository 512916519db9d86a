import { clamp } from '../../core/collections';
import { total } from '../../dsp/statistics';
import { TAP_NS } from '../../uwb/units';
import type { NumberArray } from '../arrays/array';
import { partsNamed } from '../arrays/names';
import { MAX_LOG_TAPS } from '../limits';
import type { ReadOptions } from '../options';
import { axisAmong, evenStep, tapSpacingAmong, type Fact, type Named } from './beside';
import { polarColumns } from './polar';
import { columnsPerTap, MIN_TAPS } from './series';
import { likelyValues } from './likely-values';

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

/** The columns that a header marks as values: a block of I and Q or of magnitudes and phases, or a run of numbered names, or else one of magnitudes. */
function valueColumns(head: string[], { values }: ReadOptions): ReadOptions {
  const between = (first: number, last: number) => ({
    skip: first,
    ...(last < head.length - 1 && { drop: head.length - 1 - last }),
  });
  const [i = [], q = []] = partsNamed(head) ?? [];
  if (i.length && i.length === q.length && q[q.length - 1] - i[0] === 2 * i.length - 1)
    return { ...between(i[0], q[q.length - 1]), values: q[0] === i[0] + 1 ? 'pairs' : 'halves' };

  const polar = values === 'magnitude' || values === 'db' ? undefined : polarColumns(head);
  if (polar) return { ...between(polar.first, polar.last), values: polar.values };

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

/** Empty lines, comments or a header may stand between the CIRs of a long table. */
function periodOfGaps({ rows, text }: NumberArray): number | undefined {
  if (!text) return undefined;
  const stepAt = (row: number) => text.lines[row] - text.lines[row - 1];
  let period = 1;
  while (period < rows && stepAt(period) === stepAt(1)) period++;
  if (period < NUMBERED || period >= rows || rows % period) return undefined;
  for (let row = 1; row < rows; row++) if (stepAt(row) > stepAt(1) !== (row % period === 0)) return undefined;
  return period;
}

/** What a header settles. */
function fromHead({ re, rows, rowStep, text }: NumberArray, given: ReadOptions): ReadOptions {
  const head = text?.head ?? [];
  const clues = valueColumns(head, given);

  // A first column of even delays says that the taps run down, and how far apart they are.
  const unit =
    UNITS_NS[/^(?:delay|tau)\W*_?(ps|ns|[uµ]s|s)\W*$/i.exec(head[0] ?? '')?.[1].toLowerCase() ?? ''];
  const step = unit && evenStep(rows, (row) => re[row * rowStep]);
  if (step)
    Object.assign(clues, {
      ...(head.length === 2 && { skip: 1 }),
      layout: 'columns',
      tapNs: Number((step * unit).toPrecision(6)),
    });
  return clues;
}

/** A range or a delay for each tap: a variable beside the array, or the first column of a table. */
function fromAxis(array: NumberArray, beside: Named[], { layout }: ReadOptions) {
  const { re, rows, columns, rowStep, text } = array;
  const isAcross = (taps: number) => layout !== 'columns' && (taps === columns || 2 * taps === columns);
  const isDown = (taps: number) =>
    layout !== 'rows' && (taps === rows || (2 * taps === rows && columns === 1));
  const first =
    text?.head && rows <= MAX_LOG_TAPS && layout !== 'rows' && /^(range|dist)/i.test(text.head[0])
      ? [{ name: text.head[0], values: Float64Array.from({ length: rows }, (_, row) => re[row * rowStep]) }]
      : [];
  const axis = axisAmong(
    [...first, ...beside],
    (taps) => taps >= MIN_TAPS && (isAcross(taps) || isDown(taps)),
  );
  if (!axis) return undefined;
  const [across, down] = [isAcross(axis.taps), isDown(axis.taps)];
  const settled: ReadOptions = {
    ...(!text && { skip: 0 }),
    ...(text && columns === 2 && { skip: 1 }),
    ...(across !== down && { layout: across ? 'rows' : 'columns' }),
  };
  return { ...axis, settled, isOneATap: axis.taps === (across ? columns : rows) };
}

/** Counters, times and labels: columns that rise, stand still, start again or hold words. */
function likelySkip({ re, rows, columns, rowStep, columnStep, text }: NumberArray): number {
  const isMetadata = (column: number) =>
    Array.from({ length: Math.min(rows, LOOKED_AT) - 1 }).every((_, row) => {
      const at = row * rowStep + column * columnStep;
      const startsAgain = columns <= NUMBERED && re[at] === re[at - rowStep] + 1;
      return re[at + rowStep] >= re[at] || startsAgain;
    });
  let skip = text?.leading ?? 0;
  while (rows > 4 && skip < Math.min(columns - 1, 64) && isMetadata(skip)) skip++;
  return skip;
}

/** Power changes far more from tap to tap than from CIR to CIR. Undefined if neither way stands out. */
function layoutByPower({ re, im, rows, columns, rowStep, columnStep }: NumberArray, skip: number, drop = 0) {
  const [down, across] = [rows, columns - skip - drop].map(
    (length) => new Float32Array(clamp(length, 0, LOOKED_AT)),
  );
  if (Math.min(down.length, across.length) < 2 * MIN_TAPS) return undefined;
  for (let row = 0; row < down.length; row++)
    for (let n = 0, at = row * rowStep + skip * columnStep; n < across.length; n++, at += columnStep) {
      const power = re[at] ** 2 + (im ? im[at] ** 2 : 0) || 0;
      down[row] += power;
      across[n] += power;
    }
  const [ofRows, ofColumns] = [down, across].map(
    (sums) => (sums.length * total(sums.map((power) => power ** 2))) / total(sums) ** 2,
  );
  return ofColumns > 2 * ofRows ? 'rows' : ofRows > 2 * ofColumns ? 'columns' : undefined;
}

export interface Clues {
  /** What the user or the file says. */
  settled: ReadOptions;
  /** A likely answer to all that matters. */
  guess: ReadOptions;
  /** What the variables beside the array say of its taps. */
  facts: Fact[];
  /** Whether the file shows that it holds CIRs. */
  isCir: boolean;
}

export function cluesOf(array: NumberArray, given: ReadOptions, beside: Named[]): Clues {
  const { im, rows, columns, text, known } = array;
  const axis = fromAxis(array, beside, { ...known, ...given });
  const headed = fromHead(array, given);
  const settled = { ...axis?.settled, ...headed, ...known };
  const labels = [...(array.labels ?? [])].map(([name, values]) => ({ name, values }));
  const facts = axis?.facts ?? [tapSpacingAmong([...labels, ...beside])].filter((fact) => fact !== undefined);
  if (facts.length) settled.tapNs ??= facts[0].value;
  if (im) settled.values = 'complex';
  if (im && text) settled.skip = text.leading;
  // Metadata is real, so a first column that is not is a tap.
  if (columns === 1 || (im && !text && (im[0] || im[array.rowStep]))) settled.skip = 0;
  Object.assign(settled, given);

  const { sure, likely } = likelyValues(array, settled, settled.skip ?? likelySkip(array), axis?.isOneATap);
  Object.assign(settled, sure);
  const { values, skip = 0 } = { ...likely, ...settled };
  const across = (columns - skip - (settled.drop ?? 0)) / columnsPerTap({ ...likely, ...settled });
  const down = rows / (values === 'row-pairs' ? 2 : 1);
  if (across <= 1 || down <= 1) settled.layout ??= down <= 1 ? 'rows' : 'columns';
  const period = settled.layout === 'columns' ? (periodOf(array, skip) ?? periodOfGaps(array)) : undefined;
  if (period) settled.taps ??= period;
  const byShape = across >= down || (across >= 64 && (down > MAX_LOG_TAPS || skip > 1)) ? 'rows' : 'columns';
  const layout = settled.layout ?? layoutByPower(array, skip, settled.drop) ?? byShape;
  return {
    settled,
    guess: { tapNs: Number(TAP_NS.toFixed(4)), layout, ...likely, ...settled },
    facts,
    isCir: Boolean(axis ?? headed.tapNs),
  };
}

import { indices } from '../../core/collections';
import { unlessRefused } from '../../core/input-error';
import { total } from '../../dsp/statistics';
import type { NumberArray } from '../arrays/array';
import type { ReadOptions } from '../options';
import { ACCUMULATOR_TAPS } from './log';
import { isPhase, phaseUnitOf, runOf } from './polar';
import { bandOfSeries } from './rf';
import { columnsPerTap, isOctets, isPolar, MIN_TAPS, seriesOf } from './series';
import { asRows, likeliestWords } from './words';

/** What the numbers themselves show: some of it leaves no doubt, and the rest is asked. */
interface Shown {
  sure: ReadOptions;
  likely: ReadOptions;
}

/** The rows that a guess looks at. */
const LOOKED_AT = 2000;

/** Taps closer than this are likely those of a carrier, which shows in a spectrum only from so many taps on. */
const [RF_TAP_NS, RF_SHOWS_IN] = [0.1, 64];

function survey({ re, im, rows, rowStep, columnStep }: NumberArray, columns: number[]) {
  let [least, most, isWhole] = [Infinity, -Infinity, true];
  for (const part of im ? [re, im] : [re])
    for (let row = 0; row < rows && row * rowStep < part.length; row++)
      for (const column of columns) {
        const value = part[row * rowStep + column * columnStep];
        if (value < least) least = value;
        if (value > most) most = value;
        if (value % 1) isWhole = false;
      }
  return { least, most, isWhole };
}

/** A cut-off file may announce far more than it has. */
const columnsFrom = ({ re, columns, columnStep }: NumberArray, skip: number, drop: number) =>
  indices(Math.max(0, Math.min(columns - drop, Math.ceil(re.length / columnStep)) - skip)).map(
    (n) => skip + n,
  );

function fromOctets(array: NumberArray, settled: ReadOptions, leastSkip: number): Shown | undefined {
  const best = likeliestWords(array, settled, leastSkip);
  const isHex = array.container === 'hex';
  if (!best || !(isHex || settled.values || best.isLikely)) return undefined;
  const { values, skip } = best.words;
  if (!isHex) return { sure: {}, likely: best.words };
  const perTap = columnsPerTap(best.words);
  const all = (array.columns - skip) / perTap;
  const taps =
    array.lineOctets && (ACCUMULATOR_TAPS.find((one) => all % one === 0) ?? array.lineOctets / perTap);
  return {
    sure: { ...(best.isLikely && { values }), ...(skip <= 1 && { skip }) },
    likely: { ...best.words, ...(taps && { taps: Number.isInteger(taps) && taps >= MIN_TAPS ? taps : all }) },
  };
}

/** I and Q rise and fall together, so two halves have the same outline. */
function seemsHalves(array: NumberArray, skip: number, width: number): boolean {
  const { rows, rowStep, columnStep } = asRows(array);
  const outline = new Float32Array(2 * MIN_TAPS);
  for (let row = 0; row < Math.min(rows, 16); row++)
    for (let n = 0; n < width; n++)
      outline[Math.floor((n * outline.length) / width)] +=
        array.re[row * rowStep + (skip + n) * columnStep] ** 2 || 0;
  const mean = total(outline) / outline.length;
  const swing = outline.map((power) => power - mean);
  const spread = total(swing.map((power) => power ** 2));
  const alike = total(swing.map((power, n) => power * swing[(n + MIN_TAPS) % swing.length]));
  return spread > outline.length * mean ** 2 && alike > spread / 2;
}

function seemsRf(array: NumberArray, settled: ReadOptions, skip: number): boolean {
  const layouts = settled.layout ? [settled.layout] : (['rows', 'columns'] as const);
  return layouts.some(
    (layout) =>
      unlessRefused(() => bandOfSeries(seriesOf('', array, { ...settled, layout, skip, values: 'real' }), 8))
        ?.isBandPass,
  );
}

/** The columns that hold phases, under one of the polar readings. */
function phaseColumns({ text }: NumberArray, columns: number[], { values }: ReadOptions): number[] {
  const isFirst = isPhase(text?.head?.[columns[0]] ?? '');
  return columns.filter(
    (_, n) => (values === 'polar-halves' ? 2 * n >= columns.length : n % 2 === 1) !== isFirst,
  );
}

function fromPhases(array: NumberArray, columns: number[], values: ReadOptions['values']): Shown {
  const phases = phaseColumns(array, columns, { values });
  const { least, most } = survey(array, phases);
  const phase = phaseUnitOf(
    array.text?.head?.[phases[0]] ?? '',
    Math.max(-least, most),
    runOf(array, phases),
  );
  return { sure: { phase }, likely: { values, phase } };
}

/** No magnitude is negative, and phases fill a turn. */
function polarKindOf(array: NumberArray, columns: number[]) {
  const head = { ...array, rows: Math.min(array.rows, LOOKED_AT) };
  return (['polar', 'polar-halves'] as const).find((values) => {
    const phases = new Set(phaseColumns(array, columns, { values }));
    const { least, most } = survey(head, [...phases]);
    const fillsTurn = [2 * Math.PI, 360].some(
      (turn) => most - least > 0.9 * turn && most - least < 1.001 * turn,
    );
    return (
      fillsTurn &&
      least < 0 &&
      survey(
        head,
        columns.filter((n) => !phases.has(n)),
      ).least >= 0
    );
  });
}

/** `isOneATap` says that an axis has a range for each number. */
export function likelyValues(
  array: NumberArray,
  settled: ReadOptions,
  skip: number,
  isOneATap = false,
): Shown {
  const shown = valuesIn(array, settled, skip, isOneATap);
  const open = Object.entries(shown.sure).filter(([key]) => !(key in settled));
  return { sure: Object.fromEntries(open), likely: { skip, ...shown.likely } };
}

function valuesIn(array: NumberArray, settled: ReadOptions, skip: number, isOneATap: boolean): Shown {
  const { drop = 0, sampleBits } = settled;
  const columns = array.columns === 1 ? [0] : columnsFrom(array, skip, drop);
  const width = array.columns === 1 ? array.rows : array.columns - skip - drop;
  const { least, most, isWhole } = survey(array, columns);
  const mayBeOctets = settled.values
    ? isOctets(settled.values)
    : isWhole && least === 0 && most === 255 && width >= 32;
  const isHex = array.container === 'hex' && !settled.values;
  const octets = mayBeOctets || isHex ? fromOctets(array, settled, isHex ? 0 : skip) : undefined;
  if (octets) return octets;
  const polar = settled.values ?? (width % 2 ? undefined : polarKindOf(array, columns));
  if (isPolar(polar)) return fromPhases(array, columns, polar);

  const mayHaveLostSign = isWhole && least >= 0 && settled.values !== 'db' && !sampleBits;
  const mayWrap = mayHaveLostSign && most >= 2 ** 15 && most < 2 ** 16;
  const wrappedBits = [16, 18, 24, 32].find(
    (bits) =>
      mayHaveLostSign &&
      most > 0.9918 * 2 ** bits &&
      most < 2 ** bits &&
      (bits === 16 || least < 2 ** bits / 100),
  );
  const wrap: ReadOptions = mayWrap
    ? { sign: wrappedBits ? 'signed' : 'unsigned' }
    : wrappedBits && settled.values !== 'magnitude'
      ? { sampleBits: wrappedBits }
      : {};
  // A carrier swings both ways, so its sign shows. Without a counter before it, it starts in the first column.
  const ofRf = { ...(mayWrap && wrap), ...(!skip && { skip }) };
  if (settled.values) return { sure: settled.values === 'rf' ? ofRf : {}, likely: wrap };
  if (!wrappedBits && seemsRf(array, settled, skip))
    return { sure: isOneATap ? { values: 'rf', ...ofRf } : {}, likely: { values: 'rf', ...wrap } };
  // No radio has the band that would take I and Q so close together.
  if ((settled.tapNs ?? Infinity) < RF_TAP_NS && least < 0 && most > 0 && width < RF_SHOWS_IN)
    return { sure: {}, likely: { values: 'rf' } };
  const paired =
    array.rows === 2 && array.columns > 2 * MIN_TAPS && !array.known
      ? 'row-pairs'
      : width % 2 || isOneATap
        ? 'real'
        : width >= 4 * MIN_TAPS && seemsHalves(array, skip, Math.min(width, array.re.length))
          ? 'halves'
          : 'pairs';
  const values = least >= 0 && !wrappedBits && !sampleBits ? 'magnitude' : most <= 0 ? 'db' : paired;
  return { sure: {}, likely: { values, ...wrap } };
}

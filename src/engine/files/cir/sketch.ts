import { isInputError } from '../../core/input-error';
import { indices } from '../../core/collections';
import { powerOf } from '../../dsp/complex';
import { indexOfMax } from '../../dsp/statistics';
import { TAP_NS } from '../../uwb/units';
import type { NumberArray } from '../arrays/array';
import { CHOICES, type ReadOptions, type Sketch } from '../options';
import { atBaseband } from './rf';
import { isOctets, seriesOf } from './series';
import { likeliestWords } from './words';

const POINTS = 240;

/** So many CIRs are tried, in case the first have holes. */
const TRIED = 8;

function sketchOf(name: string, array: NumberArray, options: ReadOptions, read: ReadOptions): Sketch {
  const all = { ...options, ...read };
  try {
    const stored = seriesOf(name, array, all);
    const series =
      all.values === 'rf' ? atBaseband(name, stored, { ...all, tapNs: all.tapNs ?? TAP_NS }).series : stored;
    const cir = indices(Math.min(series.count, TRIED)).map(series.cirAt).find(Boolean);
    if (!cir)
      return { read, problem: 'Read like that, the first CIRs have values that are missing or no numbers.' };
    const power = powerOf(cir);
    const peakTap = indexOfMax(power);
    const step = Math.ceil(power.length / POINTS);
    const levels = indices(Math.ceil(power.length / step)).map(
      (n) => Math.sqrt(Math.max(...power.subarray(n * step, (n + 1) * step)) / power[peakTap]) || 0,
    );
    return { read, cir: { count: series.count, taps: series.taps, peakTap, levels } };
  } catch (thrown) {
    if (!isInputError(thrown)) throw thrown;
    return { read, problem: thrown.message };
  }
}

/** The first CIR as some options read it, and then as each other layout and kind of values would, where one can. */
export function sketchesOf(name: string, array: NumberArray, given: ReadOptions): Sketch[] {
  const options: ReadOptions = {
    layout: array.known?.layout,
    ...given,
    ...(array.im && { values: 'complex' }),
  };
  const kinds = (Object.keys(CHOICES.values) as NonNullable<ReadOptions['values']>[]).filter(
    (values) => values !== options.values && (array.container !== 'hex' || isOctets(values)),
  );
  const sizes = isOctets(options.values) ? [16, 24, 32].filter((bits) => bits !== options.sampleBits) : [];
  const wordsFor = (own: ReadOptions) => likeliestWords(array, { drop: options.drop, ...own })?.words ?? own;
  const others: ReadOptions[] = [
    ...(array.known?.layout ? [] : [{ layout: options.layout === 'rows' ? 'columns' : 'rows' } as const]),
    ...kinds.map((values) =>
      isOctets(values) && !isOctets(options.values) ? wordsFor({ values }) : { values },
    ),
    ...sizes.map((sampleBits) => wordsFor({ values: options.values, sampleBits })),
  ];
  return [
    sketchOf(name, array, options, {}),
    ...others.map((read) => sketchOf(name, array, options, read)).filter(({ cir }) => cir),
  ];
}

import { error, info, warning, type Finding } from '../../core/finding';
import { InputError } from '../../core/input-error';
import { count } from '../../core/words';
import { TAP_NS } from '../../uwb/units';
import type { NumberArray } from '../arrays/array';
import { idleFlags } from '../idle-flags';
import { MAX_LOG_FRAMES, refuseIfTooMany } from '../limits';
import { CHOICES, flagsOf, type ReadOptions } from '../options';
import { ASSUMED } from '../sources';
import { radarFacts, timingOf, type Fact, type Named } from './beside';
import { labelsAt, labelsOf } from './labels';
import { measuredAs, type CirFrame, type CirLog } from './log';
import { atBaseband, suggestRf } from './rf';
import { isOctets, isPolar, seriesOf } from './series';
import { likeliestWords } from './words';

const FULL_SCALE = 2 ** 15 - 1;

/** A report holds 16-bit integers. It returns the factor that was needed to get there. */
function scaleToIntegers(frames: CirFrame[]): number {
  const parts = frames.flatMap(({ cir }) => [cir.re, cir.im]);
  let [peak, isWhole] = [0, true];
  for (const part of parts)
    for (let n = 0; n < part.length; n++) {
      peak = Math.max(peak, Math.abs(part[n]));
      isWhole &&= Number.isInteger(part[n]);
    }
  if (peak <= FULL_SCALE + 1 && isWhole) return 1;
  for (const part of parts) for (let n = 0; n < part.length; n++) part[n] = (part[n] / peak) * FULL_SCALE;
  return FULL_SCALE / peak;
}

function firstHole({ re, columns, text }: NumberArray, skip: number): string {
  for (let at = 0; text && at < re.length; at++)
    if (at % columns >= skip && !Number.isFinite(re[at]))
      return `, first on line ${text.lines[Math.floor(at / columns)]} in column ${(at % columns) + 1}`;
  return '';
}

/** What stands beside an array in its file. */
export interface Beside {
  named: Named[];
  /** What that says of its taps. */
  facts: Fact[];
}

/** The CIRs under a reading, and what the file says of them. */
export function describedSeries(name: string, array: NumberArray, options: ReadOptions, beside: Beside) {
  const stored = seriesOf(name, array, options);
  refuseIfTooMany(name, stored.count, MAX_LOG_FRAMES, 'CIR');
  const { labels, firstPaths } = labelsOf(array, beside.named, stored, options);
  const all = [...beside.facts, ...radarFacts(beside.named, labels, options, Boolean(firstPaths))];
  const facts = all.filter((fact) => fact === all.find(({ key }) => key === fact.key));
  const own: ReadOptions = Object.fromEntries(facts.map(({ key, value }) => [key, value]));
  return { stored, labels, firstPaths, facts, own };
}

/** What is given stands before what the file says. */
function factNotes(facts: Fact[], options: ReadOptions): string[] {
  return facts.flatMap(({ key, value, note }) => {
    const given = options[key];
    if (given === undefined || (value !== undefined && Math.abs(given - value) <= 1e-3 * Math.abs(value)))
      return note;
    return value === undefined
      ? []
      : `${flagsOf({ [key]: given }).join(' ')} stands in for the file's own ${Number(value.toPrecision(6))}.`;
  });
}

/** Octets give numbers under any reading, so a wrong one shows only against a better. */
function betterWords(array: NumberArray, options: ReadOptions): Finding[] {
  const [used, best] = [options, { drop: options.drop }].map((given) => likeliestWords(array, given));
  if (!used || !best?.isLikely || used.bits < best.bits + 0.25) return [];
  const message = `The octets look far more like a CIR with ${flagsOf(best.words).join(' ')}.`;
  return [
    warning('file', message, ASSUMED.cirDumps, { label: 'Read it that way', patch: {}, read: best.words }),
  ];
}

function idleAmong(array: NumberArray, options: ReadOptions): Finding[] {
  const { values, sampleBits } = options;
  const isUnsigned = values === 'db' || isPolar(values);
  return [
    ...idleFlags(
      options,
      isPolar(values) || array.isPolar ? [] : ['phase'],
      'the values have no phases in them',
    ),
    ...idleFlags(
      options,
      isUnsigned || values === 'magnitude' ? ['sampleBits'] : [],
      'magnitudes are no signed words',
    ),
    ...idleFlags(
      options,
      values === 'db' || sampleBits ? ['sign'] : [],
      'the values are read in another way',
    ),
  ];
}

export function readCirTable(name: string, array: NumberArray, options: ReadOptions, beside: Beside): CirLog {
  const { values = 'complex', skip = 0, sign, sampleBits, tapNs = TAP_NS } = options;
  const { stored, labels, firstPaths, facts, own } = describedSeries(
    name,
    array,
    { ...options, values },
    beside,
  );
  const measured = { ...own, ...options, tapNs };
  const rf = values === 'rf' ? atBaseband(name, stored, measured) : undefined;
  const [series, step] = [rf?.series ?? stored, rf?.step ?? 1];
  const { taps, spareTaps } = stored;
  const frames: CirFrame[] = [];
  const damaged: number[] = [];
  for (let n = 0; n < series.count; n++) {
    const [cir, row, firstPath] = [series.cirAt(n), series.rowOf(n), firstPaths?.taps?.[n] ?? null];
    const line = (array.text ?? array).lines?.[row] ?? row + 1;
    if (cir)
      frames.push({
        cir,
        line,
        reportedFirstPathTap: firstPath && firstPath / step,
        labels: labelsAt(labels, n),
      });
    else damaged.push(n);
  }
  if (!frames.length)
    throw new InputError(
      `Read like that, every CIR of ${name} has a value that is missing or no number${firstHole(array, skip)}. ${array.findings.find(({ severity }) => severity !== 'info')?.message ?? 'Check how many columns are metadata.'}`,
    );

  const scale = scaleToIntegers(frames);
  const skipped = isOctets(values) ? count(skip, 'octet') : `${count(skip, 'column')} of metadata`;
  const notes = [
    `It is read as ${count(frames.length, 'CIR')} of ${count(taps, 'tap')}, ${tapNs} ns apart. ${CHOICES.values[values]}${skip ? `, after ${skipped}` : ''}.`,
    options.drop && `The last ${count(options.drop, 'column')} ${options.drop > 1 ? 'are' : 'is'} left out.`,
    sign === 'signed' && !sampleBits && 'Values from 32768 up are read as negative 16-bit numbers.',
    sampleBits && !isPolar(values) && series.hasPhase && `I and Q are signed words of ${sampleBits} bits.`,
    isPolar(values) && `The phases are read in ${options.phase ?? 'radians'}; --phase sets the unit.`,
    scale !== 1 &&
      `The values are multiplied by ${Number(scale.toPrecision(4))}, to fill the 16 bits of a report.`,
    Math.abs(tapNs / TAP_NS - 1) > 0.01 &&
      `A CIR report has taps of ${TAP_NS.toFixed(4)} ns. The CIR lab lays its window over the file's own taps, and the room resamples them.`,
  ];
  const faults = [
    damaged.length > 0 &&
      `Left out for a value that is missing or no number: ${count(damaged.length, 'CIR')}, first CIR ${damaged[0]}, counted from 0.`,
    spareTaps > 0 && `The last ${count(spareTaps, 'tap')} do not fill a CIR of ${taps}, and are left out.`,
  ];
  const findings: Finding[] = [
    ...array.findings,
    ...faults.flatMap((message) => (message ? error('file', message, ASSUMED.damage) : [])),
    ...(isOctets(values) ? betterWords(array, options) : []),
    ...idleAmong(array, options),
    ...notes.flatMap((message) => (message ? info('file', message, ASSUMED.cirTables) : [])),
    ...[...factNotes(facts, options), ...(firstPaths ? [firstPaths.note] : [])].map((message) =>
      info('file', message, ASSUMED.cirSettings),
    ),
    ...(rf?.findings ?? (values === 'real' ? suggestRf(stored, tapNs) : [])),
  ];
  const timing = timingOf(labels);
  const isDamaged = new Set(damaged);
  const log: CirLog = {
    kind: 'cir-log',
    isPeriodic: false,
    firstRangeM: null,
    name,
    tapCount: series.taps,
    tapNs: tapNs * step,
    hasPhase: series.hasPhase || Boolean(rf),
    intervalS: timing?.value ? 1 / timing.value : null,
    timesS: timing?.timesS?.filter((_, n) => !isDamaged.has(n)),
    carrierMhz: null,
    frames,
    findings,
  };
  return measuredAs(log, { ...measured, ...(rf && { carrierHz: rf.carrierHz }) });
}

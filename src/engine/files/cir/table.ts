import { error, info, type Finding } from '../../core/finding';
import { InputError } from '../../core/input-error';
import { count } from '../../core/words';
import { TAP_NS } from '../../uwb/units';
import type { NumberArray } from '../arrays/array';
import { MAX_LOG_FRAMES, refuseIfTooMany } from '../limits';
import { CHOICES, type ReadOptions } from '../options';
import { ASSUMED } from '../sources';
import { measuredAs, type CirFrame, type CirLog } from './log';
import { atBaseband, suggestRf } from './rf';
import { seriesOf } from './series';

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

export function readCirTable(name: string, array: NumberArray, options: ReadOptions): CirLog {
  const { values = 'complex', skip = 0, sign, tapNs = TAP_NS } = options;
  const stored = seriesOf(name, array, { ...options, values });
  refuseIfTooMany(name, stored.count, MAX_LOG_FRAMES, 'CIR');
  const rf = values === 'rf' ? atBaseband(name, stored, { ...options, tapNs }) : undefined;
  const series = rf?.series ?? stored;
  const { taps, spareTaps } = stored;
  const frames: CirFrame[] = [];
  const damaged: number[] = [];
  for (let n = 0; n < series.count; n++) {
    const [cir, row] = [series.cirAt(n), series.rowOf(n)];
    if (cir) frames.push({ cir, line: array.text?.lines[row] ?? row + 1, reportedFirstPathTap: null });
    else damaged.push(n);
  }
  if (!frames.length)
    throw new InputError(
      `Read like that, every CIR of ${name} has a value that is missing or no number${firstHole(array, skip)}. ${array.findings.find(({ severity }) => severity !== 'info')?.message ?? 'Check how many columns are metadata.'}`,
    );

  const scale = scaleToIntegers(frames);
  const notes = [
    `It is read as ${count(frames.length, 'CIR')} of ${count(taps, 'tap')}, ${tapNs} ns apart. ${CHOICES.values[values]}${skip ? `, after ${count(skip, 'column')} of metadata` : ''}.`,
    options.drop && `The last ${count(options.drop, 'column')} ${options.drop > 1 ? 'are' : 'is'} left out.`,
    sign === 'signed' && 'Values from 32768 up are read as negative 16-bit numbers.',
    scale !== 1 &&
      `The values are multiplied by ${Number(scale.toPrecision(4))}, to fill the 16 bits of a report.`,
    Math.abs(tapNs / TAP_NS - 1) > 0.01 &&
      `A CIR report has taps of ${TAP_NS.toFixed(4)} ns. The window is laid over the file's own taps.`,
  ];
  const faults = [
    damaged.length > 0 &&
      `Left out for a value that is missing or no number: ${count(damaged.length, 'CIR')}, first CIR ${damaged[0]}, counted from 0.`,
    spareTaps > 0 && `The last ${count(spareTaps, 'tap')} do not fill a CIR of ${taps}, and are left out.`,
  ];
  const findings: Finding[] = [
    ...array.findings,
    ...faults.flatMap((message) => (message ? error('file', message, ASSUMED.damage) : [])),
    ...notes.flatMap((message) => (message ? info('file', message, ASSUMED.cirTables) : [])),
    ...(rf?.findings ?? (values === 'real' ? suggestRf(stored, tapNs) : [])),
  ];
  const log: CirLog = {
    kind: 'cir-log',
    isPeriodic: false,
    firstRangeM: null,
    name,
    tapCount: series.taps,
    tapNs: tapNs * (rf?.step ?? 1),
    hasPhase: series.hasPhase || Boolean(rf),
    intervalS: null,
    carrierMhz: null,
    frames,
    findings,
  };
  return measuredAs(log, { ...options, ...(rf && { carrierHz: rf.carrierHz }) });
}

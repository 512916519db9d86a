import { indices } from '../../core/collections';
import type { NumberArray } from '../arrays/array';
import type { ReadOptions } from '../options';

const wordIn = (words: string) => (name: string) =>
  new RegExp(`(^|[^a-z])(${words})($|[^a-z])`, 'i').test(name.replace(/(?<=[a-z]{2})(?=[A-Z])/g, ' '));

const hasPhaseWord = wordIn('phases?|pha?|phi|ang|angle|arg');
export const isDb = wordIn('dbm?');
export const isPhase = (name: string) => hasPhaseWord(name) && !/in.?phase/i.test(name);
export const isMagnitude = (name: string) =>
  isDb(name) || wordIn('mags?|magnitudes?|abs|ampl?|amplitudes?')(name);

/** The columns of a header that are magnitudes and phases, in turn or as two blocks. */
export function polarColumns(head: string[]) {
  const phases = indices(head.length).filter((n) => isPhase(head[n]));
  const [first, last] = [phases[0], phases[phases.length - 1]];
  const isHalves = phases.length > 1 && last - first + 1 === phases.length;
  if (!phases.length || (!isHalves && last - first !== 2 * (phases.length - 1))) return undefined;
  const reach = isHalves ? phases.length : 1;
  const toMagnitude = [-reach, reach].find((step) => phases.every((n) => isMagnitude(head[n + step] ?? '')));
  if (!toMagnitude) return undefined;
  const isInDb = isDb(head[first + toMagnitude]);
  const values: ReadOptions['values'] = isHalves ? 'polar-halves' : isInDb ? 'polar-db' : 'polar';
  return isHalves && isInDb
    ? undefined
    : { first: first + Math.min(0, toMagnitude), last: last + Math.max(0, toMagnitude), values };
}

/** By the name of some phases, or else by their size. `run` has those of neighbouring taps. */
export function phaseUnitOf(name: string, largest: number, run: number[]): NonNullable<ReadOptions['phase']> {
  if (/deg|°|rad/i.test(name)) return /rad/i.test(name) ? 'radians' : 'degrees';
  const isUnwrapped =
    Math.max(...run) - Math.min(...run) > 2 * Math.PI &&
    run.every((phase, n) => !n || Math.abs(phase - run[n - 1]) < Math.PI + 0.01);
  return largest < 2 * Math.PI + 0.01 || isUnwrapped ? 'radians' : 'degrees';
}

/** The first phases of a matrix, along its longer side. */
export function runOf({ re, rows, rowStep, columnStep }: NumberArray, columns: number[]): number[] {
  const run = indices(Math.min(Math.max(rows, columns.length), 256));
  return run.map(
    (n) => re[columns.length > rows ? columns[n] * columnStep : n * rowStep + columns[0] * columnStep],
  );
}

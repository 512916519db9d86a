import { warning, type Finding } from '../core/finding';
import { flagsOf, givenOf, type ReadOptions } from './options';
import { ASSUMED } from './sources';

/** Warns of those of some options that are given. `why` completes "since". */
export function idleFlags(
  options: ReadOptions,
  keys: readonly (keyof ReadOptions)[],
  why: string,
): Finding[] {
  const flags = flagsOf(givenOf(options, keys)).join(' ');
  return flags ? [warning('file', `${flags} has no effect, since ${why}.`, ASSUMED.recordings)] : [];
}

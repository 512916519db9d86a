import { settingsOf } from '../core/config';
import type { Lab } from '../core/lab';
import type { Config } from '../core/param';
import { flagsOf, type ReadOptions } from './options';

/** For a POSIX shell. */
export const quoteWord = (word: string) =>
  /^[\w.,:/=+@%-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** The call of `ppdu` that runs a lab with this config. */
export function commandLine(lab: Lab, config: Config, file?: { name: string; options: ReadOptions }): string {
  const settings = settingsOf(lab.config, config).flatMap((setting) => ['--set', setting.join('=')]);
  const input = file ? ['--file', file.name, ...flagsOf(file.options)] : [];
  return ['ppdu', 'run', lab.id, ...settings, ...input].map(quoteWord).join(' ');
}

import { isRecord } from '../core/collections';
import { parseConfig } from '../core/config';
import { InputError, quote } from '../core/input-error';
import type { Config } from '../core/param';
import { labById } from '../labs';

/** Of links and saved files. The labs' defaults are part of it, since both may leave keys out. */
export const FORMAT_VERSION = 1;

export interface SavedConfig {
  kind: 'config';
  lab: string;
  config: Config;
}

export function checkVersion(version: unknown): void {
  if (version === FORMAT_VERSION) return;
  const hint =
    typeof version === 'number' && version > FORMAT_VERSION ? ' Open it with a newer release.' : '';
  throw new InputError(
    `The format version is ${quote(version)}; this release reads version ${FORMAT_VERSION}.${hint}`,
  );
}

export const writeSavedConfig = (lab: string, config: Config) =>
  `${JSON.stringify({ app: 'ppdu-explorer', v: FORMAT_VERSION, lab, config }, null, 2)}\n`;

/** Whether JSON names its lab, as saved files and the output of `ppdu run` do. */
export const namesLab = (json: unknown): json is Record<string, unknown> =>
  isRecord(json) && 'lab' in json && 'config' in json;

export function readSavedConfig(json: Record<string, unknown>): SavedConfig {
  checkVersion(json.v ?? FORMAT_VERSION);
  const lab = labById(json.lab);
  return { kind: 'config', lab: lab.id, config: parseConfig(lab.config, json.config) };
}

import { isRecord } from '../core/collections';
import { parseConfig } from '../core/config';
import type { Config } from '../core/param';
import { labById } from '../labs';
import { checkVersion, FORMAT_VERSION } from './version';

export interface SavedConfig {
  kind: 'config';
  lab: string;
  config: Config;
}

/** Whether JSON names its lab, as saved files and the output of `ppdu run` do. */
export const namesLab = (json: unknown): json is Record<string, unknown> =>
  isRecord(json) && 'lab' in json && 'config' in json;

export function readSavedConfig(json: Record<string, unknown>): SavedConfig {
  checkVersion(json.v ?? FORMAT_VERSION);
  const lab = labById(json.lab);
  return { kind: 'config', lab: lab.id, config: parseConfig(lab.config, json.config) };
}

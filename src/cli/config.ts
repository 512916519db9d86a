import { getAt, setAt } from '../engine/core/collections';
import { parseConfig, readSetting } from '../engine/core/config';
import { InputError, quote } from '../engine/core/input-error';
import type { Lab } from '../engine/core/lab';
import type { Config } from '../engine/core/param';
import { count } from '../engine/core/words';
import { namesLab, readSavedConfig } from '../engine/files/saved-config';

function applySetting(lab: Lab, config: Config, setting: string): Config {
  const [, path, text] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
  if (!path) throw new InputError(`--set takes key=value, not ${quote(setting)}.`);
  const value = readSetting(lab.config, path, text);
  const [, listPath, position] = /^(.*?)\.(\d+)/.exec(path) ?? [];
  const entries = listPath && getAt(config, listPath);
  if (Array.isArray(entries) && Number(position) > entries.length) {
    throw new InputError(
      `${path} is past the end of ${listPath}, which has ${count(entries.length, 'item')}.`,
    );
  }
  return parseConfig(lab.config, setAt(config, path, value));
}

/** A lab's config from JSON, which may be a saved file, with each `key=value` applied in turn. */
export function buildConfig(lab: Lab, json: unknown, settings: string[]): Config {
  const saved = namesLab(json)
    ? readSavedConfig(json)
    : { lab: lab.id, config: parseConfig(lab.config, json) };
  if (saved.lab !== lab.id) throw new InputError(`The file is a config of ${saved.lab}, not of ${lab.id}.`);
  return settings.reduce((config, setting) => applySetting(lab, config, setting), saved.config);
}

import { isRecord } from '../core/collections';
import { InputError, messageOf, quote } from '../core/input-error';
import { count } from '../core/words';
import { MAX_NAMED_CONFIGS, MAX_NAME_CHARACTERS } from './limits';
import { namesLab, readSavedConfig, type SavedConfig } from './saved-config';
import { checkVersion } from './version';

export type NamedConfig = Omit<SavedConfig, 'kind'> & { name: string };

/** The named configs that a browser exported. */
export interface Library {
  kind: 'library';
  configs: NamedConfig[];
  /** Why the others cannot be read. */
  problems: string[];
}

export const isLibrary = (json: unknown): json is { v: unknown; configs: unknown[] } =>
  isRecord(json) && json.app === 'ppdu-explorer' && Array.isArray(json.configs);

export function readLibrary({ v, configs: entries }: { v: unknown; configs: unknown[] }): Library {
  checkVersion(v);
  if (entries.length > MAX_NAMED_CONFIGS)
    throw new InputError(`It has more than the limit of ${count(MAX_NAMED_CONFIGS, 'config')}.`);
  const library: Library = { kind: 'library', configs: [], problems: [] };
  entries.forEach((entry, n) => {
    const name =
      (isRecord(entry) &&
        typeof entry.name === 'string' &&
        entry.name.trim().slice(0, MAX_NAME_CHARACTERS)) ||
      `Config ${n + 1}`;
    try {
      if (!namesLab(entry)) throw new InputError('It has no lab and config.');
      const { lab, config } = readSavedConfig(entry);
      library.configs.push({ name, lab, config });
    } catch (thrown) {
      library.problems.push(`${quote(name)}: ${messageOf(thrown)}`);
    }
  });
  return library;
}

import { InputError } from '../core/input-error';
import type { OpenedFile } from '../core/lab';
import { isCirLog, readCirLog } from './cir-log';
import { parseJson } from './json';
import { refuseIfTooLarge } from './limits';
import { namesLab, readSavedConfig, type SavedConfig } from './saved-config';
import { textOf } from './text';

/** JSON that does not say which lab it is for. */
export interface BareConfig {
  kind: 'bare-config';
  config: unknown;
}

/** Recognises a file by what it holds, whatever its name. */
export function openFile(name: string, bytes: Uint8Array): OpenedFile | SavedConfig | BareConfig {
  refuseIfTooLarge(name, bytes.length);
  const text = textOf(bytes);
  if (!text.trim()) throw new InputError(`${name} is empty.`);
  if (text.trimStart().startsWith('{')) {
    const json = parseJson(name, text);
    return namesLab(json) ? readSavedConfig(json) : { kind: 'bare-config', config: json };
  }
  if (isCirLog(text)) return readCirLog(name, text);
  throw new InputError(
    `${name} is neither a config (a JSON object) nor a DecaRanging log (with "Accum Len" lines). A pulse is imported in the pulse lab.`,
  );
}

import { InputError, quote } from '../core/input-error';
import type { Config } from '../core/param';

/** Of links and saved files. The labs' defaults are part of it, since both may leave keys out. */
export const FORMAT_VERSION = 1;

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

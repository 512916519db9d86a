import { InputError } from '../core/input-error';

const MAX_FILE_MIB = { text: 128, binary: 512 };
export const MAX_CONFIG_CHARACTERS = 2 ** 20;
export const MAX_SAMPLE_CHARACTERS = 200_000;
export const MAX_LOG_FRAMES = 20_000;
export const MAX_LOG_TAPS = 8192;

/** For callers to ask before they read a file. */
export function refuseIfTooLarge(name: string, bytes: number, kind: keyof typeof MAX_FILE_MIB): void {
  if (bytes > MAX_FILE_MIB[kind] * 2 ** 20)
    throw new InputError(
      `${name} is larger than the limit of ${MAX_FILE_MIB[kind]} MiB${kind === 'text' ? ' for text' : ''}.`,
    );
}

import { parseTar } from 'nanotar';
import { InputError } from '../core/input-error';
import { count } from '../core/words';
import { paddedTo, startsWith } from './bytes';
import { MAX_VARIABLES } from './limits';
import { textOf } from './text';

const BLOCK = 512;

export const isTar = (head: Uint8Array) => startsWith(head.subarray(257), 'ustar');

/**
 * The library wants a sound archive. This gives it the entries before any damage, and the one that is cut off with
 * the size that is left of it.
 */
function mend(name: string, bytes: Uint8Array) {
  const mended = new Uint8Array(paddedTo(bytes.length, BLOCK) + BLOCK);
  mended.set(bytes);
  for (let start = 0, entries = 1; bytes[start]; entries++) {
    if (entries > MAX_VARIABLES)
      throw new InputError(`${name} has more than the limit of ${count(MAX_VARIABLES, 'file')}.`);
    const digits = textOf(bytes.subarray(start + 124, start + 136)).trim();
    const left = bytes.length - start - BLOCK;
    if (left < 0 || !/^[0-7]+$/.test(digits)) return { mended: mended.fill(0, start), damagedAt: start };
    if (parseInt(digits, 8) > left) {
      mended.set(
        Array.from(`${left.toString(8).padStart(11, '0')}\0`, (digit) => digit.charCodeAt(0)),
        start + 124,
      );
      return { mended, damagedAt: bytes.length };
    }
    start += BLOCK + paddedTo(parseInt(digits, 8), BLOCK);
  }
  return { mended };
}

/** The files by path, without the hidden twins that macOS adds. */
export function untar(name: string, bytes: Uint8Array) {
  const { mended, damagedAt } = mend(name, bytes);
  try {
    const files = parseTar(mended).filter((file) => file.type === 'file' && !/(^|\/)\._/.test(file.name));
    const contentOf = (file: object) => (file as { data?: Uint8Array }).data ?? new Uint8Array();
    return { files: Object.fromEntries(files.map((file) => [file.name, contentOf(file)])), damagedAt };
  } catch {
    throw new InputError(`${name} is a tar archive that is damaged.`);
  }
}

import CRC32 from 'crc-32';
import { Gunzip, unzipSync, Unzlib } from 'fflate';
import { error, type Finding } from '../core/finding';
import { InputError, isInputError, messageOf } from '../core/input-error';
import { count } from '../core/words';
import {
  readRange,
  sourceOfPieces,
  startsWith,
  viewOf,
  Window,
  type ByteSource,
  type OnProgress,
} from './bytes';
import { MAX_FILE_MIB, MAX_VARIABLES, refuseIfTooLarge } from './limits';
import { ASSUMED } from './sources';

/** Deflate expands at most 1032 times, so one step stays small, and little is lost before damage. */
const STEP_BYTES = 2 ** 14;

const LIMIT_BYTES = MAX_FILE_MIB.inflated * 2 ** 20;

export const isGzip = (head: Uint8Array) => startsWith(head, '\x1f\x8b\x08');
export const isZip = (head: Uint8Array) => startsWith(head, 'PK\x03\x04');

/** Inflates as far as the data is sound. `check` is told how much has gone in and come out, and may refuse. */
function inflate(
  stream: Gunzip | Unzlib,
  source: ByteSource,
  check: (read: number, inflated: number) => void,
  onProgress?: OnProgress,
) {
  const pieces: Uint8Array[] = [];
  let [read, inflated] = [0, 0];
  stream.ondata = (piece) => {
    inflated += piece.length;
    check(read, inflated);
    if (piece.length) pieces.push(piece);
  };
  const window = new Window(source, 64 * STEP_BYTES, undefined, onProgress);
  try {
    while (read < source.size) {
      const length = Math.min(STEP_BYTES, source.size - read);
      const at = window.seek(read, length);
      read += length;
      stream.push(window.bytes.slice(at, at + length));
    }
    stream.push(new Uint8Array(), true);
    return { pieces };
  } catch (thrown) {
    if (isInputError(thrown)) throw thrown;
    return {
      pieces,
      damage: read < source.size ? `is damaged before byte ${read}` : 'is cut short or damaged at its end',
    };
  }
}

export function gunzip(name: string, file: ByteSource, onProgress?: OnProgress) {
  const trailer = file.size < 18 ? undefined : viewOf(readRange(file, file.size - 8, 8));
  const claimed = trailer?.getUint32(4, true) ?? 0;
  // The trailer of a cut-off file is noise, so it is believed only if the ratio so far bears it out.
  const check = (read: number, inflated: number) => {
    const projected = inflated > 2 ** 23 ? (inflated * file.size) / read : 0;
    const isBorneOut = projected > LIMIT_BYTES * (claimed > LIMIT_BYTES ? 1 : 4);
    refuseIfTooLarge(name, isBorneOut ? projected : inflated, 'inflated');
  };
  const stream = new Gunzip();
  let hasMembers = false;
  stream.onmember = () => (hasMembers = true);
  const { pieces, damage } = inflate(stream, file, check, onProgress);
  const source = sourceOfPieces(pieces);
  if (!source.size) throw new InputError(`${name} is a gzip file that ${damage ?? 'holds nothing'}.`);

  const isSound = () =>
    hasMembers || pieces.reduce((crc, piece) => CRC32.buf(piece, crc), 0) === trailer?.getInt32(0, true);
  const message = damage
    ? `The gzip stream ${damage}. The ${count(source.size, 'byte')} before that are read.`
    : !isSound() &&
      'The gzip stream is cut short or damaged: its checksum is wrong or missing, so what is shown may have errors.';
  const findings: Finding[] = message ? [error('file', message, ASSUMED.damage)] : [];
  return { source, findings };
}

/** `before` counts what the same file has already inflated to. */
export function unzlib(name: string, source: ByteSource, before: number) {
  const check = (_: number, inflated: number) => refuseIfTooLarge(name, before + inflated, 'inflated');
  const { pieces, damage } = inflate(new Unzlib(), source, check);
  return { source: sourceOfPieces(pieces), damage };
}

/** By path, without folders and the hidden twins that macOS adds. */
export function unzip(name: string, bytes: Uint8Array): Record<string, Uint8Array> {
  let [entries, size] = [0, 0];
  const isWanted = (path: string) => !/\/$|(^|\/)\._/.test(path);
  try {
    // The first pass only reads the directory.
    unzipSync(bytes, {
      filter({ originalSize }) {
        refuseIfTooLarge(name, (size += originalSize), 'inflated');
        if (++entries <= MAX_VARIABLES) return false;
        throw new InputError(`${name} has more than the limit of ${count(MAX_VARIABLES, 'file')}.`);
      },
    });
    return unzipSync(bytes, { filter: (file) => isWanted(file.name) });
  } catch (thrown) {
    if (isInputError(thrown)) throw thrown;
    throw new InputError(`${name} is a zip archive that is cut short or damaged (${messageOf(thrown)}).`);
  }
}

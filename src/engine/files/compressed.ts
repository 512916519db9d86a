import ADLER32 from 'adler-32';
import CRC32 from 'crc-32';
import { Gunzip, unzipSync, Unzlib } from 'fflate';
import { indices, sum } from '../core/collections';
import { error, type Finding } from '../core/finding';
import { InputError, isInputError, messageOf, quote } from '../core/input-error';
import { count, listed } from '../core/words';
import {
  readRange,
  sourceOf,
  sourceOfPieces,
  startsWith,
  viewOf,
  Window,
  type ByteSource,
  type OnProgress,
} from './bytes';
import { MAX_FILE_MIB, MAX_VARIABLES, refuseIfTooLarge, refuseIfTooMany } from './limits';
import { ASSUMED } from './sources';
import { isContent } from './tar';

/** Deflate expands at most 1032 times, so one step stays small, and little is lost before damage. */
const STEP_BYTES = 2 ** 14;

const LIMIT_BYTES = MAX_FILE_MIB.inflated * 2 ** 20;

export const isGzip = (head: Uint8Array) => startsWith(head, '\x1f\x8b\x08');
export const isZip = (head: Uint8Array) => startsWith(head, 'PK\x03\x04');

/** Inflates as far as the data is sound. `check` is told how much has gone in and come out, and may refuse. `sum` sees every piece. */
function inflate(
  stream: Gunzip | Unzlib,
  source: ByteSource,
  check: (read: number, inflated: number) => void,
  sum: (piece: Uint8Array) => void,
  onProgress?: OnProgress,
) {
  const pieces: Uint8Array[] = [];
  let [read, inflated] = [0, 0];
  stream.ondata = (piece) => {
    inflated += piece.length;
    check(read, inflated);
    sum(piece);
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
  // Each member ends in the checksum of its own data.
  let [crc, isSound] = [0, true];
  const endMember = (end: number) => {
    isSound &&= end >= 18 && viewOf(readRange(file, end - 8, 4)).getInt32(0, true) === crc;
    crc = 0;
  };
  stream.onmember = endMember;
  const { pieces, damage } = inflate(
    stream,
    file,
    check,
    (piece) => (crc = CRC32.buf(piece, crc)),
    onProgress,
  );
  endMember(file.size);
  const source = sourceOfPieces(pieces);
  if (!source.size) throw new InputError(`${name} is a gzip file that ${damage ?? 'holds nothing'}.`);

  const message = damage
    ? `The gzip stream ${damage}. The ${count(source.size, 'byte')} before that are read.`
    : !isSound &&
      'The gzip stream is cut short or damaged: its checksum is wrong or missing, so what is shown may have errors.';
  const findings: Finding[] = message ? [error('file', message, ASSUMED.damage)] : [];
  return { source, findings };
}

/** `before` counts what the same file has already inflated to. */
export function unzlib(name: string, source: ByteSource, before: number) {
  const check = (_: number, inflated: number) => refuseIfTooLarge(name, before + inflated, 'inflated');
  let adler = 1;
  const { pieces, damage } = inflate(
    new Unzlib(),
    source,
    check,
    (piece) => (adler = ADLER32.buf(piece, adler)),
  );
  const isSound =
    !damage && source.size > 4 && viewOf(readRange(source, source.size - 4, 4)).getInt32(0) === adler;
  return { source: sourceOfPieces(pieces), damage, isSound };
}

/** Those of the central directory, in its order. The library does not give them. */
function checksumsIn(zip: Uint8Array, entries: number): number[] {
  const view = viewOf(zip);
  let end = zip.length - 22;
  while (!startsWith(zip.subarray(end), 'PK\x05\x06')) end--;
  const isZip64 = end >= 20 && startsWith(zip.subarray(end - 20), 'PK\x06\x07');
  let at = view.getUint32(isZip64 ? view.getUint32(end - 12, true) + 48 : end + 16, true);
  return indices(entries).map(() => {
    const crc = view.getInt32(at + 16, true);
    at += 46 + sum([28, 30, 32].map((field) => view.getUint16(at + field, true)));
    return crc;
  });
}

/** The files by path. One whose checksum is wrong is among them, with an error. */
export function unzip(name: string, bytes: Uint8Array) {
  const paths: string[] = [];
  let size = 0;
  try {
    // The first pass only reads the directory.
    unzipSync(bytes, {
      filter(file) {
        refuseIfTooLarge(name, (size += file.originalSize), 'inflated');
        refuseIfTooMany(name, paths.push(file.name), MAX_VARIABLES, 'file');
        return false;
      },
    });
    const contents = Object.entries(unzipSync(bytes, { filter: (file) => isContent(file.name) }));
    const checksums = new Map(checksumsIn(bytes, paths.length).map((crc, n) => [paths[n], crc]));
    const wrong = contents.filter(([path, content]) => CRC32.buf(content) !== checksums.get(path));
    const message = `The zip archive is damaged: the checksum is wrong for ${listed(
      wrong.slice(0, 5).map(([path]) => quote(path)),
      'and',
    )}, so what is shown may have errors.`;
    return {
      files: new Map(contents.map(([path, content]) => [path, sourceOf(content)])),
      findings: wrong.length ? [error('file', message, ASSUMED.damage)] : [],
    };
  } catch (thrown) {
    if (isInputError(thrown)) throw thrown;
    throw new InputError(`${name} is a zip archive that is cut short or damaged (${messageOf(thrown)}).`);
  }
}

import { createTar } from 'nanotar';
import { latinOf, paddedTo, readRange, sliceOf, startsWith, type ByteSource } from './bytes';
import { MAX_VARIABLES, refuseIfTooMany } from './limits';
import { textOf } from './text';

// The tar libraries want a whole and sound archive in memory, while a recording in one may be cut off, or larger than that.

const BLOCK = 512;
const [SIZE, CHECKSUM, TYPE, MAGIC, PREFIX] = [124, 148, 156, 257, 345];
const MAX_NAME_BYTES = 2 ** 16;

/** Octal digits, or base 256 for a size from 8 GiB. */
function numberIn(field: Uint8Array): number {
  if (field[0] === 0x80) return field.subarray(1).reduce((number, byte) => 256 * number + byte, 0);
  return parseInt(/^ *([0-7]+)[ \0]*$/.exec(latinOf(field))?.[1] ?? '', 8);
}

/** The oldest headers have no magic, but all have a checksum. It counts its own field as spaces. */
function sumsUp(header: Uint8Array): boolean {
  const isOwn = (n: number) => n >= CHECKSUM && n < TYPE;
  const total = header.subarray(0, BLOCK).reduce((all, byte, n) => all + (isOwn(n) ? 32 : byte), 0);
  return header.length >= BLOCK && total === numberIn(header.subarray(CHECKSUM, TYPE));
}

export const isTar = (head: Uint8Array) => sumsUp(head) || startsWith(head.subarray(MAGIC), 'ustar');

const nameIn = (field: Uint8Array) =>
  textOf(field.subarray(0, field.includes(0) ? field.indexOf(0) : undefined));

function pathIn(header: Uint8Array): string {
  const prefix =
    latinOf(header.subarray(MAGIC, MAGIC + 6)) === 'ustar\0' && nameIn(header.subarray(PREFIX, 500));
  return (prefix ? `${prefix}/` : '') + nameIn(header.subarray(0, 100));
}

/** Folders, and the hidden twins that macOS adds, are no files of an archive. */
export const isContent = (path: string) => !/\/$|(^|\/)\._/.test(path);

/** The files by path. They stay where they are, and the last may be cut off. */
export function untar(name: string, source: ByteSource) {
  const files = new Map<string, ByteSource>();
  // What a PAX or a GNU entry says of the next one.
  let next: { path?: string; size?: string } = {};
  for (let start = 0, entries = 1; start < source.size; entries++) {
    const header = readRange(source, start, BLOCK);
    if (header.every((byte) => !byte)) break;
    refuseIfTooMany(name, entries, MAX_VARIABLES, 'file');
    const size = Number(next.size ?? numberIn(header.subarray(SIZE, SIZE + 12)));
    if (!sumsUp(header) || Number.isNaN(size)) return { files, damagedAt: start };
    const content = sliceOf(source, start + BLOCK, size);
    const type = String.fromCharCode(header[TYPE] || 48);
    const path = next.path ?? pathIn(header);
    const own = 'xL'.includes(type) ? nameIn(readRange(content, 0, MAX_NAME_BYTES)) : '';
    if (type === 'x')
      next = { path: /^\d+ path=(.*)$/m.exec(own)?.[1], size: /^\d+ size=(\d+)$/m.exec(own)?.[1] };
    else next = type === 'L' ? { path: own } : {};
    if ('07'.includes(type) && isContent(path)) files.set(path, content);
    if (content.size < size) return { files, damagedAt: source.size };
    start += BLOCK + paddedTo(size, BLOCK);
  }
  return { files };
}

/** A tar header has room for 100 plain characters. */
export const nameForTar = (base: string) => base.replace(/[^\w.-]/g, '_').slice(0, 40);

export const writeTar = (files: Record<string, string | Uint8Array>) =>
  createTar(Object.entries(files).map(([name, data]) => ({ name, data })));

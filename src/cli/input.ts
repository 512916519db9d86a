import { createHash } from 'node:crypto';
import { createReadStream, existsSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError, messageOf } from '../engine/core/input-error';
import { readRange, sourceOf, type ByteSource } from '../engine/files/bytes';
import { isCirLog } from '../engine/files/cir/log';
import { parseJson } from '../engine/files/json';
import { refuseIfTooLarge } from '../engine/files/limits';
import { textOf } from '../engine/files/text';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export const reasonOf = (thrown: unknown) =>
  REASONS[(thrown as NodeJS.ErrnoException).code ?? ''] ?? messageOf(thrown);

export const nameOf = (path: string) => (path === '-' ? 'Standard input' : path);

/** Reads a file, or standard input for `-`, and stops as soon as it passes the size limit. */
async function readBytes(path: string, kind: 'text' | 'binary' = 'text'): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    if (path !== '-') refuseIfTooLarge(path, statSync(path).size, kind);
    for await (const chunk of path === '-'
      ? process.stdin
      : createReadStream(path, { highWaterMark: 2 ** 22 })) {
      refuseIfTooLarge(nameOf(path), (length += chunk.length), kind);
      chunks.push(chunk);
    }
  } catch (thrown) {
    if (thrown instanceof InputError) throw thrown;
    throw new InputError(`${nameOf(path)} cannot be read: ${reasonOf(thrown)}.`);
  }
  return Buffer.concat(chunks);
}

/** A file that is read as it is needed. Undefined for a pipe, which cannot be. */
function onDisk(path: string): ByteSource | undefined {
  const fail = (reason: string) => new InputError(`${path} cannot be read: ${reason}.`);
  let file: number | undefined;
  try {
    file = path !== '-' && statSync(path).isFile() ? openSync(path, 'r') : undefined;
  } catch (thrown) {
    throw fail(reasonOf(thrown));
  }
  if (file === undefined) return undefined;
  return {
    size: fstatSync(file).size,
    copyTo(target, start) {
      if (readSync(file, target, 0, target.length, start) < target.length)
        throw fail('it has become shorter');
    },
  };
}

export const sourceAt = async (path: string) => onDisk(path) ?? sourceOf(await readBytes(path, 'binary'));

const SAMPLED_BYTES = 2 ** 20;

/** Tells files apart by their size and both ends, since a recording may be too long to read whole. A pipe has none. */
export function fingerprintOf(path: string): string {
  const source = onDisk(path);
  if (!source) return '';
  const hash = createHash('sha256').update(String(source.size));
  for (const start of [0, Math.max(0, source.size - SAMPLED_BYTES)])
    hash.update(readRange(source, start, SAMPLED_BYTES));
  return hash.digest('hex').slice(0, 16);
}

/** Gives the other files of a file's folder. */
export const besideOf = (path: string) => (name: string) => {
  const other = join(dirname(path), name);
  return path !== '-' && existsSync(other) ? onDisk(other) : undefined;
};

export const readText = async (path: string) => textOf(await readBytes(path));

/** No path gives an empty object. */
export async function readJson(path?: string): Promise<unknown> {
  if (path === undefined) return {};
  const text = await readText(path);
  if (isCirLog(text) && !text.trimStart().startsWith('{')) {
    throw new InputError(
      `${nameOf(path)} is a CIR log, not JSON. Give it to \`ppdu open\`, or after --file.`,
    );
  }
  return parseJson(nameOf(path), text);
}

import { warning } from '../../core/finding';
import { InputError, isInputError, quote } from '../../core/input-error';
import { count } from '../../core/words';
import { asciiOf, joinBytes, pack, paddedTo, readAll, startsWith, type ByteSource } from '../bytes';
import { ASSUMED } from '../sources';
import { textOf } from '../text';
import { parseType, shaped, typeName, type NumberArray } from './array';
import { complexIn, type Member } from './records';

const MAGIC = '\x93NUMPY';

export const isNpy = (bytes: Uint8Array) => startsWith(bytes, MAGIC);

function readHeader(name: string, bytes: Uint8Array) {
  const start = bytes[MAGIC.length] === 1 ? 10 : 12;
  const end = start + bytes.subarray(8, start).reduceRight((length, byte) => 256 * length + byte, 0);
  if (end > bytes.length) throw new InputError(`${name} is cut short: it ends inside its NumPy header.`);
  const header = textOf(bytes.subarray(start, Math.min(end, start + 4096)));
  const descr = /'descr':\s*('[^']*'|\[.*\])/s.exec(header)?.[1];
  const axes = /'shape':\s*\(([^)]*)\)/.exec(header)?.[1];
  if (!descr || axes === undefined)
    throw new InputError(`${name} does not hold a plain NumPy array of numbers.`);
  const shape = axes.match(/\d+/g)?.map(Number) ?? [];
  return { descr, shape, isFortran: /'fortran_order':\s*True/.test(header), body: bytes.subarray(end) };
}

/** Reads a type such as `<c8`. */
function scalarOf(descr: string) {
  const [, order, kind, digits] = /^([<>|=])([a-zA-Z])(\d+)/.exec(descr) ?? [];
  const parts = kind === 'c' ? 2 : 1;
  const bytes = Number(digits) * (kind === 'U' ? 4 : 1);
  return { type: typeName(kind === 'c' ? 'f' : kind, bytes / parts, order === '>'), parts, bytes };
}

/** Reads a list such as `[('re', '<i2'), ('im', '<i2')]`. A field of a complex number or of two is a pair. */
function recordOf(descr: string) {
  const members: Member[] = [];
  let bytes = 0;
  const fields = [...descr.matchAll(/\('([^']*)',\s*'([^']*)'(?:,\s*\(([\d, ]*)\))?\)/g)];
  for (const [, name, own, axes = ''] of fields) {
    const scalar = scalarOf(own);
    const values = scalar.parts * (axes.match(/\d+/g) ?? []).reduce((all, axis) => all * Number(axis), 1);
    const size = scalar.bytes / scalar.parts;
    const names = values === 2 ? ['re', 'im'].map((part) => `${name}.${part}`) : [name];
    members.push(
      ...names.map((one, n) => ({
        name: one,
        type: values > 2 ? undefined : scalar.type,
        offset: bytes + n * size,
      })),
    );
    bytes += values * size;
  }
  const isFlat = !descr
    .slice(1)
    .replace(/'[^']*'/g, '')
    .includes('[');
  return { members, bytes: isFlat ? bytes : NaN };
}

function valuesOf(name: string, descr: string, length: number, body: Uint8Array) {
  const record = descr.startsWith('[') ? recordOf(descr) : undefined;
  const wanted = length * (record?.bytes ?? scalarOf(descr.slice(1)).bytes);
  if (record?.bytes)
    return { ...complexIn(name, body.subarray(0, wanted), record.bytes, record.members), wanted };
  const { type, parts } = scalarOf(descr.slice(1));
  const re = parseType(type)?.numbersIn(body.subarray(0, wanted));
  if (re) return { type, re, im: parts > 1 ? re.subarray(1) : undefined, unit: parts, wanted };
  const what = descr.includes("|O'") ? 'pickled objects' : quote(descr.replace(/^'|'$/g, ''));
  throw new InputError(`${name} holds ${what}. Save it as integers, floats or complex numbers.`);
}

export function readNpy(name: string, bytes: Uint8Array): NumberArray {
  const { descr, shape, isFortran, body } = readHeader(name, bytes);
  const length = shape.reduce((all, axis) => all * axis, 1);
  const { type, unit, wanted, ...values } = valuesOf(name, descr, length, body);
  if (!length) throw new InputError(`${name} holds no samples.`);
  const matrix = shaped(shape, isFortran, values, unit);
  if (!matrix)
    throw new InputError(
      `${name} has the shape (${shape.slice(0, 8).join(', ')}). It must have at most three axes.`,
    );
  const message = `The file is cut short: its header announces ${count(length, 'sample')}, but ${count(wanted - body.length, 'byte')} are missing.`;
  const findings = body.length < wanted ? [warning('file', message, ASSUMED.recordings)] : [];
  return { name, container: 'NumPy', type, ...matrix, findings };
}

/** The arrays that hold numbers. Text and other variables may stand beside them. */
export function readNpz(files: Map<string, ByteSource>): NumberArray[] {
  const refusals: unknown[] = [];
  const arrays = [...files].flatMap(([path, source]) => {
    try {
      return readNpy(path.replace(/\.npy$/, ''), readAll(source));
    } catch (thrown) {
      if (!isInputError(thrown)) throw thrown;
      refusals.push(thrown);
      return [];
    }
  });
  if (!arrays.length) throw refusals[0];
  return arrays;
}

/** `data` holds complex64 values, with the channels in turn. Several channels become columns. */
export function writeNpy(data: Uint8Array, channels = 1): Uint8Array {
  const shape = channels > 1 ? `${data.length / 8 / channels}, ${channels}` : `${data.length / 8},`;
  const fields = `{'descr': '<c8', 'fortran_order': False, 'shape': (${shape}), }`;
  const header = `${fields.padEnd(paddedTo(fields.length + 11, 64) - 11)}\n`;
  return joinBytes([asciiOf(MAGIC), pack([1, 1], [1, 0], [2, header.length]), asciiOf(header), data]);
}

import { warning } from '../../core/finding';
import { InputError, isInputError, quote } from '../../core/input-error';
import { count } from '../../core/words';
import { asciiOf, joinBytes, pack, paddedTo, startsWith } from '../bytes';
import { ASSUMED } from '../sources';
import { textOf } from '../text';
import { parseType, shaped, typeName, type NumberArray } from './array';

const MAGIC = '\x93NUMPY';

export const isNpy = (bytes: Uint8Array) => startsWith(bytes, MAGIC);

function readHeader(name: string, bytes: Uint8Array) {
  const start = bytes[MAGIC.length] === 1 ? 10 : 12;
  const end = start + bytes.subarray(8, start).reduceRight((length, byte) => 256 * length + byte, 0);
  if (end > bytes.length) throw new InputError(`${name} is cut short: it ends inside its NumPy header.`);
  const header = textOf(bytes.subarray(start, Math.min(end, start + 4096)));
  const descr = /'descr':\s*'([^']*)'/.exec(header)?.[1];
  const axes = /'shape':\s*\(([^)]*)\)/.exec(header)?.[1];
  if (!descr || axes === undefined)
    throw new InputError(`${name} does not hold a plain NumPy array of numbers.`);
  const shape = axes.match(/\d+/g)?.map(Number) ?? [];
  return { descr, shape, isFortran: /'fortran_order':\s*True/.test(header), body: bytes.subarray(end) };
}

export function readNpy(name: string, bytes: Uint8Array): NumberArray {
  const { descr, shape, isFortran, body } = readHeader(name, bytes);
  const [, order, kind, size] = /^([<>|=])([cfiu])(\d+)$/.exec(descr) ?? [];
  const parts = kind === 'c' ? 2 : 1;
  const type = typeName(kind === 'c' ? 'f' : kind, Number(size) / parts, order === '>');
  const reader = parseType(type);
  if (!reader) {
    const what = type.startsWith('f16') ? 'float16' : descr.includes('O') ? 'pickled objects' : quote(descr);
    throw new InputError(
      `${name} holds ${what}. Save it as integers, float32, float64, complex64 or complex128.`,
    );
  }
  const length = shape.reduce((all, axis) => all * axis, 1);
  if (!length) throw new InputError(`${name} holds no samples.`);
  const wanted = length * Number(size);
  const re = reader.numbersIn(body.subarray(0, wanted));
  const matrix = shaped(shape, isFortran, { re, im: parts > 1 ? re.subarray(1) : undefined }, parts);
  if (!matrix)
    throw new InputError(
      `${name} has the shape (${shape.slice(0, 8).join(', ')}). It must have at most three axes.`,
    );
  const message = `The file is cut short: its header announces ${count(length, 'sample')}, but ${count(wanted - body.length, 'byte')} are missing.`;
  const findings = body.length < wanted ? [warning('file', message, ASSUMED.recordings)] : [];
  return { name, container: 'NumPy', type, ...matrix, findings };
}

/** The arrays that hold numbers. Text and other variables may stand beside them. */
export function readNpz(files: Record<string, Uint8Array>): NumberArray[] {
  const refusals: unknown[] = [];
  const arrays = Object.entries(files).flatMap(([path, bytes]) => {
    try {
      return readNpy(path.replace(/\.npy$/, ''), bytes);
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

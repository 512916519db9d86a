import { warning } from '../../core/finding';
import { InputError, quote } from '../../core/input-error';
import { count } from '../../core/words';
import { ASSUMED } from '../sources';
import { textOf } from '../text';
import type { StoredSamples } from './samples';

const MAGIC = [0x93, ...[...'NUMPY'].map((letter) => letter.charCodeAt(0))];

export const isNpy = (bytes: Uint8Array) => MAGIC.every((byte, n) => bytes[n] === byte);

function readHeader(name: string, bytes: Uint8Array) {
  const start = bytes[MAGIC.length] === 1 ? 10 : 12;
  const end = start + bytes.subarray(8, start).reduceRight((length, byte) => 256 * length + byte, 0);
  if (end > bytes.length) throw new InputError(`${name} is cut short: it ends inside its NumPy header.`);
  const header = textOf(bytes.subarray(start, Math.min(end, start + 4096)));
  const descr = /'descr':\s*'([^']*)'/.exec(header)?.[1];
  const shape = /'shape':\s*\(([^)]*)\)/.exec(header)?.[1].match(/\d+/g)?.map(Number) ?? [];
  if (!descr) throw new InputError(`${name} does not hold a plain NumPy array of numbers.`);
  return { descr, shape, isFortran: /'fortran_order':\s*True/.test(header), body: bytes.subarray(end) };
}

/** A complex vector, or a real array with one column or row for I and one for Q. */
export function readNpy(name: string, bytes: Uint8Array): StoredSamples {
  const { descr, shape, isFortran, body } = readHeader(name, bytes);
  const [, order, kind, size] = /^([<>|=])([cfiu])(\d+)$/.exec(descr) ?? [];
  const axes = shape.filter((length) => length !== 1);
  const pairAxis = axes.length === 2 ? axes.lastIndexOf(2) : -1;
  if (!kind || (kind === 'c' ? axes.length > 1 : pairAxis < 0)) {
    throw new InputError(
      `${name} holds ${quote(descr)} of shape (${shape.join(', ')}). IQ must be a complex vector, or real with two columns or two rows.`,
    );
  }
  const [length, partBytes] =
    kind === 'c' ? [axes[0] ?? 1, Number(size) / 2] : [axes[1 - pairAxis], Number(size)];
  if (kind === 'f' && partBytes === 2)
    throw new InputError(`${name} holds float16. Save it as float32 or complex64.`);
  const wanted = 2 * partBytes * length;
  const message = `The file is cut short: its header announces ${count(length, 'sample')}, but ${count(wanted - body.length, 'byte')} are missing.`;
  return {
    container: 'NumPy',
    datatype: `c${kind === 'c' ? 'f' : kind}${8 * partBytes}${partBytes === 1 ? '' : order === '>' ? '_be' : '_le'}`,
    bytes: body.subarray(0, wanted),
    ...(kind !== 'c' && (pairAxis === 0) !== isFortran && { planeLength: length }),
    findings: body.length < wanted ? [warning('file', message, ASSUMED.recordings)] : [],
  };
}

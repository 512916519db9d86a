import { error, warning, type Finding } from '../../core/finding';
import { InputError, quote } from '../../core/input-error';
import { count } from '../../core/words';
import { complexBuffer } from '../../dsp/complex';
import { ASSUMED } from '../sources';
import type { Recording } from './recording';

/** Samples in a file, before their rate is settled. */
export interface StoredSamples {
  container: Recording['container'];
  /** In SigMF's notation, such as `ci16_le`. */
  datatype: string;
  bytes: Uint8Array;
  /** Set if all I values come first, and all Q values after so many of them. */
  planeLength?: number;
  rateHz?: number;
  findings: Finding[];
}

type Numbers = new (buffer: ArrayBuffer, offset: number, length: number) => ArrayLike<number | bigint>;

// prettier-ignore
const ARRAYS: Record<string, Numbers | undefined> = {
  f32: Float32Array, f64: Float64Array, i8: Int8Array, i16: Int16Array, i32: Int32Array, i64: BigInt64Array, u8: Uint8Array, u16: Uint16Array, u32: Uint32Array,
};

/** Larger values would overflow when squared and summed, and are no radio's samples. */
const MAX_MAGNITUDE = 1e12;

function parseDatatype(name: string, datatype: string) {
  const [, kind, bits, order] = /^c([fiu])(\d+)(?:_([lb]e))?$/.exec(datatype) ?? [];
  const Numbers = ARRAYS[kind + bits];
  if (Numbers)
    return {
      Numbers,
      size: Number(bits) / 8,
      zero: kind === 'u' ? (2 ** Number(bits) - 1) / 2 : 0,
      isBigEndian: order === 'be',
    };
  const why = datatype.startsWith('r') ? 'which is real' : 'which is not known';
  throw new InputError(
    `${name} has the sample type ${quote(datatype)}, ${why}. It must be complex, such as cf32_le, ci16_le or cu8.`,
  );
}

function numbersIn(
  bytes: Uint8Array,
  { Numbers, size, isBigEndian }: ReturnType<typeof parseDatatype>,
): ArrayLike<number> {
  const length = Math.floor(bytes.length / size);
  const isUsable = !isBigEndian && bytes.byteOffset % size === 0;
  const own = isUsable
    ? bytes
    : new Uint8Array(length * size).map((_, n) => bytes[isBigEndian ? n ^ (size - 1) : n]);
  const numbers = new Numbers(own.buffer as ArrayBuffer, own.byteOffset, length);
  return numbers instanceof BigInt64Array
    ? Float64Array.from(numbers, Number)
    : (numbers as ArrayLike<number>);
}

/** Counts the samples that are no numbers, and finds the largest value of the others. */
function survey(values: ArrayLike<number>, length: number, stride: number, offset: number, zero: number) {
  let damaged = 0;
  let firstDamaged = -1;
  let peak = 0;
  for (let n = 0, at = 0; n < length; n++, at += stride) {
    const i = Math.abs(values[at] - zero);
    const q = Math.abs(values[at + offset] - zero);
    if (i <= peak && q <= peak) continue;
    if (i <= MAX_MAGNITUDE && q <= MAX_MAGNITUDE) peak = Math.max(i, q);
    else if (!damaged++) firstDamaged = n;
  }
  return { damaged, firstDamaged, peak };
}

/** Refuses a file without one usable sample. Damage after that is a finding, and the rest is kept. */
export function toRecording(name: string, stored: StoredSamples, rateHz: number): Recording {
  const { container, datatype, bytes, planeLength } = stored;
  const type = parseDatatype(name, datatype);
  const values = numbersIn(bytes, type);
  const length = planeLength ? Math.max(0, values.length - planeLength) : Math.floor(values.length / 2);
  if (!length) throw new InputError(`${name} holds no samples.`);
  const [stride, offset] = planeLength ? [1, planeLength] : [2, 1];
  const { damaged, firstDamaged, peak } = survey(values, length, stride, offset, type.zero);
  if (damaged === length)
    throw new InputError(
      `${name} holds no usable sample: all ${count(length, 'sample')} are NaN, infinite or huge.`,
    );

  const findings = [...stored.findings];
  const spare = bytes.length % (2 * type.size);
  if (spare && !planeLength)
    findings.push(
      warning(
        'file',
        `The file is cut short: it ends ${count(spare, 'byte')} into sample ${length}.`,
        ASSUMED.recordings,
      ),
    );
  if (damaged) {
    const message = `NaN, infinite or huge values are in ${count(damaged, 'sample')}, from sample ${firstDamaged} on. They are read as zero.`;
    findings.push(error('file', message, ASSUMED.recordings));
  }
  // A scale near 1 keeps powers in the range of single precision, whatever unit the file has.
  const scale = peak ? 1 / peak : 1;
  const read = (start: number, total: number) => {
    const { re, im } = complexBuffer(total);
    for (
      let n = Math.max(0, -start), end = Math.min(total, length - start), at = (start + n) * stride;
      n < end;
      n++, at += stride
    ) {
      const i = values[at] - type.zero;
      const q = values[at + offset] - type.zero;
      if (damaged && !(Math.max(Math.abs(i), Math.abs(q)) <= MAX_MAGNITUDE)) continue;
      re[n] = scale * i;
      im[n] = scale * q;
    }
    return { re, im };
  };
  return { kind: 'iq', name, container, datatype, rateHz, length, read, findings };
}

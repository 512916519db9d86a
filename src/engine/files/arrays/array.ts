import type { Finding } from '../../core/finding';
import type { Numbers } from '../../dsp/stored';
import type { ReadOptions } from '../options';

/** A matrix of numbers from a CSV, NumPy, MATLAB or HDF5 file, before it is known what they mean. A vector is one column. */
export interface NumberArray {
  /** Of the variable, where a file has several. */
  name: string;
  container: 'CSV' | 'NumPy' | 'MATLAB' | 'HDF5' | 'JSON' | 'hex' | 'log';
  /** Of one part of a value, such as `f32_le` or `u8`. */
  type: string;
  rows: number;
  columns: number;
  /** The value at a row and a column is at `row * rowStep + column * columnStep`. Past the end of a cut-off file, it is missing. */
  re: Numbers;
  im?: Numbers;
  rowStep: number;
  columnStep: number;
  /** What only text has. */
  text?: {
    head?: string[];
    /** The first rows, as they are written. */
    cells: string[][];
    /** How many columns come before the first complex one, or up to the last that holds words. */
    leading: number;
    lines: ArrayLike<number>;
    /** The cells that are no numbers, by their column and row. */
    words?: Map<number, string[]>;
  };
  /** What the structure of the file says of how CIRs are read from it. */
  known?: ReadOptions;
  /** Of records: what else they say, with a value for each CIR. */
  labels?: Map<string, (number | string)[]>;
  /** Of records: where each starts. */
  lines?: number[];
  /** Of hex in which nothing marks the end of a frame. */
  lineOctets?: number;
  /** It was joined from magnitudes and phases. */
  isPolar?: boolean;
  findings: Finding[];
}

export type { Numbers };

type Constructor = new (buffer: ArrayBuffer, offset: number, length: number) => ArrayLike<number | bigint>;

// prettier-ignore
const ARRAYS: Record<string, Constructor | undefined> = {
  f16: Uint16Array, i24: Uint8Array, f32: Float32Array, f64: Float64Array, i8: Int8Array, i16: Int16Array, i32: Int32Array, i64: BigInt64Array, u8: Uint8Array, u16: Uint16Array, u32: Uint32Array, u64: BigUint64Array,
};

function halfOf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const magnitude =
    exponent === 31
      ? fraction
        ? NaN
        : Infinity
      : (exponent ? 1024 + fraction : 2 * fraction) * 2 ** (exponent - 25);
  return bits >> 15 ? -magnitude : magnitude;
}

/** Reverses the bytes of each value, in place. */
function turnOver({ buffer, length }: Uint8Array, size: number): void {
  const view = new DataView(buffer);
  if (size === 2) for (let at = 0; at < length; at += 2) view.setUint16(at, view.getUint16(at), true);
  for (let at = 0; size > 2 && at < length; at += size) {
    const first = view.getInt32(at);
    view.setInt32(at, view.getInt32(at + size - 4), true);
    view.setInt32(at + size - 4, first, true);
  }
}

/** Reads a type such as `i16_be`. Undefined if there is no such type. */
export function parseType(type: string) {
  const [, kind, bits, order] = /^([fiu])(\d+)(?:_([lb]e))?$/.exec(type) ?? [];
  const Values = ARRAYS[kind + bits];
  const size = Number(bits) / 8;
  if (!Values) return undefined;
  const numbersIn = (bytes: Uint8Array): Numbers => {
    const length = Math.floor(bytes.length / size);
    const [low, high] = order === 'be' ? [2, 0] : [0, 2];
    if (size === 3)
      return new Int32Array(length).map(
        (_, n) => ((bytes[3 * n + high] << 24) >> 8) | (bytes[3 * n + 1] << 8) | bytes[3 * n + low],
      );
    const isUsable = order !== 'be' && bytes.byteOffset % size === 0;
    const own = isUsable ? bytes : new Uint8Array(bytes.subarray(0, length * size));
    if (order === 'be' && size > 1) turnOver(own, size);
    const numbers = new Values(own.buffer as ArrayBuffer, own.byteOffset, length);
    if (size === 2 && kind === 'f')
      return new Float32Array(length).map((_, n) => halfOf(numbers[n] as number));
    return size === 8 && kind !== 'f'
      ? new Float64Array(length).map((_, n) => Number(numbers[n]))
      : (numbers as Numbers);
  };
  /** `zero` is where unsigned IQ has its zero. */
  return { size, isFloat: kind === 'f', zero: kind === 'u' ? (2 ** Number(bits) - 1) / 2 : 0, numbersIn };
}

export const typeName = (kind: string, size: number, isBigEndian: boolean) =>
  `${kind}${8 * size}${size === 1 ? '' : isBigEndian ? '_be' : '_le'}`;

const hasNegative = (values: Numbers) => Array.from(values.subarray(0, 2 ** 16)).some((value) => value < 0);

type Shaped = Pick<NumberArray, 'rows' | 'columns' | 're' | 'im' | 'rowStep' | 'columnStep'>;

/**
 * Lays values out as a matrix. Axes of length 1 do not count. Of three, one of length 2 holds I and Q, unless the values
 * may be magnitudes; otherwise the two that change slowest become one.
 * `unit` is 2 if `re` and `im` alternate. Undefined if more axes remain.
 */
export function shaped(
  shape: number[],
  isColumnMajor: boolean,
  { re, im }: Pick<Shaped, 're' | 'im'>,
  unit = 1,
): Shaped | undefined {
  const lengths = shape.filter((length) => length !== 1);
  const axes = lengths.map((length, n) => ({
    length,
    step: (isColumnMajor ? lengths.slice(0, n) : lengths.slice(n + 1)).reduce((all, one) => all * one, unit),
  }));
  const mayBePair = (length: number, n: number) => length === 2 && (n === 2 || hasNegative(re));
  const pair = !im && axes.length === 3 ? axes.findLast(({ length }, n) => mayBePair(length, n)) : undefined;
  if (!pair && axes.length === 3)
    axes.splice(Number(isColumnMajor), 2, {
      length: lengths[1] * lengths[isColumnMajor ? 2 : 0],
      step: axes[1].step,
    });
  const none = { length: 1, step: 0 };
  const [rows = none, columns = none, more] = axes.filter((axis) => axis !== pair);
  if (more) return undefined;
  return {
    rows: rows.length,
    columns: columns.length,
    rowStep: rows.step,
    columnStep: columns.step,
    re,
    im: pair ? re.subarray(pair.step) : im,
  };
}

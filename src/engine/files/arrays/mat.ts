import { error, type Finding } from '../../core/finding';
import { InputError } from '../../core/input-error';
import { paddedTo, readAll, sourceOf, startsWith, viewOf } from '../bytes';
import { unzlib } from '../compressed';
import { MAX_ELEMENTS, MAX_VARIABLES, refuseIfTooDeep, refuseIfTooMany } from '../limits';
import { ASSUMED } from '../sources';
import { textOf } from '../text';
import { parseType, shaped, typeName, type NumberArray } from './array';

// The Level 5 MAT-file, which MATLAB writes with -v6 and -v7.

export const HEADER_BYTES = 128;
export const ELEMENT = {
  int8: 1,
  uint16: 4,
  int32: 5,
  uint32: 6,
  single: 7,
  double: 9,
  matrix: 14,
  compressed: 15,
};
export const CLASS = { cell: 1, struct: 2, char: 4, double: 6, single: 7 };
export const IS_COMPLEX = 0x800;

type Kind = [kind: string, size: number];

// prettier-ignore
const STORED: Record<number, Kind | undefined> = {
  1: ['i', 1], 2: ['u', 1], 3: ['i', 2], 4: ['u', 2], 5: ['i', 4], 6: ['u', 4], 7: ['f', 4], 9: ['f', 8], 12: ['i', 8], 13: ['u', 8],
};

// prettier-ignore
const NUMERIC: Record<number, Kind | undefined> = {
  6: ['f', 8], 7: ['f', 4], 8: ['i', 1], 9: ['u', 1], 10: ['i', 2], 11: ['u', 2], 12: ['i', 4], 13: ['u', 4], 14: ['i', 8], 15: ['u', 8],
};

export const isMat = (head: Uint8Array) =>
  startsWith(head, 'MATLAB ') &&
  (/^MATLAB \d\.\d MAT/.test(textOf(head.subarray(0, 14))) ||
    ['IM', 'MI'].includes(textOf(head.subarray(126, 128))));

interface Element {
  type: number;
  data: Uint8Array;
  start: number;
  isCut: boolean;
}

function* elementsIn(bytes: Uint8Array, isLittle: boolean): Generator<Element, undefined> {
  const view = viewOf(bytes);
  for (let start = 0; start + 8 <= bytes.length;) {
    const tag = view.getUint32(start, isLittle);
    // Up to four bytes of data share the tag's eight.
    const [type, size, first] =
      tag >>> 16
        ? [tag & 0xffff, Math.min(4, tag >>> 16), start + 4]
        : [tag, view.getUint32(start + 4, isLittle), start + 8];
    yield { type, data: bytes.subarray(first, first + size), start, isCut: first + size > bytes.length };
    start += type === ELEMENT.compressed ? first - start + size : paddedTo(first - start + size, 8);
  }
}

class Reader {
  readonly arrays: NumberArray[] = [];
  readonly findings: Finding[] = [];
  /** The names of arrays that have too many axes. */
  readonly unusable: string[] = [];
  private variables = 0;
  private elements = 0;
  private inflated = 0;

  constructor(
    private readonly file: string,
    private readonly isLittle: boolean,
  ) {}

  private numbersOf(element?: Element) {
    const kind = element && STORED[element.type];
    return kind && parseType(typeName(...kind, !this.isLittle))?.numbersIn(element.data);
  }

  /** `path` is the name that a struct or a cell gives it. */
  private readMatrix(bytes: Uint8Array, depth: number, path?: string, isRepeat = false): void {
    refuseIfTooDeep(this.file, depth);
    if (isRepeat) refuseIfTooMany(this.file, ++this.elements, MAX_ELEMENTS, 'element');
    else refuseIfTooMany(this.file, ++this.variables, MAX_VARIABLES, 'variable');
    const elements = elementsIn(bytes, this.isLittle);
    const next = () => elements.next().value;
    const flags = this.numbersOf(next())?.[0] ?? 0;
    const shape = Array.from(this.numbersOf(next())?.subarray(0, 32) ?? []);
    const own = textOf(next()?.data.subarray(0, 64) ?? new Uint8Array());
    const name = path ?? own;
    const kind = NUMERIC[flags & 0xff];

    if (kind) {
      const [re, im] = [this.numbersOf(next()), this.numbersOf(next())];
      const isSound =
        re?.length &&
        shape.every((length) => Number.isInteger(length) && length > 0) &&
        (im || !(flags & IS_COMPLEX));
      const matrix = isSound && shaped(shape, true, { re, im: flags & IS_COMPLEX ? im : undefined });
      // What MATLAB keeps about objects has no name.
      if (matrix && name)
        this.arrays.push({
          name,
          container: 'MATLAB',
          type: typeName(...kind, false),
          ...matrix,
          findings: [],
        });
      else if (isSound && name) this.unusable.push(name);
    } else if ((flags & 0xff) === CLASS.cell || (flags & 0xff) === CLASS.struct) {
      const width = (flags & 0xff) === CLASS.struct ? Math.max(1, this.numbersOf(next())?.[0] ?? 1) : 0;
      const fields = width ? next()?.data : undefined;
      const fieldCount = fields ? Math.max(1, Math.floor(fields.length / width)) : 1;
      const isOne = shape.every((length) => length === 1);
      let n = 0;
      for (const { data } of elements) {
        const [position, at] = [Math.floor(n / fieldCount) + 1, (n++ % fieldCount) * width];
        const step = fields
          ? `${isOne ? '' : `(${position})`}.${textOf(fields.subarray(at, at + Math.min(width, 64)))}`
          : `{${position}}`;
        this.readMatrix(data, depth + 1, name + step, isRepeat || position > 1);
      }
    }
  }

  read(body: Uint8Array): void {
    for (const { type, data, start, isCut } of elementsIn(body, this.isLittle)) {
      let isSound = !isCut && type === ELEMENT.matrix;
      if (type === ELEMENT.matrix) this.readMatrix(data, 0);
      if (type === ELEMENT.compressed) {
        const { source, damage, isSound: sumsUp } = unzlib(this.file, sourceOf(data), this.inflated);
        this.inflated += source.size;
        const inner = elementsIn(readAll(source), this.isLittle).next().value;
        if (inner?.type === ELEMENT.matrix) this.readMatrix(inner.data, 0);
        isSound = !isCut && !damage && inner?.isCut === false;
        const message = `The checksum of the variable at byte ${HEADER_BYTES + start} is wrong, so what is shown may have errors.`;
        if (isSound && !sumsUp) this.findings.push(error('file', message, ASSUMED.damage));
      }
      if (isSound) continue;
      const message = `The variable at byte ${HEADER_BYTES + start} is ${isCut ? 'cut short' : 'damaged'}. Only what precedes that is read.`;
      this.findings.push(error('file', message, ASSUMED.damage));
      return;
    }
  }
}

/** Every array of numbers, those in structs and cells too. */
export function readMat(name: string, bytes: Uint8Array): NumberArray[] {
  if (bytes.length < HEADER_BYTES)
    throw new InputError(`${name} is cut short: it ends inside its MATLAB header.`);
  const reader = new Reader(name, startsWith(bytes.subarray(126), 'IM'));
  reader.read(bytes.subarray(HEADER_BYTES));
  return usableArrays(name, reader);
}

/** Refuses a file that has none, with the likeliest cause. */
export function usableArrays(
  name: string,
  { arrays, findings, unusable }: Pick<Reader, 'arrays' | 'findings' | 'unusable'>,
): NumberArray[] {
  if (arrays.some(({ rows }) => rows > 1)) return arrays.map((array) => ({ ...array, findings }));
  const cause = unusable.length
    ? `${unusable[0]} has more than three axes; reshape it.`
    : (findings[0]?.message ?? 'Tables, objects and sparse matrices are not read.');
  throw new InputError(`${name} holds no vector or matrix of numbers. ${cause}`);
}

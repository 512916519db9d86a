import { joinBytes, pack, paddedTo } from '../bytes';

/** The numbers of radiotap's fields. From 32 on they exist only as TLVs. */
// prettier-ignore
export const FIELD = {
  tsft: 0, flags: 1, rate: 2, channel: 3, signal: 5, noise: 6, extendedChannel: 18, ht: 19, ampdu: 20, vht: 21, timestamp: 22,
  he: 23, heMu: 24, heMuOthers: 25, noPsdu: 26, lSig: 27, s1g: 32, uSig: 33, eht: 34, elr: 37, uhr: 38,
};

/** Of the A-MPDU status. */
export const AMPDU = {
  knowsEmpty: 1,
  isEmpty: 2,
  knowsLast: 4,
  isLast: 8,
  badDelimiter: 16,
  eof: 64,
  knowsEof: 128,
};

export const FLAG = { shortPreamble: 0x02, hasFcs: 0x10, isPadded: 0x20, failedFcs: 0x40 };

/** The alignment and the size of fields 0 to 27. */
// prettier-ignore
const SHAPES = [
  [8, 8], [1, 1], [1, 1], [2, 4], [2, 2], [1, 1], [1, 1], [2, 2], [2, 2], [2, 2], [1, 1], [1, 1], [1, 1], [1, 1],
  [2, 2], [2, 2], [1, 1], [1, 1], [4, 8], [1, 3], [4, 8], [2, 12], [8, 12], [2, 12], [2, 12], [2, 6], [1, 1], [2, 4],
];

const [TLV, RESTART, VENDOR, MORE] = [28, 29, 30, 31].map((bit) => 1 << bit);
const FIXED_FIELDS = TLV - 1;
const LAST_FIELD = FIELD.uhr;
const LISTS_USERS = [FIELD.heMuOthers, FIELD.eht, FIELD.uhr];

/** Finds the fields of a radiotap header. One object serves many frames, so that an index allocates nothing. */
export class Radiotap {
  /** Of the header. It is 0 if the header is of no use, and so says nothing about where the frame starts. */
  length = 0;
  /** How many presence words there are. */
  words = 0;
  /** From the start of the header, by field. 0 if it is absent; the first, if it is there for each antenna too. */
  readonly starts = new Uint16Array(LAST_FIELD + 1);
  readonly sizes = new Uint16Array(LAST_FIELD + 1);
  /** The later occurrences of the fields that list users: each a field, its start and its size. */
  readonly repeats: number[] = [];
  /** Set if TLVs are also announced by presence bits. */
  announcesTlvs = false;
  /** Why not all fields were found. */
  problem: string | undefined;

  note(field: number, start: number, size: number): void {
    if (field > LAST_FIELD) return;
    if (!this.starts[field]) {
      this.starts[field] = start;
      this.sizes[field] = size;
    } else if (LISTS_USERS.includes(field)) this.repeats.push(field, start, size);
  }

  /** The start and the size of each occurrence of a field. */
  placesOf(field: number): [start: number, size: number][] {
    const { starts, sizes, repeats } = this;
    const places: [number, number][] = starts[field] ? [[starts[field], sizes[field]]] : [];
    for (let n = 0; n < repeats.length; n += 3)
      if (repeats[n] === field) places.push([repeats[n + 1], repeats[n + 2]]);
    return places;
  }

  clear(): this {
    this.starts.fill(0);
    if (this.repeats.length) this.repeats.length = 0;
    this.length = this.words = 0;
    this.announcesTlvs = false;
    this.problem = undefined;
    return this;
  }

  /** `sent` is more than `available` if the capture kept only the start. The fields that it kept are then read. */
  read(view: DataView, at: number, available: number, sent = available): this {
    this.clear();
    const claimed = available < 8 ? 0 : view.getUint16(at + 2, true);
    const length = Math.min(claimed, available);
    if (length < 8 || claimed > Math.max(available, sent) || view.getUint8(at)) {
      this.problem = 'The radiotap header is cut short or damaged, so the frame cannot be found.';
      return this;
    }
    this.length = length;
    do this.words++;
    while (view.getInt32(at + 4 * this.words, true) & MORE && 4 * this.words + 8 <= length);
    const problem = this.readFields(view, at);
    if (claimed === length) this.problem = problem;
    return this;
  }

  private readFields(view: DataView, at: number): string | undefined {
    const overrun = 'The radiotap fields run past the end of the header. Those that fit are read.';
    const hasTlvs = view.getInt32(at + 4, true) & TLV;
    let next = 4 + 4 * this.words;
    let namespace: 'first' | 'later' | 'vendor' = 'first';
    for (let n = 1; n <= this.words; n++) {
      const word = view.getInt32(at + 4 * n, true);
      if (namespace === 'later' && word & (FIXED_FIELDS | TLV)) {
        if (!hasTlvs) return 'The radiotap header has fields of an unknown size. Those before them are read.';
        this.announcesTlvs = true;
      }
      for (let bits = namespace === 'first' ? word & FIXED_FIELDS : 0; bits; bits &= bits - 1) {
        const field = 31 - Math.clz32(bits & -bits);
        const shape = SHAPES[field];
        next = (next + shape[0] - 1) & -shape[0];
        if (next + shape[1] > this.length) return overrun;
        this.note(field, next, shape[1]);
        next += shape[1];
      }
      if (word & VENDOR) {
        next += next & 1;
        if (next + 6 > this.length) return overrun;
        next += 6 + view.getUint16(at + next + 4, true);
      }
      if (word & (RESTART | VENDOR)) namespace = word & VENDOR ? 'vendor' : 'first';
      else if (namespace === 'first') namespace = 'later';
    }
    for (next = (next + 3) & ~3; hasTlvs && next + 4 <= this.length; next = (next + 3) & ~3) {
      const size = view.getUint16(at + next + 2, true);
      if (next + 4 + size > this.length) return overrun;
      const field = view.getUint16(at + next, true);
      if (size >= (SHAPES[field]?.[1] ?? 0)) this.note(field, next + 4, size);
      next += 4 + size;
    }
    return undefined;
  }
}

/** A header with these fields, by their number. */
export function writeRadiotap(fields: Record<number, Uint8Array>): Uint8Array {
  const parts: Uint8Array[] = [];
  let [present, length] = [0, 8];
  const add = (bytes: Uint8Array, alignment: number) => {
    parts.push(new Uint8Array(paddedTo(length, alignment) - length), bytes);
    length = paddedTo(length, alignment) + bytes.length;
  };
  // Integer keys come in rising order, as the fields must.
  for (const [key, bytes] of Object.entries(fields)) {
    const shape = SHAPES[Number(key)];
    present |= shape ? 1 << Number(key) : TLV;
    if (!shape) add(pack([2, Number(key)], [2, bytes.length]), 4);
    add(bytes, shape?.[0] ?? 1);
  }
  if (present & TLV) add(new Uint8Array(), 4);
  return joinBytes([pack([2, 0], [2, length], [4, present]), ...parts]);
}

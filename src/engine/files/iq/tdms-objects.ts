import { sum } from '../../core/collections';
import { InputError, quote } from '../../core/input-error';
import { parseType } from '../arrays/array';
import { readRange, sliceOf, startsWith, viewOf, type ByteSource, type Run } from '../bytes';
import { MAX_META_CHARACTERS, MAX_RUNS, MAX_VARIABLES, refuseIfTooMany } from '../limits';
import { textOf } from '../text';

// The segments of NI's TDMS. Each has a lead-in, the changes to the list of objects, and chunks of their values.

const LEAD_IN = 28;
const HAS = { metadata: 2, newList: 4, values: 8, interleaved: 32, bigEndian: 64, daqmx: 128 };
const INDEX = { none: 0xffffffff, asBefore: 0 };
const STRING = 0x20;

/** By type code: the kind of number, which is complex if it starts with a c, and its bytes. */
// prettier-ignore
const TYPES: Record<number, [kind: string, size: number] | undefined> = {
  1: ['i8', 1], 2: ['i16', 2], 3: ['i32', 4], 4: ['i64', 8], 5: ['u8', 1], 6: ['u16', 2], 7: ['u32', 4], 8: ['u64', 8],
  9: ['f32', 4], 10: ['f64', 8], 11: ['', 16], 0x19: ['f32', 4], 0x1a: ['f64', 8], 0x1b: ['', 16], 0x21: ['', 1], 0x44: ['', 16],
  0x8000c: ['cf32', 8], 0x10000d: ['cf64', 16],
};

/** The file, a group or a channel. */
export interface TdmsObject {
  /** Such as `/'group'/'channel'`. */
  path: string;
  properties: Map<string, number | string>;
  /** Of a channel of numbers, such as `f64_le` or `cf32_be`. */
  type?: string;
  runs: Run[];
  /** What it has in each chunk. */
  index?: { type: string; size: number; count: number; bytes: number };
}

class Damaged extends Error {}

class Cursor {
  private at = 0;

  constructor(
    private readonly bytes: Uint8Array,
    readonly isLittle: boolean,
  ) {}

  take(count: number): Uint8Array {
    if (this.at + count > this.bytes.length) throw new Damaged();
    return this.bytes.subarray(this.at, (this.at += count));
  }

  u32 = () => viewOf(this.take(4)).getUint32(0, this.isLittle);
  u64 = () => Number(viewOf(this.take(8)).getBigUint64(0, this.isLittle));
  text = () => textOf(this.take(this.u32()).subarray(0, 1024));

  typeOf(code: number) {
    const [kind, size] = TYPES[code] ?? [];
    if (!size) throw new Damaged();
    return { type: kind ? kind + (size === 1 ? '' : this.isLittle ? '_le' : '_be') : '', size };
  }

  /** Undefined for one that is neither text nor a real number. */
  property(): number | string | undefined {
    const code = this.u32();
    if (code === STRING) return this.text();
    const { type, size } = this.typeOf(code);
    const bytes = this.take(size);
    return parseType(type)?.numbersIn(bytes)[0];
  }

  index(): TdmsObject['index'] {
    const [code, , count] = [this.u32(), this.u32(), this.u64()];
    if (code === STRING) return { type: '', size: 0, count, bytes: this.u64() };
    const { type, size } = this.typeOf(code);
    return { type, size, count, bytes: size * count };
  }
}

class Reader {
  readonly objects = new Map<string, TdmsObject>();
  /** The objects of the current segment in their order, and whether each has values in it. */
  private listed = new Map<TdmsObject, boolean>();
  /** Segments, and the chunks of each channel. A small file could otherwise ask for any amount of work. */
  private places = 0;

  constructor(
    private readonly name: string,
    private readonly source: ByteSource,
  ) {}

  private count(places: number): void {
    refuseIfTooMany(this.name, (this.places += places), MAX_RUNS, 'piece');
  }

  private readMetadata(cursor: Cursor): void {
    for (let left = cursor.u32(); left > 0; left--) {
      const path = cursor.text();
      const object: TdmsObject = this.objects.get(path) ?? { path, properties: new Map(), runs: [] };
      refuseIfTooMany(this.name, this.objects.set(path, object).size, MAX_VARIABLES, 'channel');
      const index = cursor.u32();
      if (index !== INDEX.none && index !== INDEX.asBefore) object.index = cursor.index();
      this.listed.set(object, index !== INDEX.none);
      for (let properties = cursor.u32(); properties > 0; properties--) {
        const [key, value] = [cursor.text(), cursor.property()];
        if (value !== undefined) object.properties.set(key, value);
      }
    }
  }

  /** The last chunk may be cut off. */
  private placeValues(first: number, end: number, isInterleaved: boolean): void {
    const held = [...this.listed].flatMap(([object, has]) =>
      has && object.index?.bytes ? [{ object, ...object.index }] : [],
    );
    const [chunkBytes, rowBytes] = [sum(held.map(({ bytes }) => bytes)), sum(held.map(({ size }) => size))];
    // The values of one channel, and rows of several, simply go on from chunk to chunk.
    const isOneRun = isInterleaved || held.length === 1;
    const chunks = isOneRun ? 1 : chunkBytes && Math.ceil((end - first) / chunkBytes);
    this.count(chunks * held.length + (this.listed.size >> 4));
    for (let chunk = 0, start = first; chunk < chunks; chunk++) {
      for (const { object, type, size, count: own, bytes } of held) {
        const stride = isInterleaved ? rowBytes : size;
        const count = Math.min(isOneRun ? Infinity : own, Math.floor((end - start - size) / stride) + 1);
        if (type && count > 0) {
          if ((object.type ??= type) !== type)
            throw new InputError(
              `The channel ${quote(object.path)} of ${this.name} changes its type or byte order, which is not supported.`,
            );
          object.runs.push({ start, count, size, stride });
        }
        start += isInterleaved ? size : bytes;
      }
    }
  }

  /** Gives the end of the segment, which is past that of a file that is cut off. */
  readSegment(start: number): number {
    const lead = readRange(this.source, start, LEAD_IN);
    if (lead.length < LEAD_IN || !startsWith(lead, 'TDSm')) throw new Damaged();
    const has = (flag: number) => (lead[4] & flag) > 0;
    if (has(HAS.daqmx))
      throw new InputError(`${this.name} holds raw DAQmx data, which is not supported. Save scaled values.`);
    const lengths = new Cursor(lead.subarray(12), !has(HAS.bigEndian));
    const [size, metadataBytes] = [lengths.u64(), lengths.u64()];
    if (metadataBytes > Math.min(size, MAX_META_CHARACTERS)) throw new Damaged();
    const body = sliceOf(this.source, start + LEAD_IN, size);
    this.count(1);
    if (has(HAS.metadata) && has(HAS.newList)) this.listed = new Map();
    if (has(HAS.metadata)) this.readMetadata(new Cursor(readRange(body, 0, metadataBytes), lengths.isLittle));
    if (has(HAS.values) && body.size > metadataBytes)
      this.placeValues(start + LEAD_IN + metadataBytes, start + LEAD_IN + body.size, has(HAS.interleaved));
    return start + LEAD_IN + size;
  }
}

/** The values stay in the file. */
export function objectsOf(name: string, source: ByteSource): { objects: TdmsObject[]; damagedAt?: number } {
  const reader = new Reader(name, source);
  let start = 0;
  try {
    while (start < source.size) start = reader.readSegment(start);
  } catch (thrown) {
    if (!(thrown instanceof Damaged)) throw thrown;
  }
  return {
    objects: [...reader.objects.values()],
    damagedAt: start === source.size ? undefined : Math.min(start, source.size),
  };
}

/** One entry a bit, in transmit order. */
export type Bits = Uint8Array;

export const HEX_OF_OCTET = Array.from({ length: 256 }, (_, octet) => octet.toString(16).padStart(2, '0'));

const TEXT_OF_OCTET = Array.from({ length: 256 }, (_, octet) =>
  [...octet.toString(2).padStart(8, '0')].reverse().join(''),
);

export function bitsOf(text: string): Bits {
  const bits = new Uint8Array(text.length);
  for (let n = 0; n < bits.length; n++) bits[n] = text[n] === '1' ? 1 : 0;
  return bits;
}

export function bitText(bits: Bits): string {
  let text = '';
  for (let start = 0; start < bits.length; start += 8) {
    const width = Math.min(8, bits.length - start);
    const digits = TEXT_OF_OCTET[readUnsigned(bits, start, width)];
    text += width < 8 ? digits.slice(0, width) : digits;
  }
  return text;
}

/** A text that differs between any two short words, and is quicker to make than `bitText`. */
export const keyOfBits = (bits: Bits): string => Reflect.apply(String.fromCharCode, null, bits);

export function readUnsigned(bits: Bits, start: number, width: number, msbFirst = false): number {
  let value = 0;
  const step = msbFirst ? 1 : -1;
  for (let i = 0, at = msbFirst ? start : start + width - 1; i < width; i++, at += step)
    value = value * 2 + (at < bits.length ? bits[at] : 0);
  return value;
}

/** `count` values of one width in a row. Signed ones are in two's complement. */
export function readValues(
  bits: Bits,
  start: number,
  width: number,
  count: number,
  { signed = false, msbFirst = false },
): number[] {
  const modulus = 2 ** width;
  const values: number[] = [];
  for (let n = 0; n < count; n++) {
    const first = start + n * width;
    let raw = 0;
    // Reports hold thousands of short samples, for which integer arithmetic is much quicker.
    if (width > 30 || msbFirst) raw = readUnsigned(bits, first, width, msbFirst);
    else for (let i = 0; i < width; i++) raw |= bits[first + i] << i;
    values.push(signed && 2 * raw >= modulus ? raw - modulus : raw);
  }
  return values;
}

/** Four bits, one to a byte, as a number and back. Reports hold thousands of samples, and this takes a quarter of the steps. */
const nibbleOf = (bytes: number) => Math.imul(bytes, 0x01020408) >>> 24;
const bytesOf = (nibble: number) => Math.imul(nibble & 15, 0x00204081) & 0x01010101;

export const viewOf = ({ buffer, byteOffset, length }: Bits) => new DataView(buffer, byteOffset, length);

/** From the `viewOf` some bits, fills `into` at `places` with signed 16-bit values, LSB first, times `unit`. */
export function readSamples(
  view: DataView,
  start: number,
  into: Float32Array,
  places: number[],
  unit: number,
): void {
  for (let n = 0, at = start; n < places.length; n++) {
    let raw = 0;
    for (let place = 0; place < 16; place += 4, at += 4) raw |= nibbleOf(view.getInt32(at, true)) << place;
    into[places[n]] = ((raw << 16) >> 16) * unit;
  }
}

/** Collects bits in transmit order. */
export class BitWriter {
  private buffer: Bits;
  private length = 0;
  private view?: DataView;

  constructor(expectedBits = 64) {
    this.buffer = new Uint8Array(expectedBits);
  }

  /** What is written so far. */
  get bits(): Bits {
    return this.buffer.subarray(0, this.length);
  }

  /** Takes back all that is written from a bit on. */
  cut(length: number): Bits {
    const rest = this.bits.slice(length);
    this.length = length;
    return rest;
  }

  /** Appends values of up to 53 bits each. A negative one goes out in two's complement. */
  append(values: ArrayLike<number>, width: number, msbFirst = false): this {
    const end = this.length + values.length * width;
    if (end > this.buffer.length) {
      const larger = new Uint8Array(2 * end);
      larger.set(this.buffer);
      this.buffer = larger;
    }
    const { buffer } = this;
    if (width === 16 && !msbFirst && values.length > 1) {
      const view = (this.view = this.view?.buffer === buffer.buffer ? this.view : viewOf(buffer));
      for (let n = 0, at = this.length; n < values.length; n++)
        for (let place = 0; place < 16; place += 4, at += 4)
          view.setInt32(at, bytesOf(values[n] >> place), true);
      this.length = end;
      return this;
    }
    for (let n = 0, at = this.length; n < values.length; n++, at += width) {
      const value = values[n];
      for (let place = 0; place < width; place++) {
        buffer[at + (msbFirst ? width - 1 - place : place)] =
          (place < 32 ? value >> place : Math.floor(value / 2 ** place)) & 1;
      }
    }
    this.length = end;
    return this;
  }
}

/** Values of one width in a row, each LSB first. */
export const bitsOfWords = (words: ArrayLike<number>, width: number): Bits =>
  new BitWriter().append(words, width).bits;

/** Octets in transmit order, each LSB first. The last is filled with zeros. */
export function hexOf(bits: Bits): string {
  let hex = '';
  for (let start = 0; start < bits.length; start += 8) hex += HEX_OF_OCTET[readUnsigned(bits, start, 8)];
  return hex;
}

/** The last octet is filled with zeros. */
export const octetsOf = (bits: Bits) =>
  Uint8Array.from({ length: Math.ceil(bits.length / 8) }, (_, n) => readUnsigned(bits, 8 * n, 8));

/** Words of one width as `0x` numbers, each with its first bit lowest. */
export function wordsOf(bits: Bits, width: number): string[] {
  return Array.from({ length: Math.ceil(bits.length / width) }, (_, i) => {
    const digits = readUnsigned(bits, i * width, width).toString(16);
    return `0x${digits.padStart(Math.ceil(width / 4), '0')}`;
  });
}

export const countOnes = (text: string) => text.replaceAll('0', '').length;

export function onesIn(word: number): number {
  let ones = 0;
  for (let rest = word; rest; rest &= rest - 1) ones++;
  return ones;
}

export function hexOfOctets(octets: Uint8Array): string {
  const digits: string[] = [];
  for (let n = 0; n < octets.length; n++) digits.push(HEX_OF_OCTET[octets[n]]);
  return digits.join('');
}

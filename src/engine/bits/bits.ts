/** One entry a bit, in transmit order. */
export type Bits = Uint8Array;

const HEX_OF_OCTET = Array.from({ length: 256 }, (_, octet) => octet.toString(16).padStart(2, '0'));

export function bitsOf(text: string): Bits {
  const bits = new Uint8Array(text.length);
  for (let n = 0; n < bits.length; n++) bits[n] = text[n] === '1' ? 1 : 0;
  return bits;
}

export function bitText(bits: Bits): string {
  const CHUNK = 8192;
  let text = '';
  for (let start = 0; start < bits.length; start += CHUNK) {
    const codes = bits.subarray(start, start + CHUNK).map((bit) => 48 + bit);
    text += String.fromCharCode.apply(null, codes as unknown as number[]);
  }
  return text;
}

export function readUnsigned(bits: Bits, start: number, width: number, msbFirst = false): number {
  let value = 0;
  for (let i = 0; i < width; i++) value = value * 2 + (bits[start + (msbFirst ? i : width - 1 - i)] ?? 0);
  return value;
}

/** Appends a value of up to 53 bits. A negative one goes out in two's complement. */
export function appendValue(bits: number[], value: number, width: number, msbFirst = false): void {
  for (let i = 0; i < width; i++) {
    const place = msbFirst ? width - 1 - i : i;
    bits.push((place < 32 ? value >> place : Math.floor(value / 2 ** place)) & 1);
  }
}

/** Values of one width in a row, each LSB first. */
export function bitsOfWords(words: Iterable<number>, width: number): Bits {
  const bits: number[] = [];
  for (const word of words) appendValue(bits, word, width);
  return Uint8Array.from(bits);
}

/** Octets in transmit order, each LSB first. The last is filled with zeros. */
export function hexOf(bits: Bits): string {
  let hex = '';
  for (let start = 0; start < bits.length; start += 8) hex += HEX_OF_OCTET[readUnsigned(bits, start, 8)];
  return hex;
}

/** Words of one width as `0x` numbers, each with its first bit lowest. */
export function wordsOf(bits: Bits, width: number): string[] {
  return Array.from({ length: Math.ceil(bits.length / width) }, (_, i) => {
    const digits = readUnsigned(bits, i * width, width).toString(16);
    return `0x${digits.padStart(Math.ceil(width / 4), '0')}`;
  });
}

export const countOnes = (text: string) => text.replaceAll('0', '').length;

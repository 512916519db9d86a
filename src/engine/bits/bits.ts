/** One entry a bit, in transmit order. */
export type Bits = Uint8Array;

const HEX_OF_OCTET = Array.from({ length: 256 }, (_, octet) => octet.toString(16).padStart(2, '0'));

export const bitsOf = (text: string): Bits => Uint8Array.from(text, (digit) => (digit === '1' ? 1 : 0));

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
  const start = bits.length;
  let rest = value < 0 ? value + 2 ** width : value;
  for (let i = 0; i < width; i++, rest = Math.floor(rest / 2)) bits.push(rest & 1);
  if (msbFirst) bits.push(...bits.splice(start).reverse());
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

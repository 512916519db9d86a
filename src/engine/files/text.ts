// Browsers, workers and Node all have it, but the language's own library does not declare it.
declare const TextDecoder: new (encoding: string) => { decode(bytes: Uint8Array): string };

const SNIFFED_BYTES = 64;

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const zerosAt = (parity: number) =>
    head.length > 1 && head.every((byte, i) => (byte === 0) === (i % 2 === parity));
  if (zerosAt(1)) return 'utf-16le';
  return zerosAt(0) ? 'utf-16be' : 'utf-8';
}

/** Reads UTF-8 or UTF-16, with or without a byte-order mark, and drops the NULs that loggers leave behind. */
export const textOf = (bytes: Uint8Array) =>
  new TextDecoder(encodingOf(bytes)).decode(bytes).replaceAll('\0', '');

/** Each line without its surrounding space, and its number from 1. */
export function* linesOf(text: string): Generator<[line: string, number: number]> {
  const lineEnd = /\r*\n|\r|$/g;
  for (let start = 0, number = 1; start < text.length; start = lineEnd.lastIndex, number++) {
    yield [text.slice(start, lineEnd.exec(text)?.index).trim(), number];
  }
}

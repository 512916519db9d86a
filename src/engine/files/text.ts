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

/** Whether a piece of a file reads as text in one of those encodings. Other code pages pass, as they differ in few letters. */
export function looksLikeText(bytes: Uint8Array): boolean {
  const head = bytes.subarray(0, 4096);
  const text = textOf(head);
  const shareOf = (pattern: RegExp) => (text.match(pattern)?.length ?? 0) / text.length;
  // Silence before the first sample is all NULs, and so reads as no text at all.
  if (text.length < head.length / 4 || shareOf(/[\t\n\r -~]/g) < 0.8) return false;
  // Quiet 8-bit samples may all be letters, but they have no numbers or words, and soon stray into control codes.
  return shareOf(/[^\P{Cc}\t\n\r\f]/gu) < 0.02 && (text.length < 256 || /[\d\s]/.test(text));
}

/** A file that this app wrote. The user's words in it may be in any script, and may look like another format. */
export const isOwnJson = (head: string) => /^\s*\{\s*"app"\s*:\s*"ppdu-explorer"/.test(head);

/** Each line without its surrounding space, and its number from 1. */
export function* linesOf(text: string): Generator<[line: string, number: number]> {
  const lineEnd = /\r{0,2}\n|\r|$/g;
  for (let start = 0, number = 1; start < text.length; start = lineEnd.lastIndex, number++) {
    yield [text.slice(start, lineEnd.exec(text)?.index).trim(), number];
  }
}

import { piecesOf } from '../../../bits/sized';
import { joinBytes } from '../../../files/bytes';
import { EXTENDED, extension, FRAGMENT } from './names';

export interface RawElement {
  /** See `extension` in `names.ts`. */
  code: number;
  /** As it was sent, from its ID to its last fragment. */
  bytes: Uint8Array;
  /** With the fragments joined, and without the Element ID Extension. */
  body: Uint8Array;
}

export const codeAt = (bytes: Uint8Array, at: number) =>
  bytes[at] === EXTENDED && bytes[at + 1] && at + 2 < bytes.length ? extension(bytes[at + 2]) : bytes[at];

/** The whole elements at the start of `bytes`, and what is left after them. */
export function splitElements(bytes: Uint8Array): { elements: RawElement[]; rest: Uint8Array } {
  const elements: RawElement[] = [];
  const octetAt = (at: number) => bytes[at];
  // Zeros would read as a run of empty SSIDs.
  const lastUsed = bytes.findLastIndex((octet) => octet !== 0);
  let at = 0;
  while (at + 2 <= bytes.length && (!at || at <= lastUsed)) {
    const pieces = piecesOf(octetAt, at + 2, bytes[at + 1], FRAGMENT);
    const [, end] = pieces[pieces.length - 1];
    if (end > bytes.length) break;
    const code = codeAt(bytes, at);
    const parts = pieces.map((piece) => bytes.subarray(...piece));
    const content = parts.length > 1 ? joinBytes(parts) : parts[0];
    elements.push({ code, bytes: bytes.subarray(at, end), body: content.subarray(Number(code > EXTENDED)) });
    at = end;
  }
  return { elements, rest: bytes.subarray(at) };
}

export const bodyOf = (elements: RawElement[], code: number) =>
  elements.find((one) => one.code === code)?.body;

import CRC32 from 'crc-32';
import { deflateSync, Inflate, strFromU8, strToU8 } from 'fflate';
import { InputError } from '../engine/core/input-error';
import { count } from '../engine/core/words';
import { parseJson } from '../engine/files/json';
import { LESSON_LIMITS, lessonJson, type Lesson } from '../engine/lessons/lesson';
import { readLesson } from '../engine/lessons/schema';

// In a link, a lesson is `z.`, the CRC-32 of its JSON in hex, a dot, and that JSON deflated, in base64url.

/** A character of the JSON takes up to three octets. */
const MOST_OCTETS = 3 * LESSON_LIMITS.characters;

/** Deflate gives at most about 1,000 octets for one, so no slice gets far past the limit. */
const SLICE_OCTETS = 512;

const checksumOf = (octets: Uint8Array) => (CRC32.buf(octets) >>> 0).toString(16);

export function packLesson(lesson: Lesson): string {
  const octets = strToU8(JSON.stringify(lessonJson(lesson)));
  const binary = strFromU8(deflateSync(octets, { level: 9 }), true);
  return `z.${checksumOf(octets)}.${btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/** Undefined if it is longer than the limit. */
function inflated(packed: Uint8Array): Uint8Array | undefined {
  const all = new Uint8Array(MOST_OCTETS);
  let size = 0;
  const inflate = new Inflate((part) => {
    if (size + part.length <= MOST_OCTETS) all.set(part, size);
    size += part.length;
  });
  for (let at = 0; at < packed.length && size <= MOST_OCTETS; at += SLICE_OCTETS)
    inflate.push(packed.subarray(at, at + SLICE_OCTETS), at + SLICE_OCTETS >= packed.length);
  return size > MOST_OCTETS ? undefined : all.subarray(0, size);
}

export function unpackLesson(text: string): Lesson {
  const damaged = new InputError(
    'The link is cut off or damaged. Ask for it again, or for the lesson’s file.',
  );
  const [, checksum, base64 = ''] = text.split('.');
  let octets: Uint8Array | undefined;
  try {
    octets = inflated(strToU8(atob(base64.replaceAll('-', '+').replaceAll('_', '/')), true));
  } catch {
    throw damaged;
  }
  if (!octets)
    throw new InputError(`It is longer than the limit of ${count(LESSON_LIMITS.characters, 'character')}.`);
  if (!octets.length || checksumOf(octets) !== checksum) throw damaged;
  return readLesson(parseJson('The lesson', strFromU8(octets)));
}

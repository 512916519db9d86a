import type { Entry } from '../arrays/stack';

// What a serial log prints between its frames.

type Fields = Entry['fields'];

const NUMBER = String.raw`(0x[\da-f]{1,12}|[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?)(?![\d:])`;
const NAMED = new RegExp(
  String.raw`(?<![\w.])((?:[a-z]\w{0,31} ){0,3}[a-z]\w{0,31})(?: ?\((\w{1,4})\))? {0,8}([:=(#]| )\s{0,8}${NUMBER}(?: ?([mun]?s)\b)?`,
  'gi',
);

const LOOKED_AT_CHARACTERS = 512;

/** Adds the numbers that a line names, as in `first path index: 745.31`, `rssi=-80` or `Frame 3`. */
export function addNamed(fields: Fields, line: string): Fields {
  for (const [, words, before, mark, number, after] of line.slice(0, LOOKED_AT_CHARACTERS).matchAll(NAMED)) {
    const key = mark === '=' && !/path/i.test(words) ? words.slice(words.lastIndexOf(' ') + 1) : words;
    fields.set((before ?? after) ? `${key} (${before ?? after})` : key, Number(number));
  }
  return fields;
}

/**
 * Gives each frame what the text says of it. `gaps` has the text before each frame, and after the last. A name that is
 * missing before the first frame and stands after the last is about the frame above it.
 */
export function fieldsOfFrames(gaps: Fields[]): Fields[] {
  const follows = (key: string) => !gaps[0].has(key) && gaps[gaps.length - 1].has(key);
  return gaps
    .slice(1)
    .map(
      (after, n) =>
        new Map([
          ...[...gaps[n]].filter(([key]) => !follows(key)),
          ...[...after].filter(([key]) => follows(key)),
        ]),
    );
}

/** Without the colours of a terminal, and the time that it puts before each line. */
export const plainLine = (line: string) =>
  line
    .replace(/\p{Cc}\[[\d;]*m/gu, '')
    .replace(/^\[?(\d{4}-\d\d-\d\d[ T])?\d\d:\d\d:\d\d([.,:]\d+)*\]?\s*(->|>)?\s+/, '');

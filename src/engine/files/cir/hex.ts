import { sum } from '../../core/collections';
import { error, info } from '../../core/finding';
import { count } from '../../core/words';
import type { NumberArray } from '../arrays/array';
import { commonest, stacked, type Entry } from '../arrays/stack';
import { joinBytes } from '../bytes';
import { MAX_LOG_FRAMES, refuseIfTooMany } from '../limits';
import { ASSUMED } from '../sources';
import { linesOf } from '../text';
import { ACCUMULATOR_TAPS } from './log';
import { addNamed, fieldsOfFrames, plainLine } from './log-text';

/** A longer line is a frame of its own, unless a shorter one ends each run of them. */
const MOST_WRAPPED_OCTETS = 128;

const LOOKED_AT_CHARACTERS = 2 ** 16;

function groupsOf(line: string): string[] | undefined {
  // A name may stand before the numbers, but a colon may also part octets.
  const body = /^[\da-f]{2}:[\da-f]{2}:/i.test(line)
    ? line
    : line.replace(/^[^:=]{0,80}[g-wyz][^:=]{0,40}[:=]/i, '');
  if (/[^\da-fx\s,;:{}[\]"'-]|(?<!0)x|(^|[\s,;])-/i.test(body)) return undefined;
  return body.replace(/0x/gi, ' ').match(/[\da-f]+/gi) ?? undefined;
}

/** Each group is filled up to `digits`, since `%x` prints no leading zeros. */
function octetsOf(groups: string[], digits: number): Uint8Array {
  const hex = groups.map((group) => group.padStart(digits, '0')).join('');
  const digit = (at: number) => (hex.charCodeAt(at) & 15) + 9 * (hex.charCodeAt(at) >> 6);
  return new Uint8Array(hex.length >> 1).map((_, n) => 16 * digit(2 * n) + digit(2 * n + 1));
}

/** Of the groups that are words or octets. Longer ones are runs of octets. */
const digitsOf = (groups: string[]) =>
  groups.some(({ length }) => length > 8)
    ? 0
    : 2 * Math.ceil(groups.reduce((most, { length }) => Math.max(most, length), 0) / 2);

export function octetsOfLine(line: string): Uint8Array | undefined {
  const groups = groupsOf(line);
  return groups && octetsOf(groups, digitsOf(groups));
}

/** The digits of a group, if the text is mostly hex that cannot be decimal. */
function hexDigitsIn(text: string): number | undefined {
  const head = text.slice(0, LOOKED_AT_CHARACTERS);
  const lines = [...linesOf(head)].map(([line]) => plainLine(line));
  const groups = lines.flatMap((line) => groupsOf(line) ?? []);
  const digits = groups.join('');
  const letters = digits.replace(/[\de]/gi, '').length + (head.match(/0x/gi)?.length ?? 0);
  const isHex =
    digits.length >= 64 && letters > digits.length / 50 && 4 * digits.length > lines.join('').length;
  return isHex ? digitsOf(groups) : undefined;
}

interface Run {
  line: number;
  pieces: Uint8Array[];
  /** The text before it. */
  fields: Entry['fields'];
}

const lengthOf = ({ pieces }: Run) => sum(pieces.map(({ length }) => length));

const isAccumulator = (octets: number) =>
  ACCUMULATOR_TAPS.some((taps) =>
    [4, 6].some((size) => octets === taps * size || octets === taps * size + 1),
  );

/** Joins the lines of a frame that is wrapped. It ends at text, at an empty line, or with a shorter line. */
function framesOf(lines: (Run & { isAfterGap: boolean })[]): Run[] {
  const width = commonest(lines.map(lengthOf));
  const runs: Run[] = [];
  lines.forEach((line, n) => {
    if (!n || line.isAfterGap || lengthOf(lines[n - 1]) < width) runs.push({ ...line, pieces: [] });
    runs[runs.length - 1].pieces.push(line.pieces[0]);
  });
  const usual = commonest(runs.map(lengthOf));
  const isRegular = runs.filter((run) => lengthOf(run) === usual).length > 1 && usual % width > 0;
  return width <= MOST_WRAPPED_OCTETS || isRegular || isAccumulator(usual) ? runs : lines;
}

/** A row of octets for each run. */
export function arrayOfRuns(name: string, runs: Uint8Array[], about: Partial<Entry>[] = []): NumberArray {
  refuseIfTooMany(name, runs.length, MAX_LOG_FRAMES, 'CIR');
  const entries = runs.map((re, n): Entry => ({
    line: about[n]?.line ?? n + 1,
    fields: new Map(about[n]?.fields).set('', { re, length: re.length, step: 1, isOctets: true }),
  }));
  return stacked(entries, 'hex', () => name, about.length ? 'line' : 'run')[0];
}

/** Accumulators in hex, with any text between them. Undefined for any other text. */
export function readHex(name: string, text: string): NumberArray | undefined {
  const digits = hexDigitsIn(text);
  if (digits === undefined) return undefined;
  const lines: Parameters<typeof framesOf>[0] = [];
  const damaged: number[] = [];
  let [fields, isAfterGap]: [Entry['fields'], boolean] = [new Map(), false];
  for (const [whole, number] of linesOf(text)) {
    const line = plainLine(whole);
    const groups = groupsOf(line);
    if (!groups && line.replace(/[^\da-f]/gi, '').length > Math.max(48, line.length / 2))
      damaged.push(number);
    // A name and one number, such as `seq: 12`, is text.
    if (groups && !(/[g-wyz]/i.test(line) && groups.length === 1 && groups[0].length <= 8)) {
      lines.push({ line: number, pieces: [octetsOf(groups, digits)], fields, isAfterGap });
      [fields, isAfterGap] = [fields.size ? new Map() : fields, false];
    } else [fields, isAfterGap] = [addNamed(new Map(fields), line), true];
  }
  if (!lines.length) return undefined;
  const runs = framesOf(lines);
  const said = fieldsOfFrames([...runs.map((run) => run.fields), fields]);
  const array = arrayOfRuns(
    name,
    runs.map(({ pieces }) => joinBytes(pieces)),
    runs.map(({ line }, n) => ({ line, fields: said[n] })),
  );
  const damage = `Left out for a character that is no hex: ${count(damaged.length, 'line')}, first line ${damaged[0]}.`;
  if (damaged.length) array.findings.unshift(error('file', damage, ASSUMED.damage));
  if (runs.length === lines.length) return array;
  const note = `Its ${count(lines.length, 'line')} of hex are joined into ${count(runs.length, 'run')}. A run ends at text, an empty line or a shorter one.`;
  // Nothing marks where a frame ends, so it may be each line, or an accumulator.
  const isUnbroken = runs.length === 1 && !isAccumulator(array.columns);
  return {
    ...array,
    lineOctets: isUnbroken ? lengthOf(lines[0]) : undefined,
    findings: [...array.findings, info('file', note, ASSUMED.cirDumps)],
  };
}

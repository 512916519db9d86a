import { InputError, quote } from '../core/input-error';

const LINE = /^(?:0x)?([\da-f]{2,16})(:\s+|\s+|$)(.*)$/i;

/** A `*` of hexdump repeats a line, so a short dump could stand for any amount. */
const MAX_OCTETS = 2 ** 22;

/** The groups of digits at the start of a line, without the characters that a dump prints beside them. */
function groupsOf(rest: string): string[] {
  const [hex] = rest.split(/\s{3}|\s[|>]/);
  const tokens = hex.split(/\s+/);
  const width = tokens[0].length;
  // xxd and tcpdump set the characters off by only two spaces, and their last group may be one octet.
  const groups = width === 2 ? tokens : hex.split(/\s{2}/)[0].split(' ');
  const end = groups.findIndex(
    (group, n) =>
      !/^([\da-f]{2})+$/i.test(group) || (group.length !== width && (width === 2 || n < groups.length - 1)),
  );
  return end < 0 ? groups : groups.slice(0, end);
}

interface Line {
  number: number;
  offset: string;
  gap: string;
  groups: string[];
  /** It follows a `*`. */
  repeats: boolean;
}

/** Plain hex may start with a longer group too, but that is not all zeros, or set off by a colon or a gap. */
const startsDump = ({ offset, gap, groups }: Line) =>
  groups.length > 1 &&
  (gap.startsWith(':') ||
    (groups[0].length < offset.length && (/^0+$/.test(offset) || (gap.length > 1 && groups.length >= 8))));

/** How the groups of a dump are written, going by its first two lines. */
function styleOf(first: Line, second?: Line) {
  const { gap, groups, offset } = first;
  const isBinary = groups.every((group) => /^[01]{8}$/.test(group));
  if (!isBinary && groups[0].length > 4)
    throw new InputError(
      'The dump has groups of more than two octets, whose order it does not say. Dump single octets, as with xxd -g1.',
    );
  // Without options, hexdump and od print little-endian words, and od counts in octal.
  const isSwapped = !gap.startsWith(':') && groups[0].length === 4;
  const octetsOf = (group: string) => {
    const octets = isBinary
      ? [parseInt(group, 2)]
      : (group.match(/../g) ?? []).map((pair) => parseInt(pair, 16));
    return isSwapped ? octets.reverse() : octets;
  };
  const { length } = groups.flatMap(octetsOf);
  const step = (radix: number) => parseInt(second?.offset ?? '', radix) - parseInt(offset, radix);
  const isOctal = offset.length === 7 && !second?.repeats && length - step(8) <= 1 && step(16) > length;
  return { octetsOf, radix: isOctal ? 8 : 16 };
}

/**
 * The packets of a dump from Wireshark, xxd, hexdump, od or tcpdump. A packet after the first starts at offset 0, and
 * other text between them is skipped. Undefined if the text is no dump.
 */
export function octetsOfDump(text: string): Uint8Array[] | undefined {
  const all = text.split(/\r\n?|\n/).map((line) => line.trim());
  const numbered = all.flatMap((line, n): Line[] => {
    const [, offset, gap, rest] = LINE.exec(line) ?? [];
    return offset
      ? [{ number: n + 1, offset, gap, groups: groupsOf(rest), repeats: all[n - 1] === '*' }]
      : [];
  });
  const start = numbered.findIndex(({ groups }) => groups.length);
  if (start < 0 || !startsDump(numbered[start]) || numbered.slice(0, start).some(({ gap }) => !gap))
    return undefined;
  const { offset: opening } = numbered[start];
  // A line with no groups is the end of the dump, or text that only starts like an offset.
  const lines = numbered
    .slice(start)
    .filter(({ offset, gap, groups }) => offset.length >= opening.length && (groups.length || !gap));
  const { octetsOf, radix } = styleOf(lines[0], lines[1]);

  const packets: number[][] = [];
  let [last, base, total] = [[] as number[], 0, 0];
  for (const { number, offset, groups, repeats } of lines) {
    const address = parseInt(offset, radix);
    if (!address || !packets.length) [base, last] = [address, packets[packets.push([]) - 1].slice()];
    const [octets, at] = [packets[packets.length - 1], address - base];
    const isInReach =
      at > octets.length - last.length && (at <= octets.length || (repeats && last.length > 0));
    if (last.length && !isInReach)
      throw new InputError(
        `Line ${number} of the dump has the offset ${quote(offset)}, but ${octets.length} octets precede it.`,
      );
    const own = groups.flatMap(octetsOf);
    if ((total += (last.length ? at - octets.length : 0) + own.length) > MAX_OCTETS)
      throw new InputError(
        `The dump has more than the limit of ${MAX_OCTETS.toLocaleString('en-US')} octets.`,
      );
    // The offset is the judge of where the line before ended.
    for (let n = 0; last.length && octets.length < at; n++) octets.push(last[n % last.length]);
    octets.length = Math.min(octets.length, Math.max(0, at));
    for (const octet of (last = own)) octets.push(octet);
  }
  return packets.map((octets) => Uint8Array.from(octets));
}

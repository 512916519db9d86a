import { InputError, quote } from '../core/input-error';

const LINE = /^(?:0x)?([\da-f]{4,8})(?::\s*|\s+|$)(.*)$/i;

/** How far one `*` of hexdump may repeat a line. */
const MAX_OCTETS = 2 ** 16;

/** The groups of hex at the start of a line, without the characters that a dump prints beside them. */
function groupsOf(rest: string): string[] {
  const [hex] = rest.split(/\s{3,}|\s[|>]/);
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

/**
 * The packets of a dump from Wireshark, xxd, hexdump, od or tcpdump. Each starts at offset 0, and titles between them
 * are skipped. Undefined if the text is no dump.
 */
export function octetsOfDump(text: string): Uint8Array[] | undefined {
  const lines = text.split(/\r\n?|\n/).map((line) => line.trim());
  const first = lines.findIndex((line) => LINE.test(line));
  const [, zero = '', opening = ''] = LINE.exec(lines[first] ?? '') ?? [];
  const hasColon = /^\w+:\s/.test(lines[first]);
  // Plain hex may start with zeros too, but then its first group is like the others.
  const isDump =
    /^0+$/.test(zero) &&
    groupsOf(opening).length > 1 &&
    (hasColon || (groupsOf(opening)[0].length < zero.length && /^\w+\s/.test(lines[first])));
  if (!isDump || lines.slice(0, first).some((line) => /^([\da-f]{2}\W*)+$/i.test(line))) return undefined;
  // Without options, hexdump and od print little-endian words, and od counts in octal.
  const isSwapped = !hasColon && groupsOf(opening)[0].length === 4;
  const second = LINE.exec(lines.slice(first + 1).find((line) => LINE.test(line)) ?? '')?.[1] ?? '';
  const firstLength = groupsOf(opening).join('').length / 2;
  const radix =
    zero.length === 7 &&
    lines[first + 1] !== '*' &&
    firstLength - parseInt(second, 8) <= 1 &&
    parseInt(second, 16) > firstLength
      ? 8
      : 16;

  const packets: number[][] = [];
  let [last, repeats] = [[] as number[], false];
  lines.forEach((line, n) => {
    const [, offset, rest] = LINE.exec(line) ?? [];
    repeats ||= line === '*';
    if (n < first || offset?.length !== zero.length) return;
    const at = parseInt(offset, radix);
    if (!at) packets.push([]);
    const octets = packets[packets.length - 1];
    while (repeats && last.length && octets.length < Math.min(at, MAX_OCTETS)) octets.push(...last);
    // The offset is the judge of where the line before ended.
    if (at && (at > octets.length || at <= octets.length - last.length))
      throw new InputError(
        `Line ${n + 1} of the dump has the offset ${quote(offset)}, but ${octets.length} octets precede it.`,
      );
    octets.length = at;
    last = groupsOf(rest).flatMap((group) => {
      const pairs = (group.match(/../g) ?? []).map((pair) => parseInt(pair, 16));
      return isSwapped ? pairs.reverse() : pairs;
    });
    if (last.length > MAX_OCTETS)
      throw new InputError(`Line ${n + 1} of the dump has more than ${MAX_OCTETS} octets.`);
    octets.push(...last);
    repeats = false;
  });
  return packets.map((octets) => Uint8Array.from(octets));
}

import { error, info } from '../core/finding';
import { InputError } from '../core/input-error';
import type { Source } from '../core/source';
import { count } from '../core/words';
import { bitsOfWords, bitText, BitWriter, readUnsigned, type Bits } from './bits';
import type { Field, Layout, Part } from './format';
import { slotBits, type Cursor, type FilledSlot, type Port, type Slot } from './walk';

const FULL_OCTETS = 255;

export interface Sized {
  /** It counts octets. */
  length: Field & { bits: number };
  /** Fields after the length that it does not count. */
  uncounted?: Layout;
  /** Set if the length counts itself. What follows such a part cannot be found if it is too short. */
  countsItself?: boolean;
  /** What goes beyond 255 octets follows in fragments, each with this ID and a length. */
  fragmentId?: number;
  /** The name of the octets after the last known field. */
  rest?: string;
  source: Source;
}

/** Where content of `length` octets from `start` lies, with that of the fragments after it. The last may overrun. */
export function piecesOf(
  octetAt: (at: number) => number | undefined,
  start: number,
  length: number,
  fragmentId?: number,
): [start: number, end: number][] {
  const pieces: [number, number][] = [[start, start + length]];
  for (let [from, to] = pieces[0]; fragmentId && to - from === FULL_OCTETS; pieces.push([from, to])) {
    const next = octetAt(to + 1);
    if (octetAt(to) !== fragmentId || next === undefined) break;
    [from, to] = [to + 2, to + 2 + next];
  }
  return pieces;
}

/** All the octets that are left of a sized part. */
export const octetsLeft = (name: string, label: string): Field => ({
  name,
  label,
  bits: 8,
  role: 'opaque',
  count: { ahead: ({ bitsLeft }) => Math.max(0, bitsLeft >> 3) },
});

/** Bits that are shown, but are no value of their own. */
function framing(at: Pick<FilledSlot, 'path' | 'group' | 'lsb'>, label: string, bits: Bits): FilledSlot {
  const isOctet = bits.length === 8;
  return {
    path: at.path,
    group: at.group,
    lsb: at.lsb,
    field: { name: 'framing', label, bits: bits.length, role: 'framing', bitmap: !isOctet },
    scope: {},
    width: bits.length,
    value: isOctet ? readUnsigned(bits, 0, 8) : bitText(bits),
  };
}

/** Moves slots that were read from joined fragments to where they lie in `bits`, with the fragments' headers between. */
function spread(slots: FilledSlot[], gaps: number[], bits: Bits, lengthPath: string): FilledSlot[] {
  const placed: FilledSlot[] = [];
  let passed = 0;
  for (const slot of slots) {
    const { group } = slot;
    for (let at = slot.lsb + 16 * passed, left = slotBits(slot), n = 0; left > 0; n++) {
      if (at === gaps[passed]) {
        passed++;
        for (const part of ['ID', 'Length']) {
          const path = `${lengthPath}+fragment${passed}${part}`;
          placed.push(framing({ path, group, lsb: at }, `Fragment ${part}`, bits.subarray(at, (at += 8))));
        }
      }
      const span = Math.min(left, (gaps[passed] ?? Infinity) - at);
      const rest = { path: `${slot.path}+${at}`, group, lsb: at };
      placed.push(
        n
          ? framing(rest, `${slot.field.label}, continued`, bits.subarray(at, at + span))
          : { ...slot, lsb: at, span },
      );
      [at, left] = [at + span, left - span];
    }
  }
  return placed;
}

/** A part that is too short may also end the one around it, which then has nothing to add. */
const explained = new WeakSet<Slot>();

function read(part: Sized, content: Layout, cursor: Cursor, input: NonNullable<Port['input']>): void {
  const { length, countsItself, fragmentId, rest = 'extra', source } = part;
  const { out, scope, values, prefix, group } = cursor;
  const outer = { ...input };
  const [start, firstSlot, path] = [out.length, out.slots.length, prefix + length.name];
  const octetAt = (at: number) =>
    8 * at < outer.bits.length ? readUnsigned(outer.bits, 8 * at, 8) : undefined;
  const octets = Math.max(0, scope[length.name] - (countsItself ? length.bits / 8 : 0));
  const pieces = piecesOf(octetAt, start / 8, octets, fragmentId);
  const gaps = pieces.slice(0, -1).map(([, to]) => 8 * to);
  const end = 8 * pieces[gaps.length][1];

  input.bits = outer.bits.subarray(0, 8 * pieces[0][1]);
  if (gaps.length) {
    const joined = new BitWriter(end).append(input.bits, 1);
    for (const [from, to] of pieces.slice(1)) joined.append(outer.bits.subarray(8 * from, 8 * to), 1);
    input.bits = joined.bits;
  }
  input.end = end - 16 * gaps.length;
  cursor.visit(content);

  const { cutAt } = out;
  if (cutAt && end <= outer.bits.length) {
    const message = `${group ? `${group}: ` : ''}${length.label} is ${scope[length.name]}, which leaves no room for ${cutAt.field.label}.`;
    if (!explained.has(cutAt)) out.findings.push(error(path, message, source));
    explained.add(cutAt);
    const unread = { path: `${path}+unread`, group, lsb: out.length };
    if (out.length < input.end) out.slots.push(framing(unread, 'Not read', input.bits.subarray(out.length)));
    out.length = input.end;
    out.isShort ||= !prefix;
    if (!countsItself) out.cutAt = undefined;
  } else if (values[rest]) {
    const message = `${length.label} counts ${count((values[rest] as number[]).length, 'octet')} after the last known field. A receiver skips what it does not know.`;
    out.findings.push(info(prefix + rest, message, source));
  }
  if (gaps.length) {
    out.slots.push(...spread(out.slots.splice(firstSlot), gaps, outer.bits, path));
    const last = out.slots[out.slots.length - 1];
    out.length = last.lsb + slotBits(last);
    // An empty fragment has a header and nothing else.
    if (!out.cutAt && out.length < end) {
      out.slots.push(
        framing(
          { path: `${path}+empty`, group, lsb: out.length },
          'Empty fragment',
          outer.bits.subarray(out.length, end),
        ),
      );
      out.length = end;
    }
    if (out.cutAt) out.cutAt.lsb = out.length;
  }
  Object.assign(input, outer);
}

function write(part: Sized, content: Layout, cursor: Cursor, writer: BitWriter, lengthAt: number): void {
  const { length, countsItself, fragmentId } = part;
  const start = writer.bits.length;
  cursor.visit(content);
  const written = writer.cut(start);
  const octets = (written.length + (countsItself ? length.bits : 0)) / 8;
  const most = 2 ** length.bits - 1;
  if (octets > most && !fragmentId)
    throw new InputError(`${cursor.prefix}${length.name} would be ${octets}; it can be at most ${most}.`);
  writer.bits.set(bitsOfWords([Math.min(octets, most)], length.bits), lengthAt);
  for (let at = 0; at < written.length; at += 8 * FULL_OCTETS) {
    const piece = written.subarray(at, at + 8 * FULL_OCTETS);
    if (at && fragmentId) writer.append([fragmentId, piece.length / 8], 8);
    writer.append(piece, 1);
  }
}

/** A length and the octets that it counts. No field of `layout` is read beyond them, and any that are left are skipped. */
export function sized(part: Sized, layout: Layout): Part {
  const head: Layout = [{ ...part.length, role: 'framing' }, ...(part.uncounted ?? [])];
  const content = [...layout, octetsLeft(part.rest ?? 'extra', 'Unknown octets')];
  return {
    holds: [...head, ...layout],
    visit(cursor) {
      const { input, output } = cursor.port;
      const lengthAt = output?.writer.bits.length ?? 0;
      cursor.visit(head);
      if (output) write(part, content, cursor, output.writer, lengthAt);
      else if (input && !cursor.out.cutAt) read(part, content, cursor, input);
    },
  };
}

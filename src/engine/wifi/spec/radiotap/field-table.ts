import { bitsOfWords, BitWriter, octetsOf, readUnsigned } from '../../../bits/bits';
import { decode } from '../../../bits/decode';
import type { Decoded, Field, Layout, Values } from '../../../bits/format';
import { withUnknown } from '../../../bits/unknown';
import type { Source } from '../../../core/source';
import { joinBytes, paddedTo } from '../../../files/bytes';

/**
 * A field at its bit, and the bit that says whether it is known, if it can be unknown.
 * `isThere` reads the part's other bits, for a field that not every PPDU has.
 */
export type Entry = [
  lsb: number,
  field: Field & { bits: number },
  knownBit?: number,
  isThere?: (read: (lsb: number, bits: number) => number) => boolean,
];

/** Fields at fixed places. Where two share a place, the first that is known holds. */
export interface Part {
  bits: number;
  entries: Entry[];
}

/** A radiotap field: a common part, and then one part for each user. */
export interface FieldTable {
  title: string;
  source: Source;
  common: Part;
  user?: Part;
  /** Values under other names, from those of the fields. An unknown one is null. */
  derive?(values: Values): Values;
}

/** A code that radiotap does not assign is the writer's matter, and breaks no rule of a PPDU. */
export function lenient({ codes, ...field }: Field): Entry[1] {
  const meaning: Field['meaning'] = (value, scope) =>
    (typeof codes === 'function' ? codes(scope) : codes)?.[value] ?? 'Reserved';
  return { ...field, ...(codes && { meaning }) } as Entry[1];
}

export const named = (name: string, label: string, bits: number, short?: string, codes?: string[]) =>
  lenient({ name, label, short, bits, codes });

/** No PPDU has more. */
const MAX_USERS = 160;
const SPARE = 'spare';

/** Reads one field straight from the bytes, for an index. It gives -1 if the field is unknown. */
export function readerOf({ entries }: Part, name: string) {
  const [[lsb, { bits }, knownBit]] = entries.filter(([, field]) => field.name === name);
  // A writer may leave out trailing zeros.
  const octet = (bytes: Uint8Array, start: number, size: number, n: number) =>
    n < size ? bytes[start + n] : 0;
  return (bytes: Uint8Array, start: number, size: number): number => {
    if (knownBit !== undefined && !((octet(bytes, start, size, knownBit >> 3) >> (knownBit & 7)) & 1))
      return -1;
    let value = 0;
    for (let n = (lsb + bits - 1) >> 3; n >= lsb >> 3; n--)
      value = (value << 8) | octet(bytes, start, size, n);
    return (value >> (lsb & 7)) & ((1 << bits) - 1);
  };
}

const isSet = (bits: Uint8Array, [, , knownBit]: Entry) => knownBit === undefined || bits[knownBit] === 1;
const overlap = ([a, one]: Entry, [b, other]: Entry) => a < b + other.bits && b < a + one.bits;

/** The entries that hold in these bits, from the lowest. */
function entriesIn(part: Part, bits: Uint8Array): Entry[] {
  const read = (lsb: number, width: number) => readUnsigned(bits, lsb, width);
  const entries = part.entries.filter(([, , , isThere]) => isThere?.(read) ?? true);
  const kept: Entry[] = [];
  for (const entry of [...entries.filter((one) => isSet(bits, one)), ...entries])
    if (!kept.some((other) => overlap(entry, other))) kept.push(entry);
  return kept.sort(([a], [b]) => a - b);
}

function layoutOf(entries: Entry[], length: number): Field[] {
  const spare = (bits: number): Field => ({ name: SPARE, label: '', bits, role: 'opaque', bitmap: true });
  const ends = [0, ...entries.map(([lsb, { bits }]) => lsb + bits)];
  return [
    ...entries.flatMap(([lsb, field], n) => [spare(lsb - ends[n]), field]),
    spare(length - ends[entries.length]),
  ];
}

const withoutSpares = (values: Values): Values =>
  Object.fromEntries(
    Object.entries(values).flatMap(([key, value]) =>
      key === SPARE ? [] : [[key, key === 'users' ? (value as Values[]).map(withoutSpares) : value]],
    ),
  );

/** The flags and the reserved bits are left out of the fields. */
export function decodeTable({ title, source, common, user, derive }: FieldTable, bytes: Uint8Array): Decoded {
  const users = user
    ? Math.min(MAX_USERS, Math.max(0, Math.ceil((8 * bytes.length - common.bits) / user.bits)))
    : 0;
  const bits = new Uint8Array(common.bits + users * (user?.bits ?? 0));
  bits.set(bitsOfWords(bytes.subarray(0, bits.length / 8), 8));
  const known = new Uint8Array(bits.length).fill(1);
  const place = (part: Part, first: number) => {
    const own = bits.subarray(first);
    const entries = entriesIn(part, own);
    for (const entry of entries)
      if (!isSet(own, entry)) known.fill(0, first + entry[0], first + entry[0] + entry[1].bits);
    return layoutOf(entries, part.bits);
  };
  const each = Array.from({ length: users }, (_, n) => ({
    when: ({ position }: Record<string, number>) => position === n,
    then: user ? place(user, common.bits + n * user.bits) : [],
  }));
  const layout: Layout = [
    ...place(common, 0),
    ...(user ? [{ repeat: 'users', label: 'User', times: users, each }] : []),
  ];
  const format = { id: 'radiotap', title, example: {}, variants: [{ title, source, layout }] };
  const whole = decode(format, bits);
  const word = withUnknown(whole, (bit) => known[bit] === 1);
  const values = withoutSpares(word.values);
  return {
    ...word,
    hex: whole.hex,
    values: { ...values, ...derive?.(values) },
    fields: word.fields.filter(({ name }) => name !== SPARE),
  };
}

/**
 * The repeats of a field as one, with the users of them all. The common part is that of the captured user's, since it
 * holds that user's RU.
 */
export function joinRepeats({ common, user = common }: FieldTable, copies: Uint8Array[]): Uint8Array {
  const [first, step] = [common.bits / 8, user.bits / 8];
  const filled = (bytes: Uint8Array, size: number) => joinBytes([bytes, new Uint8Array(size - bytes.length)]);
  const users = copies.map((copy) =>
    filled(copy.subarray(first), paddedTo(copy.subarray(first).length, step)),
  );
  const flags = user.entries.filter(([, { name }]) => name === 'captured');
  const own = users.findIndex((all) =>
    flags.some(([lsb]) => all.some((octet, n) => n % step === lsb >> 3 && (octet >> (lsb & 7)) & 1)),
  );
  return joinBytes([filled(copies[Math.max(0, own)].subarray(0, first), first), ...users]);
}

/** The fields that are given are marked as known. */
export function encodeTable(
  { common, user }: FieldTable,
  values: Record<string, number>,
  users: Record<string, number>[] = [],
) {
  const write = ({ bits, entries }: Part, given: Record<string, number>) => {
    const out = new Uint8Array(bits);
    for (const [lsb, { name, bits: width }, knownBit] of entries.filter(([, field]) => field.name in given)) {
      out.set(new BitWriter().append([given[name]], width).bits, lsb);
      if (knownBit !== undefined) out[knownBit] = 1;
    }
    return [...out];
  };
  return octetsOf(
    Uint8Array.from([...write(common, values), ...users.flatMap((one) => (user ? write(user, one) : []))]),
  );
}

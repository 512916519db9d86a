import { bitsOfWords, BitWriter, octetsOf } from '../../../bits/bits';
import { decode } from '../../../bits/decode';
import type { Decoded, Field, Layout, Values } from '../../../bits/format';
import { withUnknown } from '../../../bits/unknown';
import type { Source } from '../../../core/source';

/** A field at its bit, and the bit that says whether it is known, if it can be unknown. */
export type Entry = [lsb: number, field: Field & { bits: number }, knownBit?: number];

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
}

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
function entriesIn({ entries }: Part, bits: Uint8Array): Entry[] {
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
export function decodeTable({ title, source, common, user }: FieldTable, bytes: Uint8Array): Decoded {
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
  return {
    ...word,
    hex: whole.hex,
    values: withoutSpares(word.values),
    fields: word.fields.filter(({ name }) => name !== SPARE),
  };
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

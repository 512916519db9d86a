// The single bits whose flip would make a word's checks right.
import { ascending, indices } from '../core/collections';
import { bitsOf, type Bits } from './bits';
import { decode, readVariant } from './decode';
import type { Decoded, DecodedField, Field, Format } from './format';
import type { Slot } from './walk';

type Check = Pick<Slot, 'field' | 'scope' | 'lsb' | 'width'>;

function wrongBitsOf({ field, scope, lsb }: Check, bits: Bits): number[] {
  const right = field.compute?.(bits.subarray(0, lsb), scope) ?? [];
  return Array.from(right).flatMap((bit, n) => (bit === bits[lsb + n] ? [] : lsb + n));
}

/** The word is read afresh, since a flip may change its variant and move its checks. */
function judge(format: Format, bits: Bits) {
  const [{ layout }, { slots, cutAt }] = readVariant(format, bits);
  const checks = slots.filter(({ field }) => field.role === 'check');
  const wrong = checks.filter((check) => wrongBitsOf(check, bits).length);
  const tails = slots.filter(({ field }) => field.role === 'tail');
  return { layout, checks, wrong, tails, isCut: cutAt !== undefined };
}

type Verdict = ReturnType<typeof judge>;

function suspectsOf(check: Check, bits: Bits): number[] {
  const { field, lsb, width } = check;
  if (!field.suspects) return indices(lsb + width);
  const own = wrongBitsOf(check, bits);
  if (!own.length) return [];
  const before = field.suspects(bits.subarray(0, lsb), bits.subarray(lsb, lsb + width));
  return own.length === 1 ? [...before, ...own] : before;
}

/** A frame's FCS ends the input, wherever a damaged length or type has led the decoder. */
function closingCheck({ layout }: Verdict, bits: Bits): Check[] {
  const field = layout.at(-1) as Field;
  const width = Number(field.bits);
  return field.suspects && bits.length > width ? [{ field, scope: {}, lsb: bits.length - width, width }] : [];
}

/** The check that must be right where it now lies, after a flip. Asking it is far quicker than reading the word. */
function witnessOf({ checks, wrong, tails }: Verdict, bit: number): Check | undefined {
  if (tails.some(({ lsb, width }) => lsb <= bit && bit < lsb + width)) return wrong.at(0);
  // Past the first, no block moves its own check. A damaged frame may have misplaced a wrong one.
  const own = checks.find(({ lsb, width }) => bit < lsb + width);
  return !own || own === checks[0] || (own.field.suspects && wrong.includes(own)) ? undefined : own;
}

function flipsThat(format: Format, bits: Bits, mends: (after: Verdict, before: Verdict) => boolean) {
  const before = judge(format, bits);
  const { checks, wrong } = before;
  if (checks.length && !wrong.length) return [];
  const suspects = [...wrong.slice(0, 1), ...closingCheck(before, bits)].flatMap((check) =>
    suspectsOf(check, bits),
  );
  return ascending(new Set(suspects)).filter((bit) => {
    const witness = witnessOf(before, bit);
    bits[bit] ^= 1;
    const after = witness && wrongBitsOf(witness, bits).length ? undefined : judge(format, bits);
    bits[bit] ^= 1;
    if (!after) return false;
    // A word that now ends early has only lost its wrong check.
    const hasLostOne = after.isCut && (!before.isCut || after.checks.length < checks.length);
    return after.checks.length > 0 && !hasLostOne && mends(after, before);
  });
}

/** `repairs` are the bits, from B0, of which any one flipped makes every check right. A right word has none. */
export const withRepairs = (format: Format, word: Decoded) => ({
  ...word,
  repairs: flipsThat(format, bitsOf(word.bits), ({ wrong }) => !wrong.length),
});

export interface Flip {
  bit: number;
  /** The field that then holds the bit, and what it then says. */
  field: string;
  value: string;
  /** Set if the word becomes another variant. */
  variant?: string;
  /** The errors and warnings that are left, and the notes. */
  problems: number;
  notes: number;
}

const valueOf = ({ role, value, meaning }: DecodedField) =>
  role === 'check' || Array.isArray(value) ? meaning : meaning ? `${value}: ${meaning}` : String(value);

function describeFlip(format: Format, word: Decoded, bit: number): Flip {
  const bits = bitsOf(word.bits);
  bits[bit] ^= 1;
  const { variant, fields, findings } = decode(format, bits);
  const field = fields.find(({ lsb, bits: width }) => lsb <= bit && bit < lsb + width);
  const notes = findings.filter(({ severity }) => severity === 'info').length;
  return {
    bit,
    field: field ? [field.group, field.label].filter(Boolean).join(', ') : 'Padding',
    value: field ? valueOf(field) : '',
    ...(variant !== word.variant && { variant }),
    problems: findings.length - notes,
    notes,
  };
}

/** The repairs, first those that leave the least to object to. Where several blocks are wrong, those of the first. */
export function describeFlips(format: Format, word: Decoded, repairs: number[]): Flip[] {
  const bits = repairs.length
    ? repairs
    : flipsThat(
        format,
        bitsOf(word.bits),
        (after, before) =>
          before.wrong.length > 1 &&
          after.checks.length === before.checks.length &&
          after.wrong.every(({ lsb }) => lsb > before.wrong[0].lsb),
      );
  return bits
    .map((bit) => describeFlip(format, word, bit))
    .sort((a, b) => a.problems - b.problems || a.notes - b.notes);
}

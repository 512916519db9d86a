import { getAt, indices, isRecord, sameJson, setAt } from '../core/collections';
import { warning } from '../core/finding';
import { InputError, quote } from '../core/input-error';
import { count, listed } from '../core/words';
import { bitsOf, BitWriter, readUnsigned, type Bits } from './bits';
import { decode, readVariant } from './decode';
import { resolve, type Decoded, type Format, type Values, type Variant } from './format';
import { isWide, walk, type FieldValue, type Slot } from './walk';

function range({ field, width }: Slot): [number, number] {
  return field.signed ? [-(2 ** (width - 1)), 2 ** (width - 1) - 1] : [0, 2 ** width - 1];
}

function accepts(slot: Slot, value: unknown): value is FieldValue {
  if (slot.field.bitmap)
    return typeof value === 'string' && value.length === slot.width && /^[01]*$/.test(value);
  if (isWide(slot) && typeof value === 'string')
    return /^0x[\da-f]+$/i.test(value) && value.length - 2 <= slot.width / 4;
  const [min, max] = range(slot);
  const inRange = (n: unknown) => typeof n === 'number' && Number.isSafeInteger(n) && n >= min && n <= max;
  if (slot.count === undefined) return inRange(value);
  return Array.isArray(value) && value.length === slot.count && value.every(inRange);
}

/** Any number may be given as a `0x` string, so an address that fits survives a change of its size. */
function numberIfNarrow(slot: Slot, value: unknown): unknown {
  const parsed = typeof value === 'string' ? slot.field.text?.parse(value) : undefined;
  if (parsed !== undefined) return parsed;
  const isHex = typeof value === 'string' && /^0x[\da-f]+$/i.test(value);
  return isHex && !isWide(slot) && !slot.field.bitmap ? Number(value) : value;
}

function refusal(slot: Slot, value: unknown): string {
  const bounds = `from ${range(slot).join(' to ')}`;
  let allowed = `a whole number ${bounds}`;
  if (slot.count !== undefined) allowed = `a list of ${count(slot.count, 'whole number')} ${bounds}`;
  if (isWide(slot)) allowed = `a string of 0x and up to ${slot.width / 4} hex digits`;
  if (slot.field.bitmap) allowed = `a string of ${slot.width} 0s and 1s`;
  return `${slot.path} is ${quote(value)}; it must be ${slot.field.text?.form ?? allowed}.`;
}

/** The field's fill. Of a bitmap or list whose length has changed, it keeps what still fits. */
function filled(slot: Slot, old: unknown): FieldValue {
  const fill = resolve(slot.field.fill ?? 0, slot.scope);
  if (slot.field.bitmap)
    return (typeof old === 'string' ? old : '').padEnd(slot.width, '0').slice(0, slot.width);
  if (slot.count === undefined) return fill;
  return indices(slot.count).map((i) => (Array.isArray(old) && typeof old[i] === 'number' ? old[i] : fill));
}

interface Attempt {
  variant: Variant;
  bits: Bits;
  /** Whether the variant's condition holds for what was written. */
  matches: boolean;
  refused: Map<string, string>;
  paths: Set<string>;
}

function write(variant: Variant, given: unknown): Attempt {
  const writer = new BitWriter();
  const refused = new Map<string, string>();
  const take = (slot: Slot) => {
    const { field, path, width } = slot;
    const offered = numberIfNarrow(slot, getAt(given, path) ?? undefined);
    let value: FieldValue;
    if (field.compute) {
      value = readUnsigned(field.compute(writer.bits, slot.scope), 0, width, field.msbFirst);
    } else if (accepts(slot, offered)) {
      value = offered;
    } else {
      if (offered !== undefined) refused.set(path, refusal(slot, offered));
      value = filled(slot, offered);
    }
    if (isWide(slot))
      writer.append(
        bitsOf(
          BigInt(value as string | number)
            .toString(2)
            .padStart(width, '0'),
        ).reverse(),
        1,
      );
    else if (typeof value === 'string') writer.append(bitsOf(value), 1);
    else writer.append(Array.isArray(value) ? value : [value], width, field.msbFirst);
    return value;
  };
  const { scope, slots } = walk(variant.layout, {
    output: { writer, given },
    take,
    settle: (path, _lsb, _read, fromGiven) => fromGiven(getAt(given, path)),
  });
  const paths = new Set(slots.map((slot) => slot.path));
  return { variant, bits: writer.bits, matches: variant.when?.(scope) ?? true, refused, paths };
}

const matchingAttempts = (format: Format, given: unknown) =>
  format.variants.map((variant) => write(variant, given)).filter((attempt) => attempt.matches);

/** The paths of all the values in `given`, going into lists of groups. */
function leafPaths(given: Record<string, unknown>, prefix = '', depth = 0): string[] {
  const MAX_DEPTH = 8;
  return Object.entries(given).flatMap(([key, value]) =>
    Array.isArray(value) && value.length && value.every(isRecord) && depth < MAX_DEPTH
      ? value.flatMap((element, i) => leafPaths(element, `${prefix}${key}.${i}.`, depth + 1))
      : [prefix + key],
  );
}

/**
 * Builds a word from field values, in the first variant that they fit. Missing fields take their fill.
 * Check fields and derived values may be given, so that a decoded word encodes again, but are always computed.
 */
export function encode(format: Format, given: unknown): Decoded {
  if (!isRecord(given)) throw new InputError(`The values are ${quote(given)}; they must be a JSON object.`);
  const problems: string[] = [];
  for (const { variant, bits, refused, paths } of matchingAttempts(format, given)) {
    const word = decode(format, bits);
    const givenPaths = leafPaths(given);
    const isKnown = (path: string) => paths.has(path) || isDerived(word, path);
    const unknown = givenPaths.find((path) => !isKnown(path));
    if (unknown !== undefined) {
      problems.push(
        `${quote(unknown)} is not a field of this ${variant.title}; its fields are ${fieldNames(word)}.`,
      );
      continue;
    }
    if (refused.size) throw new InputError([...refused.values()][0]);
    // In a decoded word that was then edited, a derived value is only stale. Anywhere else it is a wish.
    const isDecodedWord = word.fields.every(
      ({ role, path }) => role !== 'value' || givenPaths.includes(path),
    );
    for (const path of givenPaths) {
      const [asked, got] = [getAt(given, path), getAt(word.values, path)];
      // A wide field may be spelled in more than one way.
      const isRaw = word.fields.some(
        (field) => field.path === path && field.role !== 'check' && field.role !== 'framing',
      );
      if (asked === null || isRaw || sameJson(asked, got)) continue;
      if (!isDecodedWord && !paths.has(path)) {
        throw new InputError(
          `${path} is computed from the fields and cannot be set; the fields are ${fieldNames(word)}.`,
        );
      }
      const message = `${path} is computed from the other fields: it is ${quote(got)}, not ${quote(asked)}.`;
      word.findings.push(warning(path, message, variant.source));
    }
    return word;
  }
  throw new InputError(problems[0] ?? `These values fit no variant of ${format.title}.`);
}

const fieldNames = (word: Decoded) => listed([...new Set(word.fields.map((field) => field.name))], 'and');

function isDerived(word: Decoded, path: string): boolean {
  const holdsFields = word.fields.some((field) => field.path.startsWith(`${path}.`));
  return !holdsFields && getAt(word.values, path) !== undefined;
}

/**
 * Changes fields of a word, by path. The others keep their values where the new layout has room for them,
 * except that a field which holds a fill that depends on other fields goes on following them.
 */
export function edit(format: Format, bits: Bits, changes: Values): Decoded {
  const [, old] = readVariant(format, bits);
  let given = old.values;
  for (const { field, path, scope, value } of old.slots) {
    if (typeof field.fill === 'function' && value === field.fill(scope)) given = setAt(given, path, null);
  }
  for (const [path, value] of Object.entries({ ...format.entailed?.(changes, old.values), ...changes }))
    given = setAt(given, path, value);
  const attempts = matchingAttempts(format, given);
  if (!attempts.length) throw new InputError(`These values fit no variant of ${format.title}.`);
  const changed = Object.keys(changes);
  const problem = changed.map((path) => attempts[0].refused.get(path)).find(Boolean);
  if (problem) throw new InputError(problem);
  return decode(format, attempts[0].bits);
}

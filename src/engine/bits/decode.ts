import { perObject } from '../core/collections';
import { error, info, warning, type Finding } from '../core/finding';
import { citation, type Source } from '../core/source';
import { count } from '../core/words';
import { bitsOf, bitText, hexOf, readUnsigned, readValues, wordsOf, type Bits } from './bits';
import { resolve, type Decoded, type DecodedField, type Format, type Variant } from './format';
import {
  isWide,
  slotBits,
  walk,
  type FieldValue,
  type FilledSlot,
  type Port,
  type Slot,
  type Walked,
} from './walk';

function read(bits: Bits, slot: Slot): FieldValue | undefined {
  const { field, lsb, width } = slot;
  if (lsb + slotBits(slot) > bits.length) return undefined;
  if (field.bitmap) return bitText(bits.subarray(lsb, lsb + width));
  if (isWide(slot))
    return `0x${hexOf(bits.subarray(lsb, lsb + width))
      .match(/../g)
      ?.reverse()
      .join('')}`;
  if (slot.count === undefined && !field.signed) return readUnsigned(bits, lsb, width, field.msbFirst);
  const values = readValues(bits, lsb, width, slot.count ?? 1, field);
  return slot.count === undefined ? values[0] : values;
}

export function readerOf(bits: Bits): Port {
  const input = { bits, end: bits.length };
  return {
    input,
    take: (slot) => read(input.bits, slot),
    settle: (_, lsb, fromInput) =>
      fromInput({
        bitsLeft: input.end - lsb,
        peek: (offset, width) => readUnsigned(input.bits, lsb + offset, width),
      }),
  };
}

export function readVariant(format: Format, bits: Bits): [Variant, Walked] {
  for (const variant of format.variants) {
    const walked = walk(variant.layout, readerOf(bits));
    if (variant.when?.(walked.scope) ?? true) return [variant, walked];
  }
  throw new Error(`The last variant of ${format.id} must accept every word.`);
}

const endsInPadding = (bits: Bits, used: number) => bits.length === Math.ceil(used / 8) * 8;

/** Whether the bits are one whole word of the format, with at most the padding of its last octet. */
export function fits(format: Format, bits: Bits): boolean {
  const [, { cutAt, length }] = readVariant(format, bits);
  return !cutAt && (bits.length === length || endsInPadding(bits, length));
}

const bitRange = (slot: Slot) =>
  slotBits(slot) === 1 ? `B${slot.lsb}` : `B${slot.lsb}-B${slot.lsb + slotBits(slot) - 1}`;

/** What a receiver makes of one field. */
function interpret(slot: FilledSlot, bits: Bits, source: Source, format: Format): [string, Finding?] {
  const { field, path, scope, value } = slot;
  if (Array.isArray(value)) return [`${count(value.length, 'value')} of ${slot.width} bits`];
  if (isWide(slot)) return [String(value)];
  if (typeof value === 'string') return [field.meaning?.(scope[field.name], scope) ?? ''];

  const where = () => `${field.label} (${bitRange(slot)})`;
  const sent = () => bitText(bits.subarray(slot.lsb, slot.lsb + slot.width));
  const fill = field.role ? resolve(field.fill ?? 0, scope) : 0;
  switch (field.role) {
    case 'check': {
      const expected = bitText(field.compute?.(bits.subarray(0, slot.lsb), scope) ?? new Uint8Array());
      if (sent() === expected) return ['Correct'];
      const [got, wanted] = [sent(), expected].map((text) => (text.length > 16 ? hexOf(bitsOf(text)) : text));
      const message = `${where()} is ${got}, but the bits before it give ${wanted}.`;
      return [`Wrong: should be ${wanted}`, error(path, message, source)];
    }
    case 'validate':
      if (value === fill) return ['Passes'];
      return [
        'Fails',
        error(path, `${where()} is ${sent()}, not all ones, so a receiver stops decoding.`, source),
      ];
    case 'tail':
      if (value === 0) return ['All zeros'];
      return ['Not zero', error(path, `${where()} is ${sent()}; it must be all zeros.`, source)];
    case 'disregard':
    case 'reserved': {
      if (value === fill) return ['Ignored'];
      const message = `${where()} is ${sent()}, not all ${fill ? 'ones' : 'zeros'}. A receiver ignores it.`;
      return ['Ignored', info(path, message, source)];
    }
  }
  if (!field.codes) return [field.meaning?.(value, scope) ?? ''];
  const meaning = resolve(field.codes, scope)[value];
  if (meaning) return [meaning];
  const message = `${where()} is ${value}, a reserved value${format.reservedSource ? ', so a receiver stops decoding' : ''}.`;
  return ['Reserved', (format.isExtensible ? info : error)(path, message, format.reservedSource ?? source)];
}

function lengthFindings(format: Format, bits: Bits, { cutAt, length }: Walked, source: Source): Finding[] {
  const hinted = (message: string) => `${message} ${format.hintAt?.(bits.length) ?? ''}`.trimEnd();
  if (cutAt) {
    const message = `The input ends at bit ${bits.length}, but ${cutAt.field.label} takes ${bitRange(cutAt)}.`;
    return [error(cutAt.path, hinted(message), source)];
  }
  const rest = bits.subarray(length);
  if (!rest.length) return [];
  if (!endsInPadding(bits, length)) {
    const message = `The last field ends at bit ${length}, and ${count(rest.length, 'bit')} follow`;
    return [
      format.isPadded
        ? info('', `${message}, which count as padding.`, source)
        : error('', hinted(`${message}.`), source),
    ];
  }
  const message = `The padding of the last octet is ${bitText(rest)}, not zeros. Check the bit order.`;
  return rest.includes(1) ? [warning('', message, source)] : [];
}

/** The same few are asked for in every field of every word. */
const citationOf = perObject(citation);

/** Reads as much of a word as there is, and says what a receiver would object to. */
export const decode = (format: Format, input: Bits) => decodeRead(format, input, readVariant(format, input));

/** The same for a word at the start of some bits. Its layout must not ask how many are left. */
export function decodeStart(format: Format, bits: Bits): Decoded {
  const read = readVariant(format, bits);
  return decodeRead(format, read[1].cutAt ? bits : bits.subarray(0, read[1].length), read);
}

function decodeRead(format: Format, input: Bits, [variant, walked]: [Variant, Walked]): Decoded {
  const { scope, cutAt } = walked;
  const values = Object.assign({}, walked.values);
  const { findings } = walked;

  const fields = walked.slots.map((slot): DecodedField => {
    const { field, path, group, lsb, value } = slot;
    const source = field.source ?? variant.source;
    const [meaning, finding] = interpret(slot, input, source, format);
    if (finding) findings.push(finding);
    if (field.role === 'check') {
      // `crcOk` speaks for all the CRCs of a word: `crc1`, `crc2`, and those in its repeats.
      const key = `${field.name.replace(/\d+$/, '')}Ok`;
      values[key] = values[key] !== false && !finding;
    }
    const cited = citationOf(source);
    const decoded: DecodedField = {
      name: field.name,
      path,
      label: field.label,
      short: field.short,
      group,
      lsb,
      bits: slotBits(slot),
      role: field.role ?? 'value',
      value: field.text?.of(value as number) ?? value,
      meaning,
      codes: field.codes && resolve(field.codes, slot.scope),
      pattern: typeof value === 'number' ? field.pattern?.(value, slot.scope) : undefined,
      source: cited.source,
      status: cited.status,
    };
    if (cited.assumption) decoded.assumption = cited.assumption;
    return decoded;
  });

  findings.push(...lengthFindings(format, input, walked, variant.source));
  if (!cutAt && !walked.isShort) {
    Object.assign(values, variant.derive?.(scope, walked.values));
    for (const finding of variant.rules?.(scope, walked.values) ?? []) {
      const slot = walked.slots.find(({ path }) => path === finding.path);
      findings.push({
        ...finding,
        message: slot ? `${finding.message} See ${bitRange(slot)}.` : finding.message,
      });
    }
  }
  const bits = !cutAt && endsInPadding(input, walked.length) ? input.subarray(0, walked.length) : input;
  return {
    format: format.id,
    variant: variant.title,
    bits: bitText(bits),
    hex: hexOf(bits),
    ...(format.wordBits && { words: wordsOf(bits, format.wordBits) }),
    ...(format.rows && { rows: format.rows }),
    values,
    fields,
    findings: findings.map((finding) => ({
      ...finding,
      bit: fields.find(({ path }) => path === finding.path)?.lsb ?? walked.length,
    })),
  };
}

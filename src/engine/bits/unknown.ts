import { setAt } from '../core/collections';
import type { Decoded } from './format';

/**
 * A word of which only some bits were observed. The others become `?`. A field that has one of them has the value
 * null, and no findings.
 */
export function withUnknown(word: Decoded, isKnown: (bit: number) => boolean): Decoded {
  const bits = Array.from(word.bits, (digit, n) => (isKnown(n) ? digit : '?')).join('');
  const lacks = (first: number, count: number) => bits.slice(first, first + count).includes('?');
  const unknown = new Set(word.fields.filter((one) => lacks(one.lsb, one.bits)).map(({ path }) => path));
  return {
    ...word,
    bits,
    hex: word.hex.replace(/../g, (octet, at) => (lacks(4 * at, 8) ? '??' : octet)),
    words: unknown.size ? undefined : word.words,
    values: [...unknown].reduce((values, path) => setAt(values, path, null), word.values),
    fields: word.fields.map((field) =>
      unknown.has(field.path)
        ? { ...field, role: 'opaque', value: 'unknown', meaning: 'Unknown', pattern: undefined }
        : field,
    ),
    findings: word.findings.filter(({ path }) => !unknown.has(path)),
  };
}

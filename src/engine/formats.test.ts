import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bitsOf } from './bits/bits';
import { decode } from './bits/decode';
import { edit, encode } from './bits/encode';
import type { Format } from './bits/format';
import { parseInput } from './bits/input';
import { FORMAT_NAMES } from './format-names';
import { FORMATS } from './formats';

/** Random bits, cut to a whole word and given a right check field. */
function anyWordOf(format: Format) {
  const noise = fc.array(fc.constantFrom(0, 1), {
    minLength: format.length ?? 400,
    maxLength: format.length ?? 400,
  });
  return noise.map((bits) => edit(format, Uint8Array.from(bits), {}));
}

test('the page offers every format under its title', () => {
  expect(FORMAT_NAMES).toEqual(FORMATS.map(({ id, title }) => ({ id, title })));
});

describe.each(FORMATS)('$id', (format) => {
  test('the example breaks no rule', () => {
    expect(encode(format, format.example).findings).toEqual([]);
  });

  test('any word comes back from its values and its hex, and its fields cover it without gaps', () => {
    fc.assert(
      fc.property(anyWordOf(format), ({ values, bits, hex, fields }) => {
        expect(encode(format, values).bits).toBe(bits);
        expect(decode(format, parseInput(format, hex, 'hex')).values).toEqual(
          decode(format, bitsOf(bits)).values,
        );
        expect([...fields.map(({ lsb }) => lsb), bits.length]).toEqual([
          0,
          ...fields.map((field) => field.lsb + field.bits),
        ]);
      }),
    );
  });

  // A MAC frame has no length of its own: cut between two users, it is a shorter one. Nor has a report without control fields.
  test.skipIf(['trigger', 'multi-sta-ba', 'ndpa', 'cir-report-content'].includes(format.id))(
    'a word cut anywhere keeps its whole fields and has an error',
    () => {
      const { bits, fields } = encode(format, format.example);
      for (let length = 0; length < bits.length; length += length < 150 ? 1 : 17) {
        // 18 bits and whole taps are one chain without control fields.
        if (format.id === 'cir-report' && length > 18 && length % 32 === 18) continue;
        const cut = decode(format, bitsOf(bits.slice(0, length)));
        expect(cut.findings.map((finding) => finding.message).join()).toContain(
          `The input ends at bit ${length}`,
        );
        expect(cut.fields.slice(0, 2)).toMatchObject(
          fields
            .slice(0, 2)
            .filter((field) => field.lsb + field.bits <= length)
            .map(({ value }) => ({ value })),
        );
      }
    },
  );
});

test.each(FORMATS.filter((format) => format.length))(
  'random $id bits come back, apart from the check field',
  (format) => {
    const noise = fc.array(fc.constantFrom(0, 1), { minLength: format.length, maxLength: format.length });
    fc.assert(
      fc.property(noise, (bits) => {
        const read = decode(format, Uint8Array.from(bits));
        const checks = read.fields.filter((field) => field.role === 'check');
        const unchecked = (text: string) =>
          [...text].filter((_, n) => !checks.some(({ lsb, bits: width }) => n >= lsb && n < lsb + width));
        expect(unchecked(encode(format, read.values).bits)).toEqual(unchecked(bits.join('')));
      }),
    );
  },
);

import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { literal } from './write-test';

test('any text, and any JSON, comes back from its source as it was', () => {
  const pieces = [
    "'",
    '"',
    '\\',
    '`',
    '${',
    '\n',
    '\r',
    '\u2028',
    '*/',
    '__proto__',
    '\ud800',
    'µ',
    'a',
    ');',
  ];
  const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 5 });
  fc.assert(
    fc.property(fc.dictionary(text, fc.oneof(text, fc.jsonValue({ maxDepth: 3 }))), (value) => {
      expect(JSON.stringify(runInNewContext(`(${literal(value)})`))).toBe(JSON.stringify(value));
    }),
    { seed: 1, numRuns: 300 },
  );
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { median } from './statistics';

test('the median is the middle of the sorted values, also with ties', () => {
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 1, maxLength: 600, size: 'max' }),
      (values) => {
        expect(median(Float32Array.from(values))).toBe(values.toSorted((a, b) => a - b)[values.length >> 1]);
      },
    ),
    { seed: 1 },
  );
});

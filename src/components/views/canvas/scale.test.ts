import { scaleLinear as d3Scale } from 'd3-scale';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scaleLinear } from './scale';

const number = fc.integer({ min: -500, max: 500 }).map((n) => n / 7);
const ends = fc.oneof(
  fc.tuple(number, number),
  number.map((n) => [n, n]),
);

test("a scale gives what d3's does", () =>
  fc.assert(
    fc.property(ends, ends, number, fc.boolean(), (domain, range, value, isClamped) => {
      const own = scaleLinear(domain, range, { isClamped });
      const known = d3Scale(domain, range).clamp(isClamped);
      expect(own(value)).toBeCloseTo(known(value), 9);
      expect(own.invert(value)).toBeCloseTo(known.invert(value), 9);
      for (const count of [3, 5.5, 12])
        expect(own.ticks(count).map(String)).toEqual(known.ticks(count).map(String));
    }),
    { numRuns: 2000 },
  ));

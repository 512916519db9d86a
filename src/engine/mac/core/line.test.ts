import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Line } from './line';

test('a line holds what an array would, wherever its ring wraps or grows', () => {
  const anyStep = fc.tuple(fc.constantFrom('push', 'putFirst', 'take'), fc.nat(20));
  const property = fc.property(fc.array(anyStep, { maxLength: 40, size: 'max' }), (steps) => {
    const line = new Line<number>();
    const array: number[] = [];
    let made = 0;
    for (const [step, count] of steps) {
      const items = Array.from({ length: count }, () => made++);
      if (step === 'push') {
        for (const item of items) line.push(item);
        array.push(...items);
      } else if (step === 'putFirst') {
        line.putFirst(items);
        array.unshift(...items);
      } else expect(line.take(Math.min(count, line.length))).toEqual(array.splice(0, count));
      expect(line.toArray()).toEqual(array);
    }
    expect([line.take(), line.length]).toEqual([array, 0]);
  });
  fc.assert(property);
});

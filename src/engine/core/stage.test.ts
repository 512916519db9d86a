import { expect, test, vi } from 'vitest';
import { sameInput, stage, workStage } from './stage';
import { finish, type Work } from './work';

test('plain inputs are equal by value, and all others by identity', () => {
  const samples = new Float32Array(2);
  expect(sameInput({ a: [1, NaN], samples }, { samples, a: [1, NaN] })).toBe(true);
  expect(sameInput(samples, new Float32Array(2))).toBe(false);
  expect(sameInput(new Map([[1, 2]]), new Map())).toBe(false);
  expect(sameInput({ a: undefined }, { b: 1 })).toBe(false);
  expect(sameInput([1], [1, 2])).toBe(false);
});

test('a stage keeps the results that were used last, and no more', () => {
  const compute = vi.fn(({ n }: { n: number }) => ({ twice: 2 * n }));
  const doubled = stage(compute, 2);
  const first = doubled({ n: 1 });
  for (const n of [2, 1, 3]) expect(doubled({ n })).toEqual({ twice: 2 * n });
  expect(doubled({ n: 1 })).toBe(first);
  doubled({ n: 2 });
  expect(compute.mock.calls.map(([{ n }]) => n)).toEqual([1, 2, 3, 2]);
});

test('work is kept once it has ended, and not if it was dropped', () => {
  const doubled = workStage(function* (n: number): Work<number[]> {
    yield 0.5;
    return [2 * n];
  });
  doubled(1).next();
  const overtaken = doubled(1);
  expect(overtaken.next()).toEqual({ done: false, value: 0.5 });
  const whole = finish(doubled(1));
  expect(finish(overtaken)).toBe(whole);
  expect(doubled(1).next()).toEqual({ done: true, value: [2] });
  expect(finish(doubled(2))).toEqual([4]);
});

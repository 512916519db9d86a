import { expect, test } from 'vitest';
import { indices } from '../../core/collections';
import { evmLimitOf, unusedToneLimitOf } from './limits';

test('the EVM limits of the new MCSs are those of Motion #313', () => {
  expect([17, 19, 20, 23].map((mcs) => evmLimitOf(mcs, 'mu'))).toMatchObject(
    [-12, -18, -20, -29].map((limitDb) => ({ limitDb, source: { clause: 'Motion #313' } })),
  );
});

test('a TB PPDU has the two columns of 802.11be, Table 36-65, marked as assumed', () => {
  const column = (isLowPower: boolean) => indices(14).map((mcs) => evmLimitOf(mcs, 'tb', isLowPower).limitDb);
  expect(column(false)).toEqual([-13, -13, -13, -16, -19, -22, -25, -27, -30, -32, -35, -35, -38, -38]);
  expect(column(true)).toEqual([-27, -27, -27, -27, -27, -27, -27, -27, -30, -32, -35, -35, -38, -38]);
  expect(evmLimitOf(7, 'tb').source.status).toBe('assumed');
});

test('the limit on unused tones falls in steps to its floor', () => {
  expect([0.1, 1, 1.5, 3, 3.5].map((widths) => unusedToneLimitOf(0, widths).limitDb)).toEqual([
    -15, -15, -25, -35, -38,
  ]);
});

import { describe, expect, test } from 'vitest';
import { indices, steps } from '../../../core/collections';
import { regularSizes, regularUnits } from '../ru';
import { constantShift, drus, druSizes } from './plan';
import { densestMhz, druLtf } from './power';
import { DBWS } from './tables';

const PILOTS_BY_SIZE: Record<number, number> = { 26: 2, 52: 4, 106: 4, 242: 8, 484: 16, 726: 24, 996: 16 };
const COUNTS = {
  20: { 26: 9, 52: 4, 106: 2 },
  40: { 26: 18, 52: 8, 106: 4, 242: 2 },
  60: { 52: 12, 106: 6, 242: 3 },
  80: { 52: 16, 106: 8, 242: 4, 484: 2 },
};

test('there are 98 DRUs', () => {
  const counted = DBWS.map((dbw) => [
    dbw,
    Object.fromEntries(druSizes(dbw).map((size) => [size, drus(dbw, size).length])),
  ]);
  expect(Object.fromEntries(counted)).toEqual(COUNTS);
  expect(DBWS.flatMap((dbw) => druSizes(dbw).flatMap((size) => drus(dbw, size)))).toHaveLength(98);
});

describe.each(DBWS)('DBW %i', (dbw) => {
  const all = druSizes(dbw).flatMap((size) => drus(dbw, size));

  test('each DRU has as many tones as its size, and as many pilots as the regular RU', () => {
    for (const { size, tones, pilots } of all) {
      expect([new Set(tones).size, tones.length, pilots.length]).toEqual([size, size, PILOTS_BY_SIZE[size]]);
      expect(tones).toEqual(expect.arrayContaining(pilots));
    }
  });

  test('two DRUs share no tone, unless the smaller lies wholly inside the larger', () => {
    for (const a of all) {
      for (const b of all.filter((other) => other !== a && other.size >= a.size)) {
        const shared = a.tones.filter((tone) => b.tones.includes(tone)).length;
        expect(a.size === b.size ? [0] : [0, a.size]).toContain(shared);
      }
    }
  });

  test('each DRU holds two of the next smaller size, and takes its pilots from what it holds (Motion #5)', () => {
    const sizes = druSizes(dbw);
    for (const dru of all.filter(({ size }) => size > sizes[0])) {
      const inside = (size: number) => drus(dbw, size).filter(({ tones }) => dru.tones.includes(tones[0]));
      expect(inside(sizes[sizes.indexOf(dru.size) - 1])).toHaveLength(2);
      expect(inside(sizes[0]).flatMap(({ pilots }) => pilots)).toEqual(expect.arrayContaining(dru.pilots));
    }
  });

  test('the LTF has a sign on every tone of every DRU', () => {
    for (const { size, index } of all)
      expect(new Set(druLtf(dbw, size, index).ltf.map(Math.abs))).toEqual(new Set([1]));
  });
});

test('the PAPR equals that of a direct sum of carriers', () => {
  const { tones } = drus(20, 26)[3];
  const { ltf, paprDb } = druLtf(20, 26, 4);
  const powers = indices(1024).map((n) => {
    const part = (wave: (angle: number) => number) =>
      tones.reduce((sum, tone, k) => sum + ltf[k] * wave((2 * Math.PI * tone * n) / 1024), 0);
    return part(Math.cos) ** 2 + part(Math.sin) ** 2;
  });
  expect(paprDb).toBeCloseTo(10 * Math.log10(Math.max(...powers) / 26), 3);
});

test.each([
  [steps(0, 1, 25), 13],
  [steps(0, 12, 60), 2],
  [steps(0, 13, 65), 1],
])('the densest MHz of tone set %#', (tones, most) => expect(densestMhz(tones)).toBe(most));

test('the constant shifts are those of Motion #60', () => {
  expect(indices(7).map((block) => constantShift(320, 20, block))).toEqual([
    -1916, -1669, -1404, -1157, -892, -645, -380,
  ]);
  expect(indices(4).map((block) => constantShift(160, 40, block))).toEqual([-768, -256, 256, 768]);
  expect(indices(4).map((block) => constantShift(320, 80, block))).toEqual([-1536, -512, 512, 1536]);
  expect(constantShift(160, 60, 1)).toBe(512);
});

test.each([20, 40, 80])('the regular RUs of %i MHz have their sizes and pilots', (width) => {
  for (const { size, tones, pilots } of regularSizes(width).flatMap((one) => regularUnits(width, one))) {
    expect([new Set(tones).size, pilots.length]).toEqual([size, PILOTS_BY_SIZE[size]]);
  }
});

import { expect, test } from 'vitest';
import { targetAt, tracer } from './room';

const [a, b] = [
  { x: 0, y: 1, headingDeg: 0 },
  { x: 6, y: 1, headingDeg: 90 },
];
const wall = (x1: number, y1: number, x2: number, y2: number) => ({
  x1,
  y1,
  x2,
  y2,
  reflectionDb: -6,
  throughDb: -10,
});

test('a scatterer follows the radar equation, relative to Friis at 1 m', () => {
  const wavelength = 0.3;
  const radar = (wavelength ** 2 * 2) / ((4 * Math.PI) ** 3 * 5 ** 2 * 5 ** 2);
  const friis = (wavelength / (4 * Math.PI)) ** 2;
  const path = tracer({ tx: a, rx: b }, [], 1000).scattered({ x: 3, y: 5, rcsDbsm: 10 * Math.log10(2) });
  expect(path.gainDb).toBeCloseTo(10 * Math.log10(radar / friis), 9);
  expect(path.delayNs).toBeCloseTo(33.356, 3);
  expect(path.angleDeg).toBeCloseTo(36.87, 2);
});

test('a wall mirrors only where it stands, and weakens what passes through it', () => {
  const trace = (...walls: ReturnType<typeof wall>[]) => tracer({ tx: a, rx: b }, walls, 1000);
  expect(trace(wall(0, 5, 6, 5)).walls()).toMatchObject([
    { gainDb: expect.closeTo(-26), delayNs: expect.closeTo(33.356) },
  ]);
  expect(trace(wall(4, 5, 6, 5), wall(3, 0, 3, 2), wall(1, 1, 1, 1)).walls()).toEqual([]);
  expect(trace(wall(3, 0, 3, 2)).direct(0).gainDb).toBeCloseTo(-10 - 20 * Math.log10(6));
});

test('a walker turns around at the ends of its walk', () => {
  const walker = {
    x: 2,
    y: 0,
    rcsDbsm: 0,
    motion: 'walking',
    directionDeg: 0,
    speedMps: 1,
    walkM: 2,
    breathsPerMin: 0,
    chestMm: 0,
  } as const;
  expect([0, 0.5, 1, 2, 3, 4].map((timeS) => targetAt(walker, timeS).x)).toEqual([2, 2.5, 3, 2, 1, 2]);
});

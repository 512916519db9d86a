import { expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import { readPulseSamples } from '../../files/pulse-samples';
import { pulseLab, type PulseConfig } from './lab';
import { run } from './run';

const resultOf = (given: object) => run(configOf<PulseConfig>(pulseLab, given)).result;

test('the reference correlates to 1 with itself, and holds 0.92 for about 1.08 ns', () => {
  const result = resultOf({ shape: 'kaiser' });
  expect(result.peakCorrelation).toBeCloseTo(1, 4);
  expect(result.mainLobeNs).toBeCloseTo(1.08, 1);
  expect(result.passes).toEqual({ mainLobe: true, sidelobes: true, mask: true });
});

test('an echo of amplitude a is a sidelobe of a / sqrt(1 + a^2), and the limit can be edited', () => {
  const given = { shape: 'kaiser', echo: -0.3, echoNs: 8 };
  expect(resultOf(given).largestSidelobe).toBeCloseTo(0.3 / Math.hypot(1, 0.3), 3);
  expect([resultOf(given).passes, resultOf({ ...given, sidelobe: 0.3, maskY2: 0.31 }).passes]).toMatchObject([
    { sidelobes: false, mask: false },
    { sidelobes: true, mask: true },
  ]);
});

test('a bell twice as long correlates to about sqrt(4/5), and fails', () => {
  const result = resultOf({ shape: 'kaiser', stretch: 2 });
  expect(result.peakCorrelation).toBeCloseTo(Math.sqrt(0.8), 1);
  expect(result).toMatchObject({ mainLobeNs: 0, passes: { mainLobe: false } });
});

test('imported samples of a shape test like the shape, whatever their scale and start', () => {
  const samples = Array.from(
    { length: 101 },
    (_, n) => `${n / 10}, ${-7 * Math.exp(-0.5 * ((n / 10 - 5) / 0.96) ** 2)}`,
  ).join('\n');
  expect(resultOf({ shape: 'imported', samples }).mainLobeNs).toBeCloseTo(resultOf({}).mainLobeNs, 2);
});

test.each([
  '0.5 1 -0.25',
  '[0.5, 1, -0.25]',
  'amplitude\r\n0.5\r\n\r\n1\r\n-2.5e-1',
  'My pulse\nt (ns);a\n0;0,5\n0,5;1\n1;−0,25',
  '0\t0.5\n0.5\t1\n1\t-0.25',
])('reads %j', (text) =>
  expect(readPulseSamples(text, 0.5)).toEqual({ timesNs: [0, 0.5, 1], amplitudes: [0.5, 1, -0.25] }),
);

test.each([
  ['1\n2\nx', '"x" on line 3'],
  ['0,1\n0,5\n0,2', 'If its comma is a decimal sign'],
  ['0,1\n1e-9,2\n2e-9,1', 'Times must be in nanoseconds'],
  ['0,1,2\n1,1,2', 'Line 1 of the samples has 3 numbers'],
  ['0,\n1,\n2,', 'they look like times'],
  ['0 0 0', 'not all zero'],
])('refuses %j', (text, cause) => expect(() => readPulseSamples(text, 0.5)).toThrow(cause));

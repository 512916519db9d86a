import { expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import { stitchingLab, type StitchingConfig } from './lab';
import { run } from './run';

const runWith = (given: object) => run(configOf<StitchingConfig>(stitchingLab, given));

test.each([
  [0, [8486.4, 7987.2, 7488], 1497.6, 0],
  [1, [8486.4, 8361.6, 8236.8], 748.8, 75],
  [2, [8486.4, 8236.8, 7987.2], 998.4, 50],
  [3, [8486.4, 8112, 7737.6], 1248, 25],
])('grid %i, three steps down from channel 10', (grid, centersMhz, bandwidthMhz, overlapPercent) => {
  const { result } = runWith({ baseChannel: 10, direction: 'down', transmissions: 3, grid });
  expect(result).toMatchObject({ centersMhz, bandwidthMhz, overlapPercent });
  expect(result.rangeResolutionM).toBeCloseTo(149.896 / bandwidthMhz, 5);
});

test('the high band holds eight channels and no more', () => {
  const findingsFor = (transmissions: number) => runWith({ baseChannel: 5, grid: 0, transmissions }).findings;
  expect(findingsFor(8)).toEqual([]);
  expect(findingsFor(9)).toMatchObject([{ severity: 'error', fix: { patch: { transmissions: 8 } } }]);
});

test('the field follows Table 6', () => {
  const { field } = runWith({
    baseChannel: 8,
    direction: 'up',
    grid: 1,
    transmissions: 3,
    feedback: 2,
  }).result;
  expect(field.bits).toBe('1 0001 10 0100 01 000'.replaceAll(' ', ''));
});

test('the three feedback modes have their report sizes', () => {
  const { reports } = runWith({ grid: 2, transmissions: 3, bitmapLength: 32 }).result;
  const octets = (window: number, chains: number) =>
    Math.ceil((14 + window + chains * (18 + 32 * window)) / 8);
  expect(reports.map(({ totalOctets }) => totalOctets)).toEqual([
    3 * octets(32, 1),
    octets(32, 3),
    octets(64, 1),
  ]);
});

import { describe, expect, test } from 'vitest';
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

const pair = (rangeM: number, speedMps = 0) => [rangeM, rangeM + 0.2].map((at) => ({ rangeM: at, speedMps }));
const near = (...rangesM: number[]) => rangesM.map((rangeM) => expect.closeTo(rangeM, 1.3));

describe.each([0, 1, 2])('with feedback %i', (feedback) => {
  test.each([
    [0, 4],
    [1, 13],
    [2, 7],
    [3, 5],
  ])('about 2 GHz on grid %i separates two equal reflectors 20 cm apart', (grid, transmissions) => {
    for (const [seed, hopping] of ['between', 'within', 'between'].entries()) {
      const given = {
        baseChannel: 9,
        direction: seed ? 'up' : 'down',
        grid,
        transmissions,
        feedback,
        hopping,
        seed,
        reflectors: pair(1.2 + 0.31 * seed),
      };
      const { result } = runWith(given);
      expect(result.bandwidthMhz).toBeCloseTo(1996.8);
      expect(result.stitched).toMatchObject({
        peaksM: near(1.2 + 0.31 * seed, 1.4 + 0.31 * seed),
        tapNs: expect.closeTo(0.2504, 4),
      });
      expect(result.singlePeaksM).toHaveLength(1);
    }
  });
});

test('the phases come from the overlap to within a few degrees', () => {
  expect(runWith({ transmissions: 7 }).result.truth.phaseErrorDeg).toBeLessThan(3);
});

test('without correction the direct path loses its height', () => {
  const { curves } = runWith({ transmissions: 7 }).plot;
  expect(Math.max(...curves.corrected.levelsDb)).toBeCloseTo(0, 0);
  expect(Math.max(...curves.uncorrected.levelsDb)).toBeLessThan(-2);
});

test('movement spoils stitching between packets, but not within one', () => {
  const peaksFor = (hopping: string) =>
    runWith({ grid: 0, transmissions: 4, hopping, reflectors: [{ rangeM: 1.5, speedMps: 2 }] }).result
      .stitched.peaksM;
  expect(peaksFor('within')).toEqual(near(1.5));
  expect(peaksFor('between')).not.toEqual(near(1.5));
});

test('within a packet, four carriers share a slot and a report, an extended gap apart', () => {
  const { result, plot } = runWith({ transmissions: 4, hopping: 'within', extendedGapSymbols: 10 });
  expect([plot.slots.length, result.reports[0].messages]).toEqual([2, 1]);
  expect(result.sweepNs).toBeCloseTo((3 * (64 + 10) * 364) / 0.4992, 3);
});

import { expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import { logWithPeaks } from '../../../testing/logs';
import { encode } from '../../bits/encode';
import { readCirLog } from '../../files/cir/log';
import { TAP_NS } from '../units';
import { CIR_PARAMETERS, CIR_REPORT } from './formats';
import { cirLab, type CirConfig } from './lab';
import { run } from './run';

const runWith = (given: object, log?: string) =>
  run(configOf<CirConfig>(cirLab, given), { file: log ? readCirLog('log', log) : undefined });
const at = (tap: number, gainDb: number) => ({ delayNs: tap * TAP_NS, gainDb });
const TWO_PATHS = { paths: [at(40, -12), at(60, 0)], snrDb: 0 };

test('the reference is the earliest, the strongest or the external tap', () => {
  const referenceOf = (reference: string) =>
    runWith({ ...TWO_PATHS, reference, externalTap: 7 }).result.referenceTap;
  expect(['earliest', 'strongest', 'external'].map(referenceOf)).toEqual([38, 60, 7]);
});

test('a path under the noise is not found, because the receiver has only samples', () => {
  const { chains } = runWith({ paths: [at(40, -45), at(60, 0)], snrDb: 0 }).result;
  expect(chains[0].firstPathTap).toBeGreaterThan(57);
});

test('noise alone gives no first path, and says so', () => {
  const { result, findings } = runWith({ paths: [] });
  expect([result.chains[0].firstPathTap, result.capturedEnergy]).toEqual([null, null]);
  expect(findings).toMatchObject([{ severity: 'warning', path: 'thresholdDb' }]);
});

test('a window that misses the signal gets a fix that finds it', () => {
  const missed = { reference: 'external', externalTap: 0, bitmapLength: 32 };
  const { fix } = runWith(missed, logWithPeaks([90])).findings[0];
  expect(runWith({ ...missed, ...fix?.patch }, logWithPeaks([90])).result.capturedEnergy).toBe(1);
});

test('the peak stands the processing gain above the SNR', () => {
  const { chains } = runWith({ paths: [at(40, 0)], snrDb: 5, ssr: 128 }).result;
  expect(Math.abs(chains[0].peakSnrDb - (5 + 10 * Math.log10(81 * 128)))).toBeLessThan(0.7);
});

test('a predefined bitmap is two runs of ones around the gap', () => {
  expect(runWith({ bitmapLength: 128, subWindow: 32, gapTaps: 24 }).result.bitmap).toMatch(
    /^1{32}0{24}1{32}0{40}$/,
  );
});

test('the responder picks the strongest detected taps', () => {
  const { result } = runWith({ ...TWO_PATHS, bitmapMode: 2, responderTaps: 3 });
  expect(result.bitmap.indexOf('111') + result.startTap).toBe(59);
  expect(result.reportedTaps).toBe(3);
});

test.each([
  [{ gapTaps: 4 }, 'gapTaps'],
  [{ gapTaps: 40 }, 'gapTaps'],
  [{ subWindow: 64 }, 'subWindow'],
  [{ bitmapMode: 1, bitmap: '101' }, 'bitmap'],
  [{ offset: 728 }, 'offset'],
])('%j is an error at %s', (given, path) => {
  expect(runWith(given).findings).toMatchObject([{ severity: 'error', path }]);
});

test('Table 1 is packed in order, LSB first', () => {
  const chain = { timingOffset: 1, normalization: 2, rssi: 3, i: [-2], q: [5] };
  const { bits } = encode(CIR_REPORT, {
    bitmapOffset: 6,
    bitmap: '01'.padEnd(32, '0'),
    segments: [{ antennas: [chain] }],
  });
  expect(bits).toBe(
    `00 00 0110000000 01${'0'.repeat(30)} 100000 0100 11000000 0111111111111111 1010000000000000`.replaceAll(
      ' ',
      '',
    ),
  );
});

test('Table 4 has 4, 3 + M/8 and 3 octets in modes 0, 1 and 2', () => {
  expect(
    [0, 1, 2].map((bitmapMode) => encode(CIR_PARAMETERS, { bitmapMode, bitmapLength: 3 }).hex.length / 2),
  ).toEqual([4, 35, 3]);
});

test.each([
  [1, 1],
  [3, 2],
  [4, 4],
])('%i antennas and %i segments give the size of Table 1', (antennas, segments) => {
  const { report } = runWith({ antennas, segments }).result;
  expect(report.bitCount).toBe(14 + 64 + antennas * segments * (18 + 32 * 32));
  expect(report.octets).toBe(Math.ceil((14 + 64 + antennas * segments * (18 + 32 * 32)) / 8));
});

test('the rebuilt taps match the estimate to 16 bits, even when the window wraps around', () => {
  const { result, plot } = runWith({ ...TWO_PATHS, ssr: 512, offset: 720, antennas: 2 });
  expect(result.rebuiltErrorDb).toBeLessThan(-70);
  const peak = plot.tapsFromReference.findIndex((tap) => (result.referenceTap + tap) % 728 === 60);
  expect(plot.chains[1].rebuiltDb[peak]).toBeCloseTo(0, 1);
});

test("a log's first path comes from its samples, not from what the chip reported", () => {
  const { result } = runWith({ frame: 1 }, logWithPeaks([30, 70]));
  expect(result).toMatchObject({
    tapCount: 128,
    referenceTap: 69,
    log: { frameCount: 2, reportedFirstPathTap: 5.5 },
    rebuiltErrorDb: null,
  });
  expect(result.chains).toMatchObject([{ peakTap: 70 }]);
});

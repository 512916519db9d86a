import { describe, expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import { bitsOfWords } from '../../bits/bits';
import { decode } from '../../bits/decode';
import { encode } from '../../bits/encode';
import { indices } from '../../core/collections';
import { hasError } from '../../core/finding';
import { totalTicks } from '../../core/timeline';
import { seededRandom, type Random } from '../../dsp/random';
import { CIR_REPORT } from '../cir/formats';
import { SENSING_CONTROL } from '../ies/sensing-control';
import { sessionLab, type SessionConfig } from '../session/lab';
import { run as runSession } from '../session/run';
import { CHIP_NS } from '../units';
import { STITCHING_PARAMETERS } from './format';
import { stitchingLab, type StitchingConfig } from './lab';
import { run } from './run';

const runWith = (given: object) => run(configOf<StitchingConfig>(stitchingLab, given));
const RUNS = Number(process.env.STITCHINGS ?? 25);

describe('a report of more than a slot', () => {
  const given = { bitmapLength: 128, antennas: 4 };

  test('takes the slots that a session needs for it', () => {
    const session = { ...given, scenario: 'bi-tx', reportSlots: 1, responders: [{ longestBitmap: 256 }] };
    const { findings } = runSession(configOf<SessionConfig>(sessionLab, session));
    expect(findings.find(({ path }) => path === 'reportSlots')?.fix?.patch).toMatchObject({ reportSlots: 3 });
    expect(runWith(given).result.durationNs).toBeCloseTo(7 * (1 + 3) * 1e6);
  });

  test.each([
    [{ ...given }, 'info'],
    [{ ...given, reportSlots: 2 }, 'error'],
    [{ ...given, feedback: 1, slotRstu: 300, reportSlots: 1 }, 'error'],
    [{ ssr: 512, segments: 4, rateMbps: 62.4 }, 'error'],
  ])('%j has an %s, whose fix mends it', (config, severity) => {
    const { findings } = runWith(config);
    expect(findings).toMatchObject([{ severity, message: expect.stringContaining('slot') }]);
    const after = runWith({ ...config, ...findings[0].fix?.patch }).findings;
    expect(after.filter((finding) => finding.severity === severity)).toEqual([]);
  });
});

test('feedback 1 is one report, with a segment for each transmission', () => {
  const { hex, bitCount } = runWith({ feedback: 1, antennas: 2 }).result.firstReport;
  const octets = indices(hex.length / 2).map((n) => parseInt(hex.slice(2 * n, 2 * n + 2), 16));
  const { values, findings } = decode(CIR_REPORT, bitsOfWords(octets, 8));
  expect(bitCount).toBe(14 + 64 + 7 * 2 * (18 + 32 * 64));
  expect([findings.map(({ severity }) => severity), values.antennasMinus1]).toEqual([['info'], 1]);
  expect(values.segments).toHaveLength(7);
});

test('a decoded field that leaves the band gets the finding of a config', () => {
  const values = { direction: 1, baseChannel: 14, grid: 0, transmissionsMinus1: 15 };
  const [{ message }] = runWith({ baseChannel: 14, grid: 0, transmissions: 16 }).findings;
  const expected = [{ severity: 'error', message: expect.stringContaining(message) }];
  expect(encode(STITCHING_PARAMETERS, values).findings).toMatchObject(expected);
  expect(
    encode(SENSING_CONTROL, { ...values, frequencyStitchingParametersPresent: 1 }).findings,
  ).toMatchObject(expected);
  expect(hasError(encode(STITCHING_PARAMETERS, { baseChannel: 9, feedback: 3 }).findings)).toBe(true);
});

test('the window follows the direct path, wherever that comes', () => {
  const results = indices(6).map((seed) => runWith({ seed }).result);
  expect(new Set(results.map(({ referenceTap }) => referenceTap)).size).toBeGreaterThan(3);
  for (const { referenceTap, truth } of results) {
    // Half a pulse is three taps.
    expect(truth.directTap - Number(referenceTap)).toBeGreaterThan(2);
    expect(truth.directTap - Number(referenceTap)).toBeLessThan(4);
  }
});

test('without a detected tap there is no peak', () => {
  const { result, findings } = runWith({ snrDb: -40 });
  expect([result.referenceTap, result.stitched.peaksM, findings[0].path]).toEqual([null, [], 'snrDb']);
});

test.each([{ ssr: 256 }, { segments: 4 }, { antennas: 4 }])('%j lowers the noise by 6 dB', (given) => {
  const noiseDb = (config: object) => {
    const { levelsDb } = runWith({ ...config, reflectors: [], bitmapLength: 256 }).plot.curves.corrected;
    return levelsDb.toSorted()[levelsDb.length >> 1];
  };
  expect(Math.abs(noiseDb({ snrDb: -5 }) - noiseDb({ snrDb: -5, ...given }) - 6)).toBeLessThan(1.5);
});

function randomProfile(random: Random) {
  const pick = <T>(...options: T[]) => options[Math.floor(random() * options.length)];
  const grid = pick(0, 1, 2, 3);
  const format = pick(0, 0, 1, 2);
  const direction = pick('up', 'down');
  return {
    grid,
    format,
    direction,
    baseChannel: direction === 'up' ? 5 : 14,
    transmissions: 1 + Math.floor(random() * [8, 16, 15, 10][grid]),
    feedback: pick(0, 1, 2),
    hopping: pick('between', 'within'),
    codeIndex: format ? pick(25, 32) : pick(9, 24, 25),
    psr: pick(16, 64, 256),
    sfd: pick(0, 2, 4),
    ssr: pick(16, 64, 128),
    segments: pick(1, 1, 2, 4),
    antennas: pick(1, 1, 2, 4),
    rateMbps: pick(1.95, 7.8, 124.8),
    bitmapLength: pick(32, 64, 128, 256),
    controlFields: pick(true, false),
    seed: Math.floor(1e4 * random()),
  };
}

const isOfScene = ({ path }: { path: string }) => /^(reflectors|snrDb|correction|grid)/.test(path);

test('any profile finds strong reflectors that stand apart, and sends what it says', () => {
  const random = seededRandom(1);
  for (let n = 0; n < RUNS; n++) {
    const rangesM = [0.9 + 0.2 * random(), 2.1 + 0.1 * random()];
    const reflectors = rangesM.map((rangeM) => ({ rangeM, gainDb: -3 - 9 * random() }));
    const given = { ...randomProfile(random), reflectors, snrDb: 10 + 20 * random() };
    const { result, plot, findings } = runWith(given);
    const about = JSON.stringify(given);
    const cellM = 149.896 / result.bandwidthMhz;
    expect(result.rangeResolutionM).toBeCloseTo(cellM, 5);
    expect(
      result.stitched.peaksM.map((m, k) => Math.abs(m - rangesM[k]) < cellM / 4),
      about,
    ).toEqual([true, true]);
    expect(hasError(findings), about).toBe(false);
    expect(Math.ceil(result.firstReport.bitCount / 8), about).toBe(result.reports[given.feedback].octetsEach);
    expect(result.packetNs).toBeCloseTo(totalTicks(plot.firstPacket.spans) * CHIP_NS);
  }
}, 600_000);

test('in any scene, peaks that are not the reflectors have a finding', () => {
  const random = seededRandom(2);
  let right = 0;
  for (let n = 0; n < RUNS; n++) {
    const reflectors = indices(Math.floor(5 * random())).map(() => ({
      rangeM: 0.2 + 8 * random() ** 2,
      gainDb: -30 * random() ** 2,
      speedMps: random() < 0.15 ? 10 * (random() - 0.5) ** 3 : 0,
    }));
    const bitmap = [{}, {}, {}, { gapTaps: 8 }, { bitmapMode: 2 }][Math.floor(5 * random())];
    const given = { ...randomProfile(random), ...bitmap, reflectors, snrDb: 30 - 55 * random() ** 2 };
    const { result, findings } = runWith(given);
    const truthM = reflectors
      .map(({ rangeM, speedMps }) => rangeM + (speedMps * result.sweepNs) / 2e9)
      .sort((a, b) => a - b);
    const { peaksM } = result.stitched;
    const isRight =
      peaksM.length === truthM.length &&
      peaksM.every((m, k) => Math.abs(m - truthM[k]) < 0.55 * result.rangeResolutionM);
    expect(isRight || findings.some(isOfScene), JSON.stringify(given)).toBe(true);
    right += Number(isRight);
  }
  expect(right).toBeGreaterThan(RUNS / 4);
}, 600_000);

import { describe, expect, test } from 'vitest';
import { configOf } from '../../../../testing/configs';
import {
  lungsOf,
  RADIOS,
  randomSitting,
  recordingOf,
  sitter,
  walker,
  type Sitter,
} from '../../../../testing/recordings';
import { indices } from '../../../core/collections';
import { finish } from '../../../core/work';
import { complexBuffer, copyOf, partOf, rotate, type ComplexBuffer } from '../../../dsp/complex';
import { addNoise, randomStream } from '../../../dsp/random';
import type { CirLog } from '../../../files/cir/log';
import { roomLab, type RoomConfig } from '../lab';
import { inspect } from './inspect';

const working = (log: CirLog, given = {}) => inspect(configOf<RoomConfig>(roomLab, given), log);
const inspected = (log: CirLog, given = {}) => finish(working(log, given));
const said = (log: CirLog, given = {}) =>
  inspected(log, given)
    .findings.map(({ message }) => message)
    .join(' ');

const mapped = (log: CirLog, change: (cir: ComplexBuffer, n: number) => ComplexBuffer): CirLog => ({
  ...log,
  frames: log.frames.map((frame, n) => ({ ...frame, cir: change(copyOf(frame.cir), n) })),
});

function sitting(given: Partial<Sitter>, durationS = 40, perMinAt: (timeS: number) => number = () => 15) {
  const random = randomStream(7);
  const person = { rangeM: 2, chestMm: 5, snrDb: 28, lungs: lungsOf(perMinAt, durationS, random), ...given };
  const log = recordingOf(RADIOS.radar, { durationS, frameRateHz: 10, seed: 7 }, sitter(person, random));
  return { log, lungs: person.lungs };
}

/** One echo on the taps of a report, and nothing else. */
function loneMover(taps: number, firstTap: number, mps: number): CirLog {
  const random = randomStream(1);
  const frames = indices(64).map((n) => {
    const rangeM = 0.15014 * firstTap + (mps * n) / 200;
    const cir = complexBuffer(taps);
    indices(taps).forEach((tap) => (cir.re[tap] = 300 * Math.exp(-0.5 * (tap - rangeM / 0.15014) ** 2)));
    addNoise(rotate(cir, (-4 * Math.PI * rangeM) / 0.037534), 1, random);
    return { cir, line: n, reportedFirstPathTap: null };
  });
  const empty = recordingOf(RADIOS.link, { durationS: 0, frameRateHz: 200, seed: 0 }, []);
  return { ...empty, tapCount: taps, frames, carrierMhz: 7987.2 };
}

describe.each(['radar', 'link'] as const)('a %s', (name) => {
  test.each([0, 1, 4])('follows a minute of uneven breathing, seed %i', (seed) => {
    const { log, person } = randomSitting(RADIOS[name], seed);
    const { breathing, series } = inspected(log).result;
    expect(Math.abs(Number(breathing?.perMin) - person.lungs.perMinBetween(0, 60))).toBeLessThan(1);
    expect(Math.abs(Number(breathing?.rangeM) - person.rangeM)).toBeLessThan(0.1);
    const found = series.filter(({ breathingPerMin }) => breathingPerMin !== null);
    expect(found.length).toBeGreaterThan(54);
    for (const { timeS, rangeM, breathingPerMin } of found) {
      const counted = person.lungs.perMinBetween(Math.max(0, timeS - 15), Math.min(60, timeS + 15));
      expect(Math.abs(Number(breathingPerMin) - counted)).toBeLessThan(2);
      expect(Math.abs(Number(rangeM) - person.rangeM)).toBeLessThan(0.1);
    }
  });

  test('follows a walker, who does not breathe', () => {
    const rangeAt = (timeS: number) => 3 + 1.5 * Math.sin(timeS / 2);
    const people = walker(rangeAt, 28, randomStream(2));
    const log = recordingOf(RADIOS[name], { durationS: 30, frameRateHz: 24, seed: 2 }, people);
    const { series, breathing } = inspected(log).result;
    expect(breathing).toBeNull();
    for (const { timeS, rangeM } of series)
      expect(Math.abs(Number(rangeM) - rangeAt(timeS))).toBeLessThan(0.35);
    expect(said(log)).toContain('not in one place with a rhythm');
  });

  test('finds nobody in an empty room, and says so', () => {
    const log = recordingOf(RADIOS[name], { durationS: 40, frameRateHz: 10, seed: 3 }, []);
    const { series } = inspected(log).result;
    expect(series.filter((one) => (one.rangeM ?? one.breathingPerMin) !== null)).toEqual([]);
    expect(said(log)).toContain('Nothing moves');
  });
});

test('someone who moves to another seat is followed there', () => {
  const random = randomStream(5);
  const lungs = lungsOf(() => 14, 90, random);
  const seats = [3.5, 1.5].map((rangeM) => sitter({ rangeM, lungs, chestMm: 5, snrDb: 28 }, random));
  const person = seats[0].map((_, part) => (timeS: number) => seats[Number(timeS > 60)][part](timeS));
  const { series, breathing } = inspected(
    recordingOf(RADIOS.radar, { durationS: 90, frameRateHz: 10, seed: 5 }, person),
  ).result;
  for (const { timeS, rangeM, breathingPerMin } of series.filter((one) => Math.abs(one.timeS - 60) > 8)) {
    expect(rangeM).toBeCloseTo(timeS > 60 ? 1.5 : 3.5, 1);
    expect(Math.abs(Number(breathingPerMin) - 14)).toBeLessThan(2);
  }
  expect(breathing?.rangeM).toBeCloseTo(3.5, 1);
});

test('deep breaths, which turn the echoes of chest and belly round more than once, keep their rate', () => {
  const { log, lungs } = sitting({ chestMm: 25 });
  for (const { breathingPerMin } of inspected(log).result.series)
    expect(Math.abs(Number(breathingPerMin) - lungs.perMinBetween(0, 40))).toBeLessThan(1.5);
});

test('the rate follows a change, and the cursor reads it', () => {
  const { log, lungs } = sitting({}, 100, (timeS) => (timeS < 50 ? 11 : 22));
  for (const timeS of [20, 85]) {
    const { breathing } = inspected(log, { frame: 10 * timeS }).result;
    expect(Math.abs(Number(breathing?.perMin) - lungs.perMinBetween(timeS - 15, timeS + 15))).toBeLessThan(1);
  }
});

test('a held breath has no rate, and movement at the end does not spoil the whole', () => {
  const { log, lungs } = sitting({ pausesS: [[30, 46]], fidgetsS: [[74, 80]] }, 80);
  const { series, breathing } = inspected(log).result;
  expect([15, 38, 60].map((timeS) => series[timeS].breathingPerMin !== null)).toEqual([true, false, true]);
  expect(Math.abs(Number(breathing?.perMin) - lungs.perMinBetween(0, 74))).toBeLessThan(1);
});

describe('one sitter', () => {
  const { log } = sitting({});

  test.each([1e-7, 1e9])('gives the same in units of %d', (gain) => {
    const [a, b] = [log, mapped(log, (cir) => rotate(cir, 0, 0, gain))].map((one) => inspected(one).result);
    expect(b.breathing?.perMin).toBeCloseTo(Number(a.breathing?.perMin), 1);
    expect(b.breathing?.rangeM).toBeCloseTo(2, 1);
  });

  test('without a first range, is ranged from the coupling and not aligned', () => {
    const { breathing, links, log: about } = inspected({ ...log, firstRangeM: null }).result;
    expect(breathing?.rangeM).toBeCloseTo(2, 1);
    expect([links[0].alignment, about.rangesFrom]).toEqual([null, 'direct-path']);
  });

  test('is found where the file starts just before the chest', () => {
    const cropped = { ...mapped(log, (cir) => partOf(cir, 32, 100)), firstRangeM: null };
    expect(inspected(cropped).result.breathing?.perMin).toBeCloseTo(
      Number(inspected(log).result.breathing?.perMin),
      0,
    );
  });

  test('is found in a band that lies off 0 Hz', () => {
    expect(inspected(mapped(log, (cir) => rotate(cir, 0, 2))).result.breathing?.rangeM).toBeCloseTo(2, 1);
  });

  test('outlasts frames of zeros', () => {
    const holed = mapped(log, (cir, n) => rotate(cir, 0, 0, n % 20 === 7 ? 0 : 1));
    expect(inspected(holed).result.breathing?.rangeM).toBeCloseTo(2, 1);
    expect(said(holed)).toContain('20 frames of 400 had only zeros');
  });

  test.each([
    [{ carrierMhz: null }, '--carrier'],
    [{ intervalS: null }, '--frame-rate'],
    [{ intervalS: 0.01 }, 'lasts 4 s'],
    [{ intervalS: 1 }, 'too seldom'],
    [{ hasPhase: false }, 'no phase'],
  ])('with %o gets a finding with "%s"', (given, words) => {
    expect(said({ ...log, ...given })).toContain(words);
  });

  test('is surveyed in small steps, and only once', () => {
    const fresh = { ...log };
    const shares = [...working(fresh)];
    // At least once for each batch of frames, each time of the series and each bitmap.
    const { series, windows } = inspected(fresh).result;
    expect(shares.length).toBeGreaterThan(400 / 32 + series.length + windows.length);
    expect(shares.filter((share, n) => share < shares[n - 1] - 1e-9 || share > 1)).toEqual([]);
    expect([...working(fresh, { frame: 100, bitmapLength: 64 })]).toEqual([]);
  });
});

test('someone beyond the window is found, and the fix brings them into the reports', () => {
  const { log } = sitting({ rangeM: 6 });
  const { result, findings } = inspected(log);
  expect(result.breathing?.rangeM).toBeCloseTo(6, 1);
  expect(result.window).toMatchObject({ reportOctets: 136, missedPercent: 100, movingLostPercent: 100 });
  expect(findings).toMatchObject([{ path: 'bitmapLength' }]);

  const fixed = inspected(log, findings[0].fix?.patch);
  expect([fixed.findings, fixed.result.window.missedPercent]).toEqual([[], 0]);
  expect(fixed.result.window.rangeErrorM).toBeLessThan(0.01);
  expect(fixed.result.window.breathingErrorPerMin).toBeLessThan(0.1);
  for (const row of result.windows.filter((_, n) => n % 5 === 0)) {
    const { bitmapLength, subWindow, gapTaps, offset } = row;
    const { links, window } = inspected(log, { bitmapLength, subWindow, gapTaps, offset }).result;
    // Table 1: 14 control bits and the bitmap, 18 bits for the chain, and 32 for each tap.
    expect(row.reportOctets).toBe((14 + bitmapLength + 18 + 64 * subWindow) / 8);
    expect([links[0].reportOctets, window]).toEqual([row.reportOctets, row]);
  }
});

test('a short CIR does not wrap, and a mover is not taken for the direct path', () => {
  const log = loneMover(16, 6, 1);
  const { links, log: about } = inspected(log, { bitmapLength: 128 }).result;
  expect([about.rangesFrom, links[0].detections.length]).toEqual(['first-tap', 1]);
  expect(links[0].detections[0].rangeM).toBeCloseTo(0.9 + 63 / 200, 1);
  expect(links[0].detections[0].velocityMps).toBeCloseTo(1, 1);
  expect(said(log, { offset: 40 })).toContain('starts past the last tap');
});

test.each([1, 2, 3, 5])('%i frames, or frames of zeros, give a result of plain numbers', (count) => {
  const log = loneMover(8, 3, 1);
  const few = { ...log, frames: log.frames.slice(0, count) };
  for (const one of [few, mapped(few, (cir) => rotate(cir, 0, 0, 0))]) {
    const { result } = inspected(one);
    expect(JSON.parse(JSON.stringify(result))).toMatchObject({
      series: result.series,
      windows: result.windows,
    });
    expect(result.breathing).toBeNull();
  }
});

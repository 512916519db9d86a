import { describe, expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import { rangeOf } from '../../channel/room';
import { indices } from '../../core/collections';
import { complexBuffer } from '../../dsp/complex';
import { addNoise, seededRandom } from '../../dsp/random';
import type { CirLog } from '../../files/cir/log';
import { roomLab, type RoomConfig } from './lab';
import { run } from './run';

const runWith = (given: object, file?: CirLog) => run(configOf<RoomConfig>(roomLab, given), { file });
const RADAR = { x: 3, y: 0.4, headingDeg: 90 };

/** The SNR at 1 m that puts a 1 m² target at these distances 20 dB over the noise of a CIR at SSR 64. */
const snrFor20Db = (outM: number, backM: number) =>
  20 - 10 * Math.log10((81 * 64 ** 2) / 65) + 10 * Math.log10(4 * Math.PI * outM ** 2 * backM ** 2);

describe.each(['shared', 'free'])('with %s clocks', (clocks) => {
  test.each(indices(12))(
    'case %i: at 20 dB, range is within 5 cm, velocity within 5 cm/s and angle within 5°',
    (n) => {
      const [rangeM, angleDeg, speedMps] = [1.6 + 0.17 * n, -44 + 8 * n, 0.4 + 0.1 * n];
      const bearing = ((90 + angleDeg) * Math.PI) / 180;
      const away = n % 2 ? 1 : -1;
      const target = {
        x: 3 + rangeM * Math.cos(bearing),
        y: 0.4 + rangeM * Math.sin(bearing),
        speedMps,
        directionDeg: angleDeg + away * 90,
      };
      const given = {
        mode: 'mono',
        clocks,
        seed: n,
        devices: [RADAR],
        targets: [target],
        snrDb: snrFor20Db(rangeM, rangeM),
      };
      const [found] = runWith(given).result.links[0].detections;
      expect(Math.abs(found.rangeM - rangeM)).toBeLessThan(0.05);
      expect(Math.abs(found.velocityMps - away * speedMps)).toBeLessThan(0.05);
      expect(Math.abs(Number(found.angleDeg) - angleDeg)).toBeLessThan(5);
    },
  );

  test.each([8, 12.5, 17, 26, 40])('breathing at %d a minute is found within 0.5', (breathsPerMin) => {
    const targets = [{ motion: 'breathing', x: 3.4, y: 2.8, breathsPerMin, chestMm: 3 + breathsPerMin / 5 }];
    const { breathing } = runWith({
      mode: 'bi',
      clocks,
      targets,
      frame: 777,
      seed: Math.round(breathsPerMin),
      snrDb: snrFor20Db(2.4, 3.7),
    }).result;
    expect(Math.abs(Number(breathing?.perMin) - breathsPerMin)).toBeLessThan(0.5);
  });

  test('a room in which nothing moves has no targets', () => {
    for (const seed of indices(4))
      expect(runWith({ clocks, seed, targets: [] }).result).toMatchObject({
        positions: [],
        breathing: null,
        links: [{ detections: [] }, { detections: [] }],
      });
  });
});

test.each([1, 2])('two responders with %i antennas locate a walker within 10 cm', (antennas) => {
  for (const [x, y] of [
    [2, 2],
    [3, 3.3],
    [4.6, 2.9],
  ]) {
    const { positions } = runWith({ antennas, targets: [{ x, y }] }).result;
    expect(positions).toMatchObject([{ links: 2 }]);
    expect(Math.hypot(positions[0].x - x, positions[0].y - y)).toBeLessThan(0.1);
  }
});

test.each(roomLab.presets.filter(({ title }) => !/Out of|clutter/.test(title)))(
  'the preset "$title" locates everyone',
  ({ config }) => {
    const { result, findings } = runWith(config);
    expect([findings, result.positions.length]).toEqual([[], result.truth.length]);
  },
);

test('a walker alone is not taken for breathing', () => {
  for (const seed of indices(24)) {
    const targets = [{ x: 3.6, y: 3, directionDeg: 70, speedMps: [0.8, 0.8, 0.3, 1.2][seed % 4] }];
    expect(
      runWith({ mode: 'bi', seed, frame: seed < 8 ? 0 : 137 * seed, targets }).result.breathing,
    ).toBeNull();
  }
});

test('a target outside the bitmap disappears, a finding says why, and its fix brings it back', () => {
  const target = { x: 5.4, y: 4.2 };
  for (const window of [{ bitmapLength: 32 }, { bitmapLength: 64, gapTaps: 32 }, { offset: 60 }]) {
    const given = { mode: 'mono', targets: [target], ...window };
    const { result, findings } = runWith(given);
    expect(result.links[0].detections).toEqual([]);
    expect(findings).toMatchObject([
      { path: 'targets.0', message: expect.stringContaining('The bitmap leaves it out') },
    ]);
    const [found] = runWith({ ...given, ...findings[0].fix?.patch }).result.links[0].detections;
    expect(found.rangeM).toBeCloseTo(rangeOf({ tx: RADAR, rx: RADAR }, target), 1);
  }
});

test('measured CIRs are aligned in time, phase and gain, and then show their breathing', () => {
  const random = seededRandom(3);
  const frames = indices(60).map((n) => {
    const [late, turn, gain] = [40 + 9 * random(), 7 * random(), 0.7 + random()];
    const chest = 0.9 * Math.sin((2 * Math.PI * 18 * 0.3 * n) / 60);
    const cir = complexBuffer(256);
    for (const [delay, level, phase] of [
      [0, 9000, 0],
      [9, 5000, 2],
      [20, 900, chest],
    ]) {
      for (const tap of indices(256)) {
        const amplitude = gain * level * Math.exp(-0.5 * ((tap - late - delay) / 1.1) ** 2);
        cir.re[tap] += amplitude * Math.cos(turn + phase);
        cir.im[tap] += amplitude * Math.sin(turn + phase);
      }
    }
    addNoise(cir, 900, random);
    return { cir, line: n, reportedFirstPathTap: null };
  });
  const log: CirLog = {
    kind: 'cir-log',
    isPeriodic: false,
    firstRangeM: null,
    name: 'log',
    tapCount: 256,
    tapNs: 1,
    frames,
    findings: [],
    intervalS: 0.3,
    carrierMhz: null,
  };
  const { breathing, links } = runWith({}, log).result;
  expect(Math.abs(Number(breathing?.perMin) - 18)).toBeLessThan(0.5);
  expect(breathing?.rangeM).toBeCloseTo(20 * 0.15, 1);
  expect(links[0].alignment?.changeAfterDb).toBeLessThan(-20);
  expect(runWith({ align: false }, log).result.breathing).toBeNull();
});

import { describe, expect, test } from 'vitest';
import { LIGHT_M_PER_NS } from '../../channel/multipath';
import { indices } from '../../core/collections';
import { readQdChannel } from '../../files/qd-channel';
import { radarLab, type RadarConfig } from './lab';
import { run } from './run';

type Ray = [pathM: number, gainDb: number, azimuthDeg: number];

const link = (steps: Ray[][], rest: object = {}) => {
  const table = (of: (ray: Ray) => number) => steps.map((rays) => rays.map(of));
  return {
    TX: 0,
    RX: 1,
    PAA_TX: 0,
    PAA_RX: 0,
    Delay: table(([pathM]) => (pathM / LIGHT_M_PER_NS) * 1e-9),
    Gain: table(([, gainDb]) => gainDb),
    Phase: table(([pathM]) => (2 * Math.PI * 60.48 * pathM) / LIGHT_M_PER_NS),
    AODAZ: table(([, , azimuthDeg]) => azimuthDeg),
    AODEL: table(() => 90),
    ...rest,
  };
};
const open = (...lines: unknown[]) =>
  readQdChannel('qdOutput.json', lines.map((line) => JSON.stringify(line)).join('\n'));
const radar = (config: Partial<RadarConfig>, ...lines: unknown[]) =>
  run({ ...(radarLab.config.default as RadarConfig), ...config }, { file: open(...lines) });
const pathCounts = (...lines: unknown[]) =>
  open(...lines).links.map(({ steps }) => steps.map((paths) => paths.length));

const DIRECT: Ray = [4, -80, 10];
const WALL: Ray = [7, -88, 50];
const walker = (gainDb: number, rateMps = 0.3) =>
  indices(16).map((step): Ray[] => [DIRECT, [7 + rateMps * step * 0.0039, gainDb, 40]]);

describe('the shapes of a Q-D file', () => {
  const one = { Delay: 1e-8, Gain: -80, Phase: 0, AODAZ: 0, AODEL: 90 };
  const lists = (of: (value: number) => unknown) =>
    Object.fromEntries(Object.entries(one).map(([key, value]) => [key, of(value)]));
  const pair = lists((value) => [value, value]);

  test.each([
    ['plain numbers', [one], [[1]]],
    ['a plain list', [pair], [[2]]],
    ['steps of one, none and two paths', [lists((value) => [value, [], [value, value]])], [[1, 0, 2]]],
    [
      'a plain list beside two steps',
      [link([[DIRECT], []]), { ...pair, RX: 2 }],
      [
        [1, 0],
        [1, 1],
      ],
    ],
    [
      'an object for each step',
      [
        [one, pair],
        [
          { ...one, RX: 2 },
          { ...one, RX: 2 },
        ],
      ],
      [
        [1, 2],
        [1, 1],
      ],
    ],
    ['an object for each target', [0, 1].map((target) => link([[WALL], [WALL]], { target })), [[2, 2]]],
  ])('%s', (_, lines, counts) => expect(pathCounts(...lines)).toEqual(counts));

  test('links without a path are passed over', () => {
    const lines = [
      link([[]]),
      link([[]], { TX: 1, RX: 0, PAA_TX: 1 }),
      link([[DIRECT]], { TX: 1, RX: 0, PAA_TX: 1, PAA_RX: 1 }),
      link([[DIRECT]], { TX: 1, RX: 0, PAA_TX: 1, PAA_RX: 2 }),
      link([[DIRECT]], { TX: 1, RX: 2, PAA_TX: 1 }),
    ];
    expect(open(...lines)).toMatchObject({
      tx: 1,
      txArray: 1,
      otherLinks: 3,
      links: [{ rx: 0, rxArray: 1 }, { rx: 2 }],
    });
    expect(() => open(link([[], []]))).toThrow('no path in any step');
  });
});

test('one step gives its paths, and each beam sees the path that it points along', () => {
  const { result } = radar({ elements: 16, trnUnits: 2 }, link([[WALL, DIRECT]]));
  expect(result.file).toMatchObject({ stepCount: 1, track: [], paths: [{ gainDb: -80 }, { aodAzDeg: 50 }] });
  const towards = (angleDeg: number) =>
    result.file?.cirs.toSorted(
      (a, b) => Math.abs(a.angleDeg - angleDeg) - Math.abs(b.angleDeg - angleDeg),
    )[0];
  expect(towards(0)?.peakPathM).toBeCloseTo(4, 1);
  expect(towards(40)?.peakPathM).toBeCloseTo(7, 1);
  // 20 dB at 1 m, 12 dB of path loss past that, 12 dB from the array, and up to 7 dB lost to the window and the beam's slope.
  expect(towards(0)?.peakDb).toBeGreaterThan(12);
  expect(towards(0)?.peakDb).toBeLessThan(20);
  expect(result.responders[0].detections).toEqual([]);
});

test('the CIRs are those of the chosen step, also where the responder moves', () => {
  const { result, findings } = radar(
    { frame: 19 },
    link(indices(20).map((step) => [[4 + 0.1 * step, -80, 10]])),
  );
  expect([result.frame, result.file?.step]).toEqual([4, 19]);
  expect(result.file?.cirs[6].peakPathM).toBeCloseTo(5.9, 1);
  expect(findings.map(({ message }) => message).join()).toContain('devices to stand still');
});

test.each([
  ['takes at least 8', {}, link([[DIRECT], [DIRECT]])],
  ['nothing moves', {}, link(walker(-100, 0))],
  ['under the threshold', {}, link(walker(-150))],

  ['without a lock', { snrDb: -30 }, link(walker(-100))],
  ['do not follow its delays', {}, link(walker(-100), { Phase: indices(16).map(() => [0, Math.PI]) })],
  ['no path to responder 1 in step 1', { frame: 1 }, link([[DIRECT], []])],
  ['only the paths over targets', {}, link([[WALL]], { target: 0 })],
  ['leaves out 1 path', {}, link([[DIRECT, [40, -100, 10]]])],
])('a run that finds nothing says why: %s', (cause, config, line) => {
  const { result, findings } = radar(config, line);
  expect(result.responders[0].detections).toEqual([]);
  expect(findings.map(({ message }) => message).join()).toContain(cause);
});

test('a path that changes by less than half a Doppler cell is still found', () => {
  const [echo] = radar({}, link(walker(-95, 0.03))).result.responders[0].detections;
  expect(echo.pathM).toBeCloseTo(7, 1);
  expect(echo.pathRateMps).toBeCloseTo(0.03, 2);
});

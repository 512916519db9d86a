import { expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import { judgeRoom, randomEdmgRoom, scoreRooms } from '../../../testing/rooms';
import { indices } from '../../core/collections';
import { readReport, writeReport } from '../receiver/report';
import { radarLab, type RadarConfig } from './lab';
import { run } from './run';

const runWith = (given: object) => run(configOf<RadarConfig>(radarLab, given));

test('in random rooms, walkers are placed within 10 cm, inside their ellipses and without ghosts, or a finding says so', () => {
  const rooms = indices(30).map((seed) => {
    const config = configOf<RadarConfig>(radarLab, randomEdmgRoom(seed));
    const { result, findings } = run(config);
    const judged = judgeRoom(config, result);
    judged.people.forEach(
      ({ errorM }, n) => errorM > 0.1 && expect(findings.map(({ path }) => path)).toContain(`targets.${n}`),
    );
    return judged;
  });
  const { walkers, roomsWithGhost, ellipsesThatHold } = scoreRooms(rooms);
  expect(walkers).toBeGreaterThanOrEqual(0.9);
  expect(roomsWithGhost).toBeLessThanOrEqual(0.05);
  expect(ellipsesThatHold).toBeGreaterThanOrEqual(0.9);
});

test('a short burst cannot tell breathing, and its fix finds both breathers and their rates', () => {
  const long = radarLab.presets.find(({ title }) => title.startsWith('Two breathers'))?.config;
  const [{ fix }] = runWith({ ...long, ppdus: 16, intervalMs: 1 }).findings;
  const { positions, truth } = runWith({ ...long, ...fix?.patch }).result;
  expect(fix?.patch).toEqual({ ppdus: 256, intervalMs: 40 });
  expect(positions.map(({ breathingPerMin }) => Math.round(Number(breathingPerMin))).sort()).toEqual([
    15, 21,
  ]);
  expect(truth.map(({ positionErrorM }) => (positionErrorM ?? 1) < 0.05)).toEqual([true, true]);
});

test('earlier bursts leave a trail, 0.1 s apart', () => {
  const [{ y, trail }] = runWith({ looks: 3, targets: [{ x: 3.5, y: 3, directionDeg: 90 }] }).result
    .positions;
  expect(trail.map((before) => Math.round((y - before.y) / 0.08))).toEqual([2, 1]);
});

test('a report has 10 octets for each echo, and gives it back to its steps', () => {
  const echo = {
    excessM: 3.2104,
    excessSigmaM: 0.016,
    pathRateMps: -1.234,
    rateSigmaMps: 0.008,
    sine: -0.4321,
    sineSigma: 0.004,
    snrDb: 21.5,
    perMin: 17.34,
  };
  const bits = writeReport([echo, echo]);
  expect(bits).toHaveLength(160);
  for (const [key, value] of Object.entries(readReport(bits)[1]))
    expect(value).toBeCloseTo(echo[key as keyof typeof echo], 2);
});

test.each([
  { sequenceLength: 256, seed: 42 },
  { bonding: 4, seed: 139 },
])('at 40 ppm, with %j, the clock holds and the direct path stands still', (given) => {
  const config = configOf<RadarConfig>(radarLab, { ...randomEdmgRoom(given.seed), ...given, clockPpm: 40 });
  const { ghosts, people } = judgeRoom(config, run(config).result);
  expect([ghosts, people.filter(({ errorM }) => errorM > 0.2)]).toEqual([0, []]);
});

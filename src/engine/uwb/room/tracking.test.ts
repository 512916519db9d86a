import { expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import { judgeRoom, randomUwbRoom, scoreRooms } from '../../../testing/rooms';
import { indices } from '../../core/collections';
import { finish } from '../../core/work';
import { roomLab, type RoomConfig } from './lab';
import { simulate } from './simulate';

const runWith = (given: object) => finish(simulate(configOf<RoomConfig>(roomLab, given)));
const messagesOf = (given: object) =>
  runWith(given)
    .findings.map(({ message }) => message)
    .join(' ');

test('in random rooms, walkers are placed within 10 cm, inside their ellipses and without ghosts, or a finding says so', () => {
  const rooms = indices(40).map((seed) => {
    const config = configOf<RoomConfig>(roomLab, randomUwbRoom(seed));
    const { result, findings } = finish(simulate(config));
    const judged = judgeRoom(config, result);
    const paths = findings.map(({ path }) => path);
    judged.people.forEach(({ errorM }, n) => errorM > 0.1 && expect(paths).toContain(`targets.${n}`));
    if (judged.ghosts) expect(paths.join()).toContain('targets');
    return judged;
  });
  const { walkers, roomsWithGhost, ellipsesThatHold } = scoreRooms(rooms);
  expect(walkers).toBeGreaterThanOrEqual(0.9);
  expect(roomsWithGhost).toBeLessThanOrEqual(0.05);
  expect(ellipsesThatHold).toBeGreaterThanOrEqual(0.9);
});

test.each([
  ['bi', 2, 1.2],
  ['bi', 2.8, 0.9],
  ['mono', 3, 0.8],
  ['mono', 3.2, 1],
])(
  'with free clocks, a walker by the direct path (%s, at %d, %d) is the only thing that moves',
  (mode, x, y) => {
    const { result } = runWith({ clocks: 'free', mode, targets: [{ x, y }] });
    expect(result.links[0].detections).toHaveLength(1);
    expect(result.truth[0].positionErrorM).toBeLessThan(0.1);
  },
);

test('a walker who has just turned round is one person, with the new velocity', () => {
  // The walk of 1.8 m at 0.8 m/s turns at 1.125 s, which is frame 225.
  for (const frame of [231, 240, 249]) {
    const { positions, truth } = runWith({ frame, targets: [{ x: 3, y: 2.4, directionDeg: 90 }] }).result;
    expect(positions).toHaveLength(1);
    expect(truth[0].positionErrorM).toBeLessThan(0.03);
    expect(positions[0].velocityMps.y).toBeCloseTo(-0.8, 1);
  }
});

test('a walker leaves a trail through the looks before', () => {
  const [{ trail }] = runWith({ looks: 4, targets: [{ x: 3, y: 2.4, directionDeg: 90 }] }).result.positions;
  expect(trail).toHaveLength(3);
  trail.forEach(({ y }, n) => expect(y).toBeCloseTo(2.4 - 0.8 * 0.16 * (3 - n), 1));
});

test.each(['shared', 'free'])(
  'with %s clocks, two breathers are each placed, with their own rates',
  (clocks) => {
    const targets = [
      { motion: 'breathing', x: 2, y: 2.2, directionDeg: -70, breathsPerMin: 12 },
      { motion: 'breathing', x: 4, y: 3.4, directionDeg: -100, breathsPerMin: 19 },
    ];
    const { truth, positions } = runWith({ clocks, targets }).result;
    expect(truth.map(({ positionErrorM }) => Number(positionErrorM ?? 1) < 0.05)).toEqual([true, true]);
    expect(positions.map(({ breathingPerMin }) => Math.round(Number(breathingPerMin))).sort()).toEqual([
      12, 19,
    ]);
  },
);

test('a breather whom link 1 cannot see is found on link 2', () => {
  // The chest moves at right angles to the mean of the directions to devices 1 and 2.
  const targets = [{ motion: 'breathing', x: 1.8, y: 2, directionDeg: 0, chestMm: 12 }];
  const { links, breathing, truth } = runWith({ targets }).result;
  expect(links.map(({ breathers }) => breathers.length)).toEqual([0, 1]);
  expect(breathing?.perMin).toBeCloseTo(15, 0);
  expect(truth[0].positionErrorM).toBeLessThan(0.1);
});

test.each([
  ['its chest moves across the link', { targets: [{ motion: 'breathing', x: 3, y: 3, directionDeg: 0 }] }],
  ['it is too weak', { snrDb: -12, targets: [{ motion: 'breathing', x: 3, y: 3 }] }],
  ['it is too weak', { snrDb: -16, targets: [{ x: 3, y: 3 }] }],
  ['it does not move', { targets: [{ speedMps: 0 }] }],
  [
    'moves so nearly across the link',
    { snrDb: 5, targets: [{ x: 3, y: 3.5, directionDeg: 0, speedMps: 0.3 }] },
  ],
  [
    'target 2 walks through its range',
    {
      targets: [
        { motion: 'breathing', x: 2, y: 2.6 },
        { x: 4, y: 2.6, directionDeg: 65, walkM: 0.5 },
      ],
    },
  ],
  ['one range without an angle', { antennas: 1, targets: [{}] }],
])('a miss is put down to its cause: %s', (cause, given) => {
  expect(messagesOf({ mode: 'mono', ...given })).toContain(cause);
});

test('the shading is never worse than the ellipse of a walker who stands there, nor far better, and is blank past the window', () => {
  const majorAt = (
    { columns, rows, majorM }: ReturnType<typeof runWith>['plot']['accuracy'],
    x: number,
    y: number,
  ) => majorM[Math.floor((y / 4.5) * rows) * columns + Math.floor((x / 6) * columns)];
  for (const [x, y] of [
    [2, 2],
    [3, 3.3],
    [4.6, 2.9],
  ]) {
    const { result, plot } = runWith({ targets: [{ x, y }] });
    const ratio = result.positions[0].ellipse.majorM / majorAt(plot.accuracy, x, y);
    expect(ratio).toBeGreaterThan(0.9);
    expect(ratio).toBeLessThan(2);
  }
  expect(majorAt(runWith({ mode: 'mono' }).plot.accuracy, 5.8, 4.4)).toBeGreaterThan(1);
});

test("four segments gain 6 dB, the packet's rules hold, and reports that overrun the interval get a warning", () => {
  const snrOf = (given: object) =>
    runWith({ targets: [{}], snrDb: 5, ...given }).result.links[0].detections[0].snrDb;
  expect(Math.abs(snrOf({ segments: 4 }) - snrOf({}) - 6)).toBeLessThan(1.5);
  expect(runWith({ codeIndex: 9, format: 1 }).findings).toContainEqual(
    expect.objectContaining({ severity: 'error', path: 'codeIndex' }),
  );
  const heavy = { segments: 4, antennas: 4, bitmapLength: 64, targets: [] };
  const [{ path, fix }] = runWith(heavy).findings;
  expect(path).toBe('frameRateHz');
  expect(runWith({ ...heavy, ...fix?.patch }).result.airtimeShare).toBeLessThanOrEqual(1);
});

test.each([
  { controlFields: false },
  { bitmapMode: 1, bitmap: '1'.repeat(24).padEnd(32, '0') },
  { bitmapMode: 2, responderTaps: 32 },
])('a walker is placed from reports with %j', (given) =>
  expect(runWith({ ...given, snrDb: 30, targets: [{}] }).result.truth[0].positionErrorM ?? 1).toBeLessThan(
    0.1,
  ),
);

test('a runner whose Doppler shift wraps is one person, with the speed that the drift of the echo tells', () => {
  const { links, positions } = runWith({ mode: 'mono', targets: [{ speedMps: 2.6, walkM: 3 }] }).result;
  expect(positions).toHaveLength(1);
  expect(links[0].detections[0].velocityMps).toBeCloseTo(2.6, 1);
});

test('the look before is asked for only where one leaves doubt, and then narrows the ellipse', () => {
  const positionOf = (given: object) =>
    runWith({ targets: [{ x: 3.6, y: 3, directionDeg: 30 }], ...given }).result.positions[0];
  const [auto, one] = ['auto', 1].map((looks) => positionOf({ mode: 'mono', looks }));
  expect([positionOf({}).trail.length, auto.trail.length]).toEqual([0, 1]);
  expect(auto.ellipse.majorM).toBeLessThan(0.8 * one.ellipse.majorM);
});

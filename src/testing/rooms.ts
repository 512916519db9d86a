import { distance, targetAt, type Point, type Target } from '../engine/channel/room';
import { indices } from '../engine/core/collections';
import { randomStream, type Random } from '../engine/dsp/random';

const FROM_WALL_M = 0.3;

const between = (random: Random, from: number, to: number) =>
  Number((from + (to - from) * random()).toFixed(2));
const oneOf = <T>(random: Random, options: readonly T[]) => options[Math.floor(options.length * random())];

/** Draws until the result is far enough from all `others`. */
function apart<T extends Point>(draw: () => T, others: Point[], leastM: number): T {
  for (;;) {
    const point = draw();
    if (others.every((other) => distance(point, other) >= leastM)) return point;
  }
}

/** A room of 4 to 8 m, with 2 to 4 devices on its walls that face its middle, and one or two people. */
function sceneOf(random: Random, breatherShare: number) {
  const [widthM, depthM] = indices(2).map(() => 4 + Math.floor(9 * random()) / 2);
  const inside = (marginM: number) => ({
    x: between(random, marginM, widthM - marginM),
    y: between(random, marginM, depthM - marginM),
  });
  const onWall = () => {
    const { x, y } = {
      ...inside(FROM_WALL_M),
      ...oneOf(random, [
        { x: FROM_WALL_M },
        { x: widthM - FROM_WALL_M },
        { y: FROM_WALL_M },
        { y: depthM - FROM_WALL_M },
      ]),
    };
    return { x, y, headingDeg: Math.round((180 / Math.PI) * Math.atan2(depthM / 2 - y, widthM / 2 - x)) };
  };
  const person = () => ({
    ...inside(1),
    motion: random() < breatherShare ? 'breathing' : 'walking',
    directionDeg: between(random, -180, 180),
    speedMps: between(random, 0.5, 1.2),
    walkM: 1.5,
    breathsPerMin: between(random, 10, 24),
    chestMm: between(random, 4, 12),
    rcsDbsm: between(random, -5, 0),
  });
  const devices: ReturnType<typeof onWall>[] = [];
  for (let left = oneOf(random, [2, 3, 4]); left--;) devices.push(apart(onWall, devices, 1));
  const targets: ReturnType<typeof person>[] = [];
  for (let left = oneOf(random, [1, 2]); left--;) targets.push(apart(person, targets, 0.5));
  const corners = [
    [0, 0],
    [widthM, 0],
    [widthM, depthM],
    [0, depthM],
  ];
  return {
    widthM,
    depthM,
    devices,
    targets,
    walls: corners.map(([x1, y1], n) => ({
      x1,
      y1,
      x2: corners[(n + 1) % 4][0],
      y2: corners[(n + 1) % 4][1],
    })),
    reflectors: indices(oneOf(random, [0, 1, 2, 3])).map(() => ({
      ...inside(FROM_WALL_M),
      rcsDbsm: between(random, -3, 3),
    })),
    // Any moment of the walk, so also its turns.
    frame: Math.floor(5000 * random()),
  };
}

export function randomUwbRoom(seed: number) {
  const random = randomStream(17, seed);
  const scene = sceneOf(random, 0.25);
  return {
    ...scene,
    seed,
    mode: scene.devices.length > 2 ? 'multi' : oneOf(random, ['mono', 'bi']),
    antennas: oneOf(random, [2, 4]),
    clocks: oneOf(random, ['shared', 'free']),
    bitmapLength: 64,
  };
}

/** Its responders always have clocks of their own. All its people walk, since the usual burst is too short for a breath. */
export function randomEdmgRoom(seed: number) {
  const random = randomStream(60, seed);
  return { ...sceneOf(random, 0), seed, bonding: oneOf(random, [1, 2]), clockPpm: oneOf(random, [0, 20]) };
}

interface Found extends Point {
  ellipse: { majorM: number; minorM: number; angleDeg: number };
}

/** A position further than this from every person who is not yet found is a ghost. */
const GHOST_M = 0.5;

function holds({ x, y, ellipse }: Found, point: Point): boolean {
  const angle = (ellipse.angleDeg * Math.PI) / 180;
  const [dx, dy] = [point.x - x, point.y - y];
  const [along, across] = [
    dx * Math.cos(angle) + dy * Math.sin(angle),
    dy * Math.cos(angle) - dx * Math.sin(angle),
  ];
  return Math.hypot(along / ellipse.majorM, across / ellipse.minorM) <= 1;
}

/** Holds a run's positions against its config, by code that the labs do not share. */
export function judgeRoom(
  config: { targets: Target[]; devices: Point[] },
  { positions, timeS }: { positions: Found[]; timeS: number },
) {
  const places = config.targets.map((target) => targetAt(target, timeS));
  const pairs = positions
    .flatMap((position) => places.map((place) => ({ position, place, errorM: distance(position, place) })))
    .sort((a, b) => a.errorM - b.errorM);
  const matched: typeof pairs = [];
  for (const pair of pairs)
    if (!matched.some(({ position, place }) => position === pair.position || place === pair.place))
      matched.push(pair);
  return {
    devices: config.devices.length,
    people: places.map((place, n) => ({
      motion: config.targets[n].motion,
      errorM: matched.find((pair) => pair.place === place)?.errorM ?? Infinity,
    })),
    ghosts: positions.length - matched.filter(({ errorM }) => errorM <= GHOST_M).length,
    ellipses: positions.length,
    ellipsesThatHold: matched.filter(({ position, place }) => holds(position, place)).length,
  };
}

/** Shares from 0 to 1. A person who is not located counts as missed. */
export function scoreRooms(rooms: ReturnType<typeof judgeRoom>[]) {
  const within10Cm = (motion: Target['motion'], isMeant: (devices: number) => boolean) => {
    const people = rooms
      .filter(({ devices }) => isMeant(devices))
      .flatMap((room) => room.people)
      .filter((person) => person.motion === motion);
    return people.filter(({ errorM }) => errorM <= 0.1).length / people.length;
  };
  const totalOf = (key: 'ellipses' | 'ellipsesThatHold') => rooms.reduce((sum, room) => sum + room[key], 0);
  return {
    walkers: within10Cm('walking', (devices) => devices >= 3),
    walkersWithTwoDevices: within10Cm('walking', (devices) => devices < 3),
    breathers: within10Cm('breathing', (devices) => devices >= 3),
    roomsWithGhost: rooms.filter(({ ghosts }) => ghosts).length / rooms.length,
    ellipsesThatHold: totalOf('ellipsesThatHold') / totalOf('ellipses'),
  };
}

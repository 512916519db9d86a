// The table of docs/rooms.md: how well each room's tracker does in random rooms.
import { test } from '@playwright/test';
import { indices } from '../src/engine/core/collections';
import { run } from '../src/engine/public';
import { judgeRoom, randomEdmgRoom, randomUwbRoom, scoreRooms } from '../src/testing/rooms';

const ROOMS = 200;

/** The tests and the tracker's constants have met only lower seeds. */
const FIRST_SEED = 1000;

const CASES: [name: string, lab: string, roomOf: (seed: number) => object, hasTargets: boolean][] = [
  ['uwb-room', 'uwb-room', randomUwbRoom, true],
  ['edmg-room', 'edmg-room', randomEdmgRoom, true],
  ['uwb-room, one look', 'uwb-room', (seed) => ({ ...randomUwbRoom(seed), looks: 1 }), false],
  ['uwb-room, one antenna', 'uwb-room', (seed) => ({ ...randomUwbRoom(seed), antennas: 1 }), false],
  ['uwb-room, 10 dB less', 'uwb-room', (seed) => ({ ...randomUwbRoom(seed), snrDb: 6 }), false],
];

const percent = (share: number) => (Number.isNaN(share) ? '-' : `${(100 * share).toFixed(1)}%`);

for (const [name, lab, roomOf, hasTargets] of CASES)
  test(`${ROOMS} random rooms: ${name}`, async () => {
    const rooms = [];
    for (const n of indices(ROOMS)) {
      const { config, result } = await run(lab, { ...roomOf(FIRST_SEED + n) });
      rooms.push(judgeRoom(...([config, result] as unknown as Parameters<typeof judgeRoom>)));
    }
    const { walkers, walkersWithTwoDevices, breathers, roomsWithGhost, ellipsesThatHold } = scoreRooms(rooms);
    const against = (target: string, isMet: boolean) =>
      hasTargets ? ` (target ${target}${isMet ? '' : ', MISSED'})` : '';
    console.log(
      [
        `${name}: walkers within 10 cm ${percent(walkers)}${against('90%', walkers >= 0.9)}`,
        `with two devices ${percent(walkersWithTwoDevices)}`,
        `breathers ${percent(breathers)}`,
        `rooms with a ghost ${percent(roomsWithGhost)}${against('5%', roomsWithGhost <= 0.05)}`,
        `ellipses that hold ${percent(ellipsesThatHold)}${against('90 to 99%', ellipsesThatHold >= 0.9 && ellipsesThatHold <= 0.99)}`,
      ].join('; '),
    );
  });

import { expect, test } from 'vitest';
import { configOf } from '../../../../testing/configs';
import { indices } from '../../../core/collections';
import { hasError } from '../../../core/finding';
import { BANDWIDTHS, channelOfTone, subblockCount, TONE_LIMITS } from '../../spec/band';
import { modesOf } from '../../spec/dru/modes';
import { drus, druSizes } from '../../spec/dru/plan';
import { druLab } from './lab';
import type { DruConfig } from './params';
import { run } from './run';

const runWith = (given: object) => run(configOf<DruConfig>(druLab, given));
const dru = (dbw: number, block: number, size = 52, index = 1, streams = 1) => ({
  dbw,
  block,
  size,
  index,
  streams,
});
const rru = (block: number, size: number, index = 1) => ({ type: 'rru', block, size, index });

test.each([
  ['an MU PPDU', 1, { ppdu: 'mu' }],
  ['40+40', 20, { users: [dru(40, 0), dru(40, 1)] }],
  ['four times 20', 20, { users: [dru(20, 0), dru(20, 2)] }],
  ['DBW 80 beside DBW 20', 20, { users: [dru(80, 0), dru(20, 0)] }],
  ['two users on one DRU', 37, { users: [dru(80, 0), dru(80, 0)] }],
  ['three streams', 38, { users: [dru(80, 0, 52, 1, 3)] }],
  ['nested DRUs', 56, { bandwidth: 20, users: [dru(20, 0, 26, 2), dru(20, 0, 52, 1)] }],
  ['an index past the table', 58, { users: [dru(80, 0, 484, 3)] }],
  ['a block past the band', 60, { users: [dru(40, 2)] }],
  ['a small RRU beside DRUs', 63, { bandwidth: 160, users: [dru(80, 0), rru(1, 106)] }],
  ['a user above DBW 60', 64, { users: [dru(60, 0), dru(20, 3)] }],
  ['DBW 60 under a user', 64, { users: [dru(20, 3), dru(60, 0)] }],
  ['DBW 60 over a hole', 64, { punctured: [1], users: [dru(60, 0)] }],
  ['242 tones in DBW 20', 65, { bandwidth: 20, users: [dru(20, 0, 242)] }],
  ['a distributed MRU', 65, { users: [dru(80, 0, 726)] }],
  ['hybrid in 80 MHz', 66, { users: [dru(40, 0), rru(0, 242, 4)] }],
  ['hybrid inside a subblock', 66, { bandwidth: 160, users: [dru(40, 0), rru(0, 242, 4)] }],
  ['the 2x LTF', 69, { ltf: 2 }],
  ['DBW 80 over a hole', 87, { punctured: [2], users: [dru(80, 0)] }],
  ['DBW 20 in the whole half', 88, { bandwidth: 160, punctured: [4], users: [dru(20, 6)] }],
  ['DBW 20 beside a 40 MHz hole', 89, { bandwidth: 160, punctured: [4, 5], users: [dru(20, 6)] }],
  ['DBW 20 in 40 MHz', 90, { bandwidth: 40, users: [dru(20, 0)] }],
  ['MU-MIMO with OFDMA in 80 MHz', 196, { users: [rru(0, 484), rru(0, 484), rru(0, 484, 2)] }],
  ['MU-MIMO on a part of 80 MHz', 196, { users: [rru(0, 484), rru(0, 484)] }],
  ['MU-MIMO on 484+242 without a hole', 196, { bandwidth: 160, users: [rru(0, 726, 4), rru(0, 726, 4)] }],
  ['MU-MIMO on 996 in 320 MHz', 196, { bandwidth: 320, users: [rru(0, 996), rru(0, 996)] }],
  ['a split outside the primary 80', 237, { bandwidth: 160, users: [dru(20, 4)] }],
  ['26 tones in DBW 60', 296, { users: [dru(60, 0, 26)] }],
])('%s breaks Motion #%i, and nothing else', (_, motion, given) => {
  expect(runWith(given).findings.map(({ severity, source }) => [severity, source])).toEqual([
    ['error', `802.11bn Motion #${motion}`],
  ]);
});

test.each([
  { bandwidth: 20, users: [rru(0, 242), rru(0, 242)] },
  { bandwidth: 160, users: [rru(0, 996), rru(0, 996), dru(80, 1)] },
  { bandwidth: 160, punctured: [3], users: [rru(0, 726, 4), rru(0, 726, 4), dru(80, 1)] },
])('MU-MIMO is allowed in %j', (given) => expect(hasError(runWith(given).findings)).toBe(false));

test('the primary channel decides which subblock may split', () => {
  expect(runWith({ bandwidth: 160, primary: 5, users: [dru(20, 4)] }).findings).toEqual([]);
});

test('every mode, filled with its smallest DRUs, is legal and stays off holes, guards and DC', () => {
  const holes = [[], [0], [1], [2], [3], [0, 1], [2, 3]];
  let modesTried = 0;
  for (const bandwidth of BANDWIDTHS) {
    const subblock = subblockCount(bandwidth) - 1;
    for (const punctured of bandwidth < 80
      ? [[]]
      : holes.map((hole) => hole.map((channel) => 4 * subblock + channel))) {
      const primary = indices(bandwidth / 20).findLast((channel) => !punctured.includes(channel)) ?? 0;
      for (const { blocks } of modesOf({ bandwidth, punctured, primary }, subblock).modes) {
        const users = blocks.flatMap(({ dbw, block }) =>
          drus(dbw, druSizes(dbw)[0]).map(({ size, index }) => dru(dbw, block, size, index)),
        );
        const { result, findings } = runWith({ bandwidth, punctured, primary, users });
        const tones = result.users.flatMap((user) => user.tones);
        const { edge, dc } = TONE_LIMITS[bandwidth];
        expect(findings).toEqual([]);
        expect(new Set(tones).size).toBe(tones.length);
        expect(
          tones.filter(
            (tone) =>
              Math.abs(tone) > edge ||
              Math.abs(tone) <= dc ||
              punctured.includes(channelOfTone(bandwidth, tone)),
          ),
        ).toEqual([]);
        modesTried++;
      }
    }
  }
  // 20 and 40 MHz have one each. 80 MHz has 4 whole and 5 around a hole, and wider PPDUs 2 more around a 40 MHz hole.
  expect(modesTried).toBe(1 + 1 + 9 + 11 + 11);
});

test('the CSD index wraps from 8 to 1', () => {
  expect(runWith({ bandwidth: 20, users: [dru(20, 0, 26, 9, 2)] }).result.users[0]).toMatchObject({
    csdIndices: [8, 1],
    csdNs: [-750, 0],
  });
});

test('a DRU with one tone a MHz gains 10 log10(13) over the regular RU', () => {
  const [user] = runWith({ users: [dru(80, 0)] }).result.users;
  expect(user.powerGainDb).toBeCloseTo(11.139, 3);
  expect(user.regularPowerDbm).toBeCloseTo(-1 + 10 * Math.log10(4), 6);
});

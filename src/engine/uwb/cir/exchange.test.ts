import { expect, test } from 'vitest';
import { bitText } from '../../bits/bits';
import { seededRandom } from '../../dsp/random';
import { sensingPulse } from '../pulse';
import { profileOf } from '../profile/profile';
import { reportStream, windowConfig } from './exchange';
import { measure } from './measure';
import { rebuild } from './report';
import { synthesizeCirs } from './synthesize';

test.each([
  [{ bitmapLength: 64, gapTaps: 0, offset: 0 }, 1],
  [{ bitmapLength: 128, gapTaps: 24, offset: 5 }, 3],
] as const)('a stream with %j gives the bits and taps of the general codec', (given, antennas) => {
  const window = windowConfig(profileOf(given));
  const cirs = synthesizeCirs(
    { pulse: sensingPulse(10), ssr: 512, snrDb: 0, antennas, taps: 300 },
    window.paths,
    seededRandom(1),
  );
  const stream = reportStream(window, antennas);
  const { report } = measure(window, cirs, antennas);
  expect(bitText(stream.send(cirs))).toBe(report.bits);

  const { tapsFromReference, chains } = rebuild(report.values);
  const reported = (part: Float32Array) =>
    Float32Array.from(tapsFromReference, (tap) => part[tap - given.offset]);
  expect(
    stream.read(stream.send(cirs)).map(({ re, im }) => ({ re: reported(re), im: reported(im) })),
  ).toEqual(chains);
});

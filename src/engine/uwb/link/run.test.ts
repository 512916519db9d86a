import { expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import { bitsOf } from '../../bits/bits';
import { encode } from '../../bits/encode';
import { indices, sum } from '../../core/collections';
import { RATES_MBPS } from '../packet/rates';
import { PHR, phrValues } from '../phr';
import { linkLab, type LinkConfig } from './lab';
import { checkPhr } from './receiver';
import { run } from './run';

const runWith = (given: object) => run(configOf<LinkConfig>(linkLab, given));
const LONGEST = indices(127)
  .map((n) => String.fromCharCode(32 + ((n * 37) % 95)))
  .join('');

test.each(RATES_MBPS)('payloads return at %d Mb/s through multipath and 20 ppm', (rateMbps) => {
  for (const [seed, format] of [1, 2, 3, 1].entries()) {
    const given = {
      rateMbps,
      format,
      seed,
      message: LONGEST,
      snrDb: 12,
      offsetPpm: seed % 2 ? 20 : -20,
      startNs: 500 + 1777.7 * seed,
    };
    expect(runWith(given).result).toMatchObject({ phr: 'correct', payloadText: LONGEST });
  }
});

test.each([0, 1, 2, 3, 4])('with SFD %i the arrival and the clock offset are found', (sfd) => {
  const { result } = runWith({
    format: 0,
    sfd,
    psr: [16, 32, 64, 128, 256][sfd],
    codeIndex: sfd % 2 ? 10 : 27,
    offsetPpm: 17 * sfd - 35,
    startNs: 4321 * sfd,
  });
  expect(Math.abs(Number(result.arrivalNs) - (4321 * sfd + 18.5))).toBeLessThan(1);
  expect(Math.abs(Number(result.offsetPpm) - (17 * sfd - 35))).toBeLessThan(0.3);
});

test('each segment and antenna gives a CIR with the echoes at their delays and levels', () => {
  const { result, plot } = runWith({ format: 2, segments: 3, antennas: 2, snrDb: 15 });
  expect(result.chains.map(({ segment, antenna }) => `${segment}.${antenna}`)).toEqual([
    '1.1',
    '1.2',
    '2.1',
    '2.2',
    '3.1',
    '3.2',
  ]);
  for (const levels of plot.cirsDb) {
    const around = (ns: number) =>
      Math.max(...levels.subarray(plot.strongestTap + ns - 1.5, plot.strongestTap + ns + 2.5));
    // A peak between two taps reads up to 1.2 dB low.
    [
      [-8.5, -3],
      [0, 0],
      [14.5, -9],
    ].forEach(([ns, db]) => expect(Math.abs(around(ns) - db + 0.6)).toBeLessThan(0.9));
  }
});

test('doubling the SSR gains 3 dB', () => {
  const snrAt = (ssr: number) =>
    sum(indices(6).map((seed) => runWith({ format: 0, ssr, seed, snrDb: 0 }).result.chains[0].peakSnrDb)) / 6;
  const [low, middle, high] = [32, 64, 128].map(snrAt);
  expect(Math.abs(middle - low - 3)).toBeLessThan(0.5);
  expect(Math.abs(high - middle - 3)).toBeLessThan(0.5);
});

test('a data packet gives its CIR from SYNC', () => {
  const { chains } = runWith({ format: 3, cirFrom: 'sync', psr: 64 }).result;
  expect(chains).toHaveLength(1);
  expect(chains[0].peakSnrDb).toBeGreaterThan(40);
});

test('noise alone is not a packet', () => {
  expect(indices(5).map((seed) => runWith({ paths: [], seed }).result.found)).toEqual(Array(5).fill(false));
});

test('SECDED corrects any one bit and notices any two', () => {
  const { bits } = encode(PHR, phrValues(1234));
  const flipped = (...positions: number[]) =>
    bitsOf(bits).map((bit, n) => (positions.includes(n) ? 1 - bit : bit));
  for (const a of indices(19)) {
    expect(checkPhr(flipped(a))).toMatchObject({ status: 'corrected', word: { bits } });
    for (const b of indices(a)) expect(checkPhr(flipped(a, b)).status).toBe('damaged');
  }
});

test('an SFD that noise has faked is an error', () => {
  const { result, findings } = runWith({ snrDb: -14, seed: 14 });
  expect(Number(result.arrivalNs) - Number(result.truth.arrivalNs)).toBeGreaterThan(20_000);
  expect(findings[0]).toMatchObject({
    severity: 'error',
    message: expect.stringContaining('locked on the wrong place'),
  });
});

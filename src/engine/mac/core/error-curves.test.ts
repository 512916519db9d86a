import { expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import { indices } from '../../core/collections';
import { dbOfPower, powerOfDb } from '../../dsp/decibel';
import { wifiLinkLab, type LinkConfig } from '../../wifi/labs/link/lab';
import { sweep } from '../../wifi/labs/link/run';
import { curveOf } from './error-curves';

/** The table is of seed 1. */
const SEED = 2;

/** The rates that the `link` lab measures at some SINRs of each stream. */
function linkRates(given: Partial<LinkConfig>, streams: number, sinrs: number[], packets: number): number[] {
  const snrDb = sinrs.map((sinr) => dbOfPower(streams * sinr));
  const { simulate } = sweep(
    configOf<LinkConfig>(wifiLinkLab, { ...given, antennas: streams, snrDb, seed: SEED }),
  );
  return snrDb.map((_, point) => simulate(point, 0, packets).errors / packets);
}

// A packet of a few codewords is shortened, and so has a code rate of its own. That takes the wider tolerances.
test.each([
  { mcs: 11, coding: 'ldpc', octets: 1500, bandwidth: 20, streams: 1, withinDb: 0.3 },
  { mcs: 19, coding: 'ldpc', octets: 1500, bandwidth: 20, streams: 1, withinDb: 0.3 },
  { mcs: 7, coding: 'ldpc', octets: 4000, bandwidth: 20, streams: 1, withinDb: 0.3 },
  { mcs: 7, coding: 'ldpc', octets: 500, bandwidth: 20, streams: 1, withinDb: 0.8 },
  { mcs: 4, coding: 'ldpc', octets: 1500, bandwidth: 80, streams: 1, withinDb: 0.35 },
  { mcs: 9, coding: 'ldpc', octets: 1500, bandwidth: 20, streams: 2, withinDb: 0.3 },
  { mcs: 3, coding: 'bcc', octets: 100, bandwidth: 20, streams: 1, withinDb: 0.5 },
  { mcs: 0, coding: 'bcc', octets: 14, bandwidth: 20, streams: 1, withinDb: 0.6 },
] as const)(
  'MCS $mcs, $coding, $octets octets, $bandwidth MHz, $streams streams: the link lab loses a tenth within $withinDb dB',
  ({ mcs, coding, octets, bandwidth, streams, withinDb }) => {
    const sinr = curveOf(mcs, coding).sinrAt(0.1, octets);
    const [below, above] = linkRates(
      { curves: [{ mcs, coding, streams }], bandwidth, payloadOctets: octets },
      streams,
      [sinr / powerOfDb(withinDb), sinr * powerOfDb(withinDb)],
      coding === 'bcc' ? 100 : 40,
    );
    expect(below).toBeGreaterThan(0.1);
    expect(above).toBeLessThan(0.1);
  },
);

test('where long frames are all lost, most Acks still get through, as in the link lab', () => {
  const curve = curveOf(3, 'bcc');
  const sinr = curve.sinrAt(0.9999, 1500);
  const [rate] = linkRates({ curves: [{ mcs: 3, coding: 'bcc' }], payloadOctets: 14 }, 1, [sinr], 200);
  expect(curve.errorRate(sinr, 14)).toBeGreaterThan(rate / 2);
  expect(curve.errorRate(sinr, 14)).toBeLessThan(Math.min(2 * rate, 0.5));
});

const LDPC_BY_RATE = [0, 1, 17, 2, 3, 19, 4, 20, 5, 6, 7, 23, 8, 9, 10, 11, 12, 13];
const FAMILIES = [
  { coding: 'ldpc', octets: 1500, mcss: LDPC_BY_RATE },
  { coding: 'bcc', octets: 100, mcss: indices(8) },
] as const;

test.each(FAMILIES)('with $coding, a faster MCS needs more SINR', ({ coding, octets, mcss }) => {
  const needed = mcss.map((mcs) => curveOf(mcs, coding).sinrAt(0.1, octets));
  expect(needed).toEqual(needed.toSorted((a, b) => a - b));
});

test.each(FAMILIES)('each curve of $coding falls from 1 to 0 without a jump', ({ coding, octets, mcss }) => {
  for (const curve of mcss.map((mcs) => curveOf(mcs, coding))) {
    const { deadSinr, clearSinr } = curve;
    const rates = indices(99).map((n) =>
      curve.errorRate(deadSinr * (clearSinr / deadSinr) ** ((n + 1) / 100), 14),
    );
    expect(rates.every((rate, n) => rate > 0 && rate < (rates[n - 1] ?? 1))).toBe(true);
    expect([curve.errorRate(deadSinr, 14), curve.errorRate(clearSinr, 1e6)]).toEqual([1, 0]);
    expect(curve.errorRate(deadSinr * 1.0001, 14)).toBeGreaterThan(0.99);
    expect(curve.errorRate(clearSinr / 1.0001, octets)).toBeLessThan(2e-5);
  }
});

test('sinrAt inverts errorRate, and three packets in one are lost if any is', () => {
  const curve = curveOf(5);
  for (const rate of [1e-4, 0.01, 0.5, 0.999]) {
    const sinr = curve.sinrAt(rate, 700);
    expect(curve.errorRate(sinr, 700) / rate).toBeCloseTo(1, 6);
    expect(curve.errorRate(sinr, 2100)).toBeCloseTo(1 - (1 - rate) ** 3, 9);
  }
  expect([curve.sinrAt(1, 700), curve.sinrAt(0, 700)]).toEqual([curve.deadSinr, curve.clearSinr]);
});

test('an MCS without a curve is refused', () => {
  expect(() => curveOf(14)).toThrow('MCS 14');
  expect(() => curveOf(8, 'bcc')).toThrow('BCC');
});

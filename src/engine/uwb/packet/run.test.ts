import { expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import { bitsOf } from '../../bits/bits';
import { encode } from '../../bits/encode';
import { indices, steps, sum } from '../../core/collections';
import { visitChips } from '../../core/timeline';
import { preambleCode } from '../codes';
import { PHR, phrValues } from '../phr';
import { sensingPulse } from '../pulse';
import { packetLab, type PacketConfig } from './lab';
import { dataModulator } from './modulate';
import { BURSTS, RATES_MBPS } from './rates';
import { run } from './run';

const runWith = (given: object) => run(configOf<PacketConfig>(packetLab, given));
const chipsByField = (given: object) => runWith(given).result.fields.map(({ name, chips }) => [name, chips]);

test.each(steps(9, 1, 32))('code %i has a perfect periodic autocorrelation', (index) => {
  const code = [...preambleCode(index)];
  const atLag = (lag: number) => sum(code.map((element, n) => element * code[(n + lag) % code.length]));
  const [length, pulses] = index >= 25 ? [91, 81] : [127, 64];
  expect(indices(code.length).map(atLag)).toEqual([pulses, ...Array(length - 1).fill(0)]);
  expect(runWith({ codeIndex: index }).result.code).toEqual({ length, pulses, peakSidelobe: 0 });
});

test('the three formats have their fields in order, with a closing gap in SENS1 only', () => {
  const given = { psr: 32, sfd: 4, ssr: 16, segments: 3, rateMbps: 31.2, payloadOctets: 10 };
  const shr = [
    ['SYNC', 32 * 364],
    ['SFD', 32 * 364],
  ];
  const data = [
    ['PHR', 25 * 16],
    ['Payload', 86 * 16],
  ];
  expect(chipsByField({ ...given, format: 0 })).toEqual([...shr, ['SENS', 51 * 364]]);
  expect(chipsByField({ ...given, format: 1 })).toEqual([...shr, ['SENS', 52 * 364], ...data]);
  expect(chipsByField({ ...given, format: 2 })).toEqual([...shr, ...data, ['SENS', 51 * 364]]);
});

test.each(RATES_MBPS)('1000 more bits at %d Mb/s take 1000/rate µs', (rateMbps) => {
  const durationNs = (payloadOctets: number) =>
    runWith({ format: 2, rateMbps, payloadOctets }).result.durationNs;
  expect(durationNs(130) - durationNs(5)).toBeCloseTo(1e6 / rateMbps, 3);
});

test.each([{ format: 0 }, { format: 1 }, { format: 2 }, { codeIndex: 15 }, { sfd: 0 }])(
  'the RMARKER of %j is the first pulse after the SFD',
  (given) => {
    const { result, plot } = runWith(given);
    let first = -1;
    visitChips(plot.timeline, result.fields[0].chips + result.fields[1].chips, Infinity, (chip, tick) => {
      first = tick;
      return chip === 0;
    });
    expect(result.rmarkerChip).toBe(first);
  },
);

test('any two PHRs differ in at least four bits', () => {
  // The code is linear, so that is the least weight of a word.
  const weights = steps(1, 1, 4095).map((octets) => sum([...bitsOf(encode(PHR, phrValues(octets)).bits)]));
  expect(Math.min(...weights)).toBe(4);
});

test('the PHR chips are its K=7 code under the scrambler', () => {
  const { result, plot } = runWith({ format: 2, rateMbps: 124.8, payloadOctets: 1234 });
  const bits = [...`${result.phrBits}000000`].map(Number);
  const coded = bits.flatMap((_, n) =>
    [
      [0, 2, 3, 5, 6],
      [0, 1, 2, 3, 6],
    ].map((delays) => sum(delays.map((delay) => bits[n - delay] ?? 0)) % 2),
  );
  const scrambler = [...preambleCode(25)]
    .filter(Boolean)
    .slice(0, 15)
    .map((element) => Number(element > 0));
  coded.forEach((_, n) => scrambler.push(scrambler[n] ^ scrambler[n + 1]));
  expect([...plot.timeline.patterns.PHR]).toEqual(
    coded.flatMap((bit, n) => [bit === scrambler[n + 15] ? 1 : -1, 0]),
  );
});

test('the scrambler runs on from the PHR through a payload longer than its period', () => {
  const modulate = dataModulator(preambleCode(30), BURSTS[1.95]);
  const pulses = [19, 600].flatMap((zeros) => [...modulate(new Uint8Array(zeros))].filter(Boolean));
  expect(pulses.length).toBeGreaterThan(2 ** 15);
  // Zeros are coded as zeros, so the pulses are the scrambler itself.
  expect(pulses.slice(15)).toEqual(pulses.slice(15).map((_, n) => pulses[n] * pulses[n + 1]));
});

test('the pulse is a Kaiser window of three chips', () => {
  const pulse = sensingPulse(10);
  // I0(10) = 2815.7166 and I0(6) = 67.234407, where 6 = 10 sqrt(1 - 0.8^2).
  expect(pulse.durationNs).toBeCloseTo(6.0096, 4);
  expect(pulse.at(0.4 * pulse.durationNs)).toBeCloseTo(67.234407 / 2815.7166, 7);
  expect([pulse.at(0), pulse.at(3.1)]).toEqual([1, 0]);
});

test('choices are marked mandatory or optional', () => {
  expect(runWith({ format: 1, psr: 128, ssr: 128, rateMbps: 124.8 }).result.support).toMatchObject({
    format: 'optional',
    psr: 'optional',
    ssr: 'mandatory',
    segments: 'mandatory',
    rateMbps: 'optional',
  });
});

test('a length-127 code is an error outside SENS0', () => {
  expect([0, 1, 2].map((format) => runWith({ format, codeIndex: 12 }).findings.length)).toEqual([0, 1, 1]);
});

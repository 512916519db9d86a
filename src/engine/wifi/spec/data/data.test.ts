import { expect, test } from 'vitest';
import { kernelError, noiseOf } from '../../../../testing/twins';
import { indices, sum } from '../../../core/collections';
import { complexBuffer, powerOf, type ComplexBuffer } from '../../../dsp/complex';
import { powerOfDb } from '../../../dsp/decibel';
import { addNoise, randomBits, randomOctets, seededRandom } from '../../../dsp/random';
import { beamformed, whiteNoise } from '../../../dsp/mimo';
import { equalizer } from '../../rx/mimo';
import { needsExtraSegment, planCodewords } from '../ldpc/plan';
import { MCS, MCS_LIST, streamBits, UEQM_PATTERNS } from '../mcs';
import { demapQam, mapQam } from '../ofdm/qam';
import { dataLengthOf, type Load } from '../padding';
import { RU_SIZES } from '../ru-sizes';
import { DataCodec } from './codec';
import { symbolLayout } from './layout';
import { demapTones, mapTones } from './tones';

const loadOf = (given: Partial<Load>, mcs = 4, streams = 1, pattern: number | null = null): Load => ({
  size: '242',
  mcs: MCS[mcs],
  streamBits: streamBits(MCS[mcs], streams, pattern),
  coding: 'ldpc',
  payloadOctets: 700,
  ...given,
});

const trusted = ({ re, im }: ComplexBuffer, weight: number) => ({
  re: re.map((x) => weight * x),
  im: im.map((x) => weight * x),
  weights: re.map(() => weight),
});

/** At an SNR at which uncoded bits still have errors. */
function expectRoundTrip(load: Load, length = dataLengthOf([load])) {
  const random = seededRandom(1);
  const codec = new DataCodec(load, length);
  const psdu = randomOctets(load.payloadOctets, random);
  const snr = 4 * 2 ** load.mcs.bitsPerTone;
  const symbols = codec.modulate(codec.frame(psdu, 93));
  for (const tones of symbols.flat()) addNoise(tones, 1 / snr, random);
  const decoded = codec.psduOf(
    codec.demodulate(symbols.map((streams) => streams.map((tones) => trusted(tones, snr)))),
  );
  expect(psdu.filter((bit, n) => bit !== decoded[n]).length).toBe(0);
}

test.each(MCS_LIST)('MCS $index comes back with every code', ({ index, bitsPerTone }) => {
  for (const coding of ['ldpc', '2xldpc'] as const) expectRoundTrip(loadOf({ coding, size: '996' }, index));
  for (const size of index === 14 || bitsPerTone > 8 ? [] : RU_SIZES.slice(0, 6))
    expectRoundTrip(loadOf({ coding: 'bcc', size, payloadOctets: 60 }, index));
});

test.each(RU_SIZES)('%s tones come back, with DCM, with two streams and with IM pilots', (size) => {
  expectRoundTrip(loadOf({ size }, 15));
  expectRoundTrip(loadOf({ size }, 19, 2, 0));
  expectRoundTrip(loadOf({ size, hasImPilots: true }));
});

test('every UEQM pattern, and BCC on up to four streams, comes back', () => {
  for (const streams of [2, 3, 4]) {
    UEQM_PATTERNS[streams]?.forEach((_, pattern) =>
      expectRoundTrip(loadOf({ size: '2x996+484' }, 13, streams, pattern)),
    );
    expectRoundTrip(loadOf({ coding: 'bcc' }, 5, streams));
  }
});

test('every payload comes back, through shortening, puncturing, repetition and the extra segment', () => {
  const lengths = indices(120).map((n) => {
    const load = loadOf({ size: '52', payloadOctets: 1 + 5 * n }, 2);
    expectRoundTrip(load);
    return dataLengthOf([load]);
  });
  expect(new Set(lengths.map(({ segments, hasExtraSegment }) => `${segments} ${hasExtraSegment}`)).size).toBe(
    8,
  );
});

test('a short user is padded to the length of a long one', () => {
  const loads = [
    loadOf({ payloadOctets: 10, coding: 'bcc' }),
    loadOf({ payloadOctets: 3 }),
    loadOf({ size: '26' }),
  ];
  for (const load of loads) expectRoundTrip(load, dataLengthOf(loads));
});

test.each([
  [200, 400, '1/2', false, 1, 648],
  [100, 648, '1/2', false, 1, 1296],
  [600, 1200, '1/2', false, 1, 1296],
  [500, 1296, '1/2', false, 1, 1944],
  [1500, 2000, '3/4', false, 2, 1296],
  [1944, 3888, '1/2', true, 2, 1944],
  [1950, 3900, '1/2', true, 2, 3888],
  [1950, 3900, '1/2', false, 3, 1944],
] as const)(
  'Motion 55: %i bits in %i at rate %s (2x: %s) take %i of %i',
  (payloadBits, availableBits, rate, is2x, count, length) => {
    expect(planCodewords(payloadBits, availableBits, rate, is2x)).toMatchObject({ count, length });
  },
);

test('the first LDPC example of IEEE 802.11n has 642 shortened bits and 54 punctured', () => {
  const plan = planCodewords(816, 1248, '3/4', false);
  expect([plan, needsExtraSegment(plan, '3/4')]).toEqual([
    { count: 1, length: 1944, shortened: 642, punctured: 54, repeated: 0 },
    false,
  ]);
});

test('the stream parser deals half a point to each stream, and the tone mapper sends neighbours 9 tones apart', () => {
  const [first, second] = symbolLayout(loadOf({}, 7, 2, 1)).streams.map(({ sources }) => [...sources]);
  expect([first.slice(0, 6), second.slice(0, 2), first.slice(9 * 6, 9 * 6 + 3)]).toEqual([
    [0, 1, 2, 4, 5, 6],
    [3, 7],
    [8, 9, 10],
  ]);
});

test.each(RU_SIZES)('each coded bit of a symbol of %s tones is sent once', (size) => {
  const sources = symbolLayout(loadOf({ size }, 11, 3, 2)).streams.flatMap((stream) => [...stream.sources]);
  expect(sources.sort((a, b) => a - b).every((source, n) => source === n)).toBe(true);
});

/** Abramowitz and Stegun, 26.2.17. */
function tail(x: number): number {
  const t = 1 / (1 + 0.2316419 * x);
  const series = [1.330274429, -1.821255978, 1.781477937, -0.356563782, 0.31938153].reduce(
    (total, term) => (total + term) * t,
    0,
  );
  return (series * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI);
}

test.each([
  [1, 4],
  [2, 7],
  [4, 13],
  [6, 19],
  [8, 25],
  [10, 31],
  [12, 37],
])('uncoded, %i bits a tone at %i dB have the bit error rate of the closed form', (bitsPerTone, snrDb) => {
  const random = seededRandom(bitsPerTone);
  const snr = powerOfDb(snrDb);
  const bits = randomBits(600_000, random);
  const points = mapQam(bits, bitsPerTone);
  addNoise(points, 1 / snr, random);
  const wrong = demapQam(trusted(points, snr), bitsPerTone).filter(
    (soft, n) => Number(soft < 0) !== bits[n],
  ).length;
  const order = 2 ** bitsPerTone;
  const expected =
    bitsPerTone === 1
      ? tail(Math.sqrt(2 * snr))
      : (4 / bitsPerTone) * (1 - 1 / Math.sqrt(order)) * tail(Math.sqrt((3 * snr) / (order - 1)));
  expect(Math.abs(wrong / bits.length / expected - 1)).toBeLessThan(0.04);
});

test('beamforming gives the singular values, and the equaliser their SNRs', () => {
  // [[2, j], [-j, 2]] has the singular values 3 and 1.
  const entry = (re: number, im: number) => ({ re: Float32Array.of(re), im: Float32Array.of(im) });
  const channel = beamformed(
    [
      [entry(2, 0), entry(0, 1)],
      [entry(0, -1), entry(2, 0)],
    ],
    2,
  );
  const received = channel.map(([first]) => first);
  const [strong, weak] = equalizer(channel, whiteNoise(2, 0.1))(received);
  expect(
    [
      strong.weights[0],
      weak.weights[0],
      strong.re[0],
      sum([strong.im[0], weak.re[0], weak.im[0]].map(Math.abs)),
    ].map(Math.round),
  ).toEqual([90, 10, 90, 0]);
  expect(equalizer(channel, whiteNoise(2, 1))([complexBuffer(1), complexBuffer(1)])[0].re[0]).toBe(0);
});

test.each([0, 1, 4, 7, 9, 11, 13, 15])('the kernel maps and demaps MCS %i as TypeScript does', (mcs) => {
  const loads = [
    loadOf({}, mcs),
    loadOf({ size: '52', coding: 'bcc' }, mcs),
    loadOf({ hasImPilots: true }, mcs, 2),
  ];
  // HE sends the copies of QPSK and 16-QAM with other bits.
  if (mcs === 1 || mcs === 4) loads.push(loadOf({ mcs: { ...MCS[mcs], isDcm: true } }, mcs));
  for (const load of loads) {
    const layout = symbolLayout(load);
    const coded = randomBits(sum(layout.streams.map(({ sources }) => sources.length)), seededRandom(mcs));
    const received = () => ({
      ...noiseOf(layout.signs.length, 1),
      weights: powerOf(noiseOf(layout.signs.length, 2)),
    });
    for (const stream of layout.streams.keys()) {
      const demapped = (soft = new Float32Array(coded.length)) => [
        demapTones(layout, stream, received(), soft),
        soft,
      ];
      expect(kernelError(() => mapTones(layout, stream, coded))).toBe(0);
      expect(kernelError(() => demapped())).toBeLessThan(5e-7);
    }
  }
});

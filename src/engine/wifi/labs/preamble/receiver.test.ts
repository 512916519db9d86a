import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyValueOf, configOf } from '../../../../testing/configs';
import { bitsOf } from '../../../bits/bits';
import { encode } from '../../../bits/encode';
import { indices } from '../../../core/collections';
import { hasError } from '../../../core/finding';
import { finish } from '../../../core/work';
import {
  accumulate,
  complexBuffer,
  copyOf,
  joined,
  partOf,
  rotate,
  type ComplexBuffer,
} from '../../../dsp/complex';
import { addNoise, seededRandom } from '../../../dsp/random';
import { resample } from '../../../dsp/resample';
import { recordingOf } from '../../../files/iq/recording';
import { channelize } from '../../rx/channelize';
import { scanOf } from '../../rx/scan';
import { L_SIG } from '../../spec/sig/l-sig';
import { encodeSig, L_SIG_MAPPINGS } from '../../spec/sig/mappings';
import { writeLegacyTraining, writeSig, type Carrier } from '../../tx/preamble';
import { Chain } from '../../tx/writer';
import { overTheAir, type Sent } from '../air';
import { preambleLab } from './lab';
import { params, type PreambleConfig } from './params';
import { transmit } from './run';
import { refit } from './seating';
import { simulate } from './simulate';
import { user } from './user-params';

const config = (given: Partial<PreambleConfig> = {}) => configOf<PreambleConfig>(preambleLab, given);
const scan = (samples: ComplexBuffer, rateHz = 20e6) => scanOf(recordingOf('test', samples, rateHz));
const samplesOf = (given: Partial<PreambleConfig>) => transmit(config(given)).waveform.samples;
const NARROW = { bandwidth: 20, oversampling: 1 } as const;

test.each([
  [0, 0.99],
  [50, 0.99],
])(
  'at 6 dB, 40 ppm and a delay spread of %i ns, the share of good U-SIGs is at least %f',
  (delaySpreadNs, share) => {
    const trials = 300;
    const sent = config({ bandwidth: 20, snrDb: 6, delaySpreadNs });
    const { waveform, plan } = transmit(sent);
    const good = indices(trials).filter((seed) => {
      const air = {
        chains: [partOf(waveform.samples, 0, 2400)],
        rateMhz: 40,
        bandwidth: 20,
        channels: 1,
      } as Sent;
      const { antennas } = finish(overTheAir(air, { ...sent, seed, offsetPpm: seed % 2 ? 40 : -40 }));
      return scan(antennas[0], 40e6).ppdus[0]?.uSig?.bits === plan.uSigs[0].word.bits;
    });
    expect(good.length / trials).toBeGreaterThanOrEqual(share);
  },
);

test('a second of noise yields no PPDU', () => {
  const noise = complexBuffer(20e6);
  addNoise(noise, 1, seededRandom(1));
  expect(scan(noise).ppdus).toEqual([]);
});

test('DC and a steady tone yield no PPDU, and hide none', () => {
  const samples = joined([complexBuffer(3000), samplesOf(NARROW), complexBuffer(3000)]);
  const tone = complexBuffer(samples.re.length);
  tone.re.fill(0.1);
  accumulate(samples, tone, 2);
  accumulate(samples, rotate(tone, 0, 0.9));
  addNoise(samples, 1e-3, seededRandom(2));
  expect(scan(samples).ppdus).toMatchObject([{ startSample: 3000, uSig: { crcOk: true } }]);
});

test.each(preambleLab.presets.slice(0, -2))(
  '"$title" comes back word for word, with its fields and users',
  (preset) => {
    const { result } = finish(simulate(config({ ...preset.config, delaySpreadNs: 30, offsetPpm: -40 })));
    const { received, truth, words, users, fields } = result;
    expect(
      [received?.lSig, ...(received?.uSigs ?? []), ...(received?.sigs ?? [])].map((word) => word?.bits),
    ).toEqual(words.map(({ bits }) => bits));
    // The cyclic shifts of further chains arrive up to 200 ns early.
    expect(Math.abs(Number(received?.startSample) - truth.startSample) / result.sampleRateHz).toBeLessThan(
      250e-9,
    );
    expect(Math.abs(Number(received?.offsetHz) - truth.offsetHz)).toBeLessThan(5000);
    if (!received?.users.length) return;
    const brief = ({ staId, size, index, mcs, streams, coding }: Record<string, unknown>) => ({
      staId,
      size,
      index,
      mcs,
      streams,
      coding,
    });
    // In Co-SR the receiver is in the sharing AP's BSS.
    const served = preset.config.coordination === 'co-sr' ? users.slice(0, 1) : users;
    expect(received.users.map(brief)).toEqual(expect.arrayContaining(served.map(brief)));
    expect(
      received.fields.map(({ name, sampleCount }) => [
        name,
        Math.round((sampleCount * 1e9) / result.sampleRateHz),
      ]),
    ).toEqual(fields.map(({ name, durationNs }) => [name, durationNs]));
  },
);

test('the users of any OFDMA PPDU that breaks no rule come back on their RUs', () => {
  const anyUser = fc.record({
    size: anyValueOf(params.users.control.item.control.params.size),
    index: fc.integer({ min: 1, max: 8 }),
  });
  const anyPpdu = fc.record({
    phy: fc.constantFrom('EHT', 'UHR'),
    bandwidth: fc.constantFrom(20, 40, 80, 160, 320),
    sigMcs: fc.constantFrom(0, 1, 3, 15),
    users: fc.array(anyUser, { minLength: 1, maxLength: 6 }),
  });
  const property = fc.property(anyPpdu, (given) => {
    const wish = config({
      ...given,
      ppdu: 'ofdma',
      oversampling: 1,
      users: given.users.map((one, n) => user({ ...one, staId: n + 1 })),
    });
    const { waveform, plan, findings } = transmit({ ...wish, users: refit(wish) });
    fc.pre(!hasError(findings));
    const [ppdu] = scan(waveform.samples, waveform.rateHz).ppdus;
    expect(ppdu.users.map(({ staId, size, index }) => `${staId} ${size} ${index}`).sort()).toEqual(
      plan.users.map(({ user: { staId }, ru }) => `${staId} ${ru.size} ${ru.index}`).sort(),
    );
  });
  fc.assert(property, { numRuns: 40 });
});

describe('older formats', () => {
  const carrier = { bandwidth: 20, channels: [0], shiftNs: 0, hasEdgeTones: true } as Carrier;

  /** `after` has a letter for each symbol after L-SIG: R repeats it, and B and Q are random BPSK and QBPSK. */
  function legacyPpdu(rate: number, length: number, after: string) {
    const random = seededRandom(length);
    const lSig = encodeSig(bitsOf(encode(L_SIG, { rate, length }).bits));
    const chain = new Chain(20_000 + 4000 * after.length, 20);
    writeLegacyTraining(chain, carrier);
    [...`R${after}`].forEach((letter, firstSymbol) => {
      const coded = letter === 'R' ? lSig : lSig.map(() => Number(random() > 0.5));
      const mappings = [{ ...L_SIG_MAPPINGS[0], isQuadrature: letter === 'Q' }];
      writeSig(chain, carrier, [{ name: '', firstSymbol, mappings, coded, channels: [0] }]);
    });
    const samples = joined([complexBuffer(50), chain.samples]);
    addNoise(samples, 0.1, random);
    return samples;
  }

  test.each([
    ['non-HT', 11, 12, 'BBBBB'],
    ['non-HT', 9, 14, 'QQ'],
    ['HT', 11, 12, 'QQBBB'],
    ['VHT', 11, 12, 'BQBBB'],
    ['HE', 11, 13, 'RBBBBB'],
    ['HE', 11, 14, 'RBQBBB'],
  ])('%s is told by rate %i, length %i and the symbols %s', (format, rate, length, after) => {
    expect(scan(legacyPpdu(rate, length, after)).ppdus).toMatchObject([
      { format, startSample: 50, lSig: { length } },
    ]);
  });
});

test.each([25e6, 30.72e6, 61.44e6, 100e6, 250e6])('it reads a recording at %i S/s', (rateHz) => {
  const wide = samplesOf({ bandwidth: 20, oversampling: 4 });
  const samples = resample(
    wide,
    (-1000 * 80e6) / rateHz,
    80e6 / rateHz,
    Math.round(1000 + (wide.re.length * rateHz) / 80e6),
  );
  const { ppdus } = scan(samples, rateHz);
  expect(ppdus).toMatchObject([{ centresMhz: [0], users: [{ staId: 291 }] }]);
  expect(Math.abs(ppdus[0].startSample - 1000)).toBeLessThan(rateHz / 20e6);
});

test('two BSSs that start at once on different channels are two PPDUs, and a later one a third', () => {
  const on = (centreMhz: number, given: Partial<PreambleConfig>) =>
    rotate(samplesOf({ bandwidth: 20, oversampling: 4, ...given }), 0, (2 * Math.PI * centreMhz) / 80);
  const samples = complexBuffer(30_000);
  accumulate(partOf(samples, 800, 30_000), on(-25, { bssColor: 1 }));
  accumulate(partOf(samples, 800, 30_000), on(15, { bssColor: 2, users: [user({})] }), 0.3);
  accumulate(partOf(samples, 20_000, 30_000), on(-5, { bssColor: 3 }), 0.05);
  addNoise(samples, 1e-4, seededRandom(3));
  const found = scan(samples, 80e6).ppdus.map(({ startSample, centresMhz, uSig }) => [
    uSig?.bssColor,
    startSample,
    centresMhz,
  ]);
  expect(found.sort()).toEqual([
    [1, 800, [-25]],
    [2, 800, [15]],
    [3, 20_000, [-5]],
  ]);
});

test('PPDUs that differ only in their color are two, and one off the grid is found', () => {
  const on = (centreMhz: number, bssColor: number) =>
    rotate(samplesOf({ bandwidth: 20, oversampling: 4, bssColor }), 0, (2 * Math.PI * centreMhz) / 80);
  const both = on(-20, 1);
  accumulate(both, on(20, 2));
  expect(
    scan(both, 80e6)
      .ppdus.map(({ uSig }) => uSig?.bssColor)
      .sort(),
  ).toEqual([1, 2]);
  const [{ centresMhz, offsetHz, users }] = scan(on(17, 3), 80e6).ppdus;
  expect([Math.round(centresMhz[0] + offsetHz / 1e6), users.length]).toEqual([17, 1]);
});

test('from half of its band, the RUs of an OFDMA PPDU are left open', () => {
  const users = indices(4).map((n) => user({ staId: n + 1, size: '242', index: n + 1 }));
  const whole = recordingOf('', samplesOf({ ppdu: 'ofdma', users }), 160e6);
  const half = complexBuffer(4000);
  channelize(whole, [-30, -10], 0, 2000).forEach((channel, n) =>
    accumulate(half, rotate(resample(channel, 0, 0.5, 4000), 0, ((n - 0.5) * 2 * Math.PI) / 2)),
  );
  const { ppdus, findings } = scan(half, 40e6);
  expect(ppdus[0].users.map(({ staId, index }) => [staId, index]).sort()).toEqual(
    indices(4).map((n) => [n + 1, null]),
  );
  expect(findings[0].message).toContain('cannot be told which');
});

test('PPDUs are found once each, wherever the pieces of a long recording join', () => {
  const one = samplesOf(NARROW);
  const starts = indices(30).map((n) => (n + 1) * 2 ** 16 - 400 + 20 * n);
  const samples = complexBuffer(31 * 2 ** 16);
  for (const start of starts) accumulate(partOf(samples, start, start + one.re.length), one);
  expect(scan(samples).ppdus.map(({ startSample }) => startSample)).toEqual(starts);
});

test.each([
  [250, 1, 'warning', 'what looks like a legacy preamble'],
  [360, 2, 'error', 'end in L-SIG'],
  [600, 2, 'error', 'end in U-SIG'],
  [700, 2, 'error', 'end in UHR-SIG'],
  [820, 2, 'warning', 'end after its SIG fields'],
])(
  'a recording that ends %i samples into its second PPDU keeps the first',
  (length, count, severity, message) => {
    const one = samplesOf({ ...NARROW, users: [user({ payloadOctets: 20 })] });
    const { ppdus, findings } = scan(joined([copyOf(one), complexBuffer(2000), partOf(one, 0, length)]));
    expect([ppdus.length, ppdus[0].users.length]).toEqual([count, 1]);
    expect(findings).toMatchObject([{ severity, message: expect.stringContaining(message) }]);
  },
);

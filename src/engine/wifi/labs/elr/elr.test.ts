import { expect, test } from 'vitest';
import { configOf } from '../../../../testing/configs';
import { indices, sum } from '../../../core/collections';
import { complexBuffer, copyOf, partOf, powerOf } from '../../../dsp/complex';
import { dbOfPower } from '../../../dsp/decibel';
import { addNoise, seededRandom } from '../../../dsp/random';
import { total } from '../../../dsp/statistics';
import { combined, copiesIn } from '../../rx/elr';
import { match, tonesAt } from '../../rx/estimate';
import { MARKS } from '../../spec/elr/mark';
import { COPIES, FIELDS_BEFORE_DATA } from '../../spec/elr/structure';
import { durationOf, TICK_NS } from '../../spec/fields';
import { equalized } from '../../spec/ofdm/qam';
import { elrLab, type ElrConfig } from './lab';
import { run, transmit } from './run';

const config = (given: Partial<ElrConfig> = {}) => configOf<ElrConfig>(elrLab, given);
const DATA_START = durationOf(FIELDS_BEFORE_DATA) / TICK_NS;
const TONES = COPIES.flatMap(({ dataTones }) => dataTones);
const dataSymbol = (samples: ReturnType<typeof complexBuffer>, n: number, tones = TONES) =>
  tonesAt(samples, DATA_START + 288 * n + 32, 256, tones);

test('the 64 rows of the mark are orthogonal', () => {
  const products = MARKS.map((a) => MARKS.map((b) => sum(a.map((value, n) => value * b[n]))));
  expect(products).toEqual(indices(64).map((row) => indices(64).map((column) => (row === column ? 96 : 0))));
});

test('all 64 colors are told apart, at an SNR at which U-SIG often fails', () => {
  const heard = indices(64).map(
    (bssColor) => run(config({ bssColor, snrDb: -2, payloadOctets: 1, seed: bssColor })).result.received,
  );
  expect(heard.map((ppdu) => ppdu?.elr?.bssColor)).toEqual(indices(64));
  expect(heard.filter((ppdu) => !ppdu?.uSig?.crcOk).length).toBeGreaterThan(3);
});

test('with a known channel in AWGN, combining gains 6 dB over one copy', () => {
  const { waveform } = transmit(config({ payloadOctets: 500, oversampling: 1 }));
  const symbols = 160;
  const noisy = copyOf(waveform.samples);
  addNoise(noisy, 1, seededRandom(1));
  const channel = complexBuffer(TONES.length);
  channel.re.fill(1);
  const errorOf = (pick: typeof combined) =>
    sum(
      indices(symbols).flatMap((n) => {
        const [clean, got] = [waveform.samples, noisy].map((samples) =>
          equalized(pick(copiesIn(match(dataSymbol(samples, n), channel, 1)))),
        );
        // Against the first copy as it was sent, so that a wrong rotation would count as error.
        const sent = dataSymbol(waveform.samples, n, COPIES[0].dataTones);
        expect(clean.re[47]).toBeCloseTo(sent.re[47], 5);
        return Array.from(got.re, (re, k) => (re - sent.re[k]) ** 2 + (got.im[k] - sent.im[k]) ** 2);
      }),
    );
  expect(Math.abs(dbOfPower(errorOf(([first]) => first) / errorOf(combined)) - 6)).toBeLessThan(0.5);
});

test('the lower half of RU 3 and the upper half of RU 4 are negated', () => {
  const { samples } = transmit(config({ oversampling: 1 })).waveform;
  const [first, ...others] = COPIES.map(({ dataTones }) => dataSymbol(samples, 0, dataTones).re);
  const signs = others.map((copy) =>
    Array.from(copy, (value, k) => (value * first[k] > 0 ? '+' : '-')).join(''),
  );
  expect(signs).toEqual(['+'.repeat(48), '-'.repeat(24) + '+'.repeat(24), '+'.repeat(24) + '-'.repeat(24)]);
});

test('four fields are boosted by 3 dB', () => {
  const { samples, labels } = transmit(config()).waveform;
  const powersDb = labels.slice(0, -1).map(({ name, startSample, sampleCount }) => {
    const power = total(powerOf(partOf(samples, startSample, startSample + sampleCount))) / sampleCount;
    return [name, dbOfPower(power) > 2 && dbOfPower(power) < 3.5];
  });
  expect(powersDb.filter(([, isBoosted]) => isBoosted).map(([name]) => name)).toEqual([
    'L-STF',
    'L-LTF',
    'ELR-STF',
    'ELR-LTF',
  ]);
});

test.each([
  [0, 0, 1000],
  [1, 4, 1500],
])('MCS %i returns its payload at %i dB, through echoes and 40 ppm', (mcs, snrDb, payloadOctets) => {
  const { result } = run(
    config({ mcs, snrDb, payloadOctets, delaySpreadNs: 50, offsetPpm: 40, band: 6, message: 'abc' }),
  );
  expect(result.received?.elr?.payloadText).toBe('abc'.repeat(500).slice(0, payloadOctets));
});

test.each([1, 35, 70, 300])('LDPC returns %i octets, with or without its extra symbol', (payloadOctets) => {
  for (const mcs of [0, 1])
    expect(run(config({ coding: 'ldpc', mcs, payloadOctets })).result.truth.bitErrors).toBe(0);
});

test('under the noise, four copies give the payload and one does not', () => {
  const { truth, gainDb } = run(config({ snrDb: -3, payloadOctets: 200 })).result;
  expect([truth.bitErrors, Number(truth.bitErrorsOfOneCopy) > 20]).toEqual([0, true]);
  expect(gainDb).toBeCloseTo(6, 0);
});

test.each([
  [{ band: 2.4, uplink: false }, []],
  [{ band: 5, uplink: true }, []],
  [{ band: 6, uplink: false }, ['802.11bn Motion #74']],
  [{ bandwidth: 40 }, ['802.11bn Motion #92']],
  [{ payloadOctets: 1500 }, ['802.11 L-SIG']],
])('%o breaks %o', (given, sources) => {
  expect(transmit(config(given)).findings.map(({ source }) => source)).toEqual(sources);
});

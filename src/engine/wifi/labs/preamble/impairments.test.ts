import { describe, expect, test } from 'vitest';
import { configOf } from '../../../../testing/configs';
import { recordingOf } from '../../../files/iq/recording';
import { preambleLab } from './lab';
import type { PreambleConfig } from './params';
import { describeRecording } from './recording';
import { run, transmit, type Simulated } from './run';

const simulated = (given: object) =>
  run(
    configOf<PreambleConfig>(preambleLab, { snrDb: 50, offsetPpm: 0, delaySpreadNs: 0, ...given }),
  ) as Simulated;

const EHT = { phy: 'EHT', bandwidth: 40, users: [{ mcs: 4, payloadOctets: 8000 }] };
const NON_HT = { ppdu: 'non-ht', bandwidth: 20, rateMbps: 24, users: [{ payloadOctets: 1500 }] };
const ELR = { ppdu: 'elr', uplink: true, bandwidth: 20, users: [{ mcs: 1, payloadOctets: 300 }] };
const TB = { ppdu: 'tb', giLtf: 3, bandwidth: 20, users: [{ size: '52', mcs: 3, payloadOctets: 800 }] };
const FAULTS = { backOffDb: 8, phaseNoiseDeg: 1, iqGainDb: -0.5, iqPhaseDeg: 2, leakageDb: -30 } as const;

describe.each(Object.entries({ EHT, NON_HT, ELR }))('in %s', (_, ppdu) => {
  test('a clean PPDU has an EVM below -60 dB, and no fault is seen in it', () => {
    const { waveform } = transmit(configOf(preambleLab, ppdu));
    const [{ data }] = describeRecording(recordingOf('', [waveform.samples], waveform.rateHz)).ppdus;
    expect(data[0].evmDb).toBeLessThan(-60);
    expect(simulated(ppdu).result.received?.data[0]).toMatchObject({
      backOffDb: null,
      phaseNoiseDeg: null,
      leakageDb: null,
    });
  });

  test.each(Object.entries(FAULTS))('%s of %f is measured within 10%%', (key, value) => {
    const measured = simulated({ ...ppdu, [key]: value }).result.received?.data[0][
      key as keyof typeof FAULTS
    ];
    // A level is held to 10% of its power.
    expect(Math.abs(Number(measured) - value)).toBeLessThan(
      key === 'leakageDb' ? 0.4 : 0.1 * Math.abs(value),
    );
  });

  test('the clock, the carrier and DC of 15 dB are measured, and the frames are good', () => {
    const { received, truth } = simulated({ ...ppdu, offsetPpm: -20, dcDb: 15 }).result;
    expect(received?.data[0].clockPpm).toBeCloseTo(-20, 0);
    expect(Math.abs(Number(received?.offsetHz) - truth.offsetHz)).toBeLessThan(100);
    expect(received?.dcDb).toBeCloseTo(15, 0);
    expect(truth.bitErrors).toEqual([0]);
  });
});

test.each([
  { bandwidth: 40, users: [{ mcs: 2, payloadOctets: 300 }] },
  { bandwidth: 320, users: [{ mcs: 2 }] },
  {
    bandwidth: 80,
    punctured: [1],
    ppdu: 'ofdma',
    users: [{ size: '484', index: 2, mcs: 2, payloadOctets: 300 }],
  },
  { bandwidth: 80, ppdu: 'tb', giLtf: 3, users: [{ size: '242', dbw: 80, mcs: 2, payloadOctets: 300 }] },
  { bandwidth: 40, ppdu: 'non-ht', users: [{ payloadOctets: 100 }] },
])("an amplifier's copies of the preamble beside %j are no channels of it", (ppdu) => {
  const { received, truth } = simulated({ ...ppdu, oversampling: 4, backOffDb: 4 }).result;
  expect([received?.bandwidthMhz, truth.bitErrors]).toEqual([ppdu.bandwidth, [0]]);
});

test.each<[string, number[]]>([
  ['backOffDb', [0, 3]],
  ['phaseNoiseDeg', [8, 20]],
  ['iqGainDb', [-3, 3]],
  ['iqPhaseDeg', [-20, 20]],
  ['leakageDb', [-6, 0]],
  ['dcDb', [22, 30]],
  ['snrDb', [-2, 8]],
])('at the far values of %s, the PPDU is right or there is a finding', (key, values) => {
  for (const value of values) {
    const { result, findings } = simulated({
      bandwidth: 20,
      users: [{ mcs: 7, payloadOctets: 600 }],
      [key]: value,
    });
    const { received, truth } = result;
    const isRight = received?.format === 'UHR' && truth.bitErrors[0] === 0;
    expect(isRight || findings.some(({ severity }) => severity !== 'info')).toBe(true);
    // What is not known is null, and never a wild figure.
    expect(Math.abs(received?.data[0]?.offsetHz ?? 0)).toBeLessThan(3000);
    expect(received?.data[0]?.phaseNoiseDeg ?? 0).toBeLessThan(25);
  }
});

test("a station's image lies on tones that it should leave empty", () => {
  const unusedWith = (iqGainDb: number) => simulated({ ...TB, iqGainDb }).result.received?.unusedTones;
  expect(unusedWith(0)?.marginDb).toBeGreaterThan(15);
  // The image of 0.5 dB is tanh(0.5 / 17.37) of the amplitude.
  expect(unusedWith(0.5)).toMatchObject({ limitDb: -38, levelDb: expect.closeTo(-30.8, 0) });
});

test.each([2, 4])(
  'padding that fills much of a short PPDU of %i streams does not hide its IQ imbalance',
  (streams) => {
    const { data } =
      simulated({ iqGainDb: 1, users: [{ mcs: 23, streams, payloadOctets: 1500 * streams + 1000 }] }).result
        .received ?? {};
    expect(Math.abs(Number(data?.[0].iqGainDb) - 1)).toBeLessThan(0.1);
  },
);

test('the image of MCS 14, whose tones repeat each other, is not taken for phase noise', () => {
  const { data } = simulated({ iqGainDb: 1, users: [{ mcs: 14, payloadOctets: 400 }] }).result.received ?? {};
  expect(data?.[0].phaseNoiseDeg ?? 0).toBeLessThan(0.3);
});

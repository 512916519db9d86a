import { expect, test } from 'vitest';
import { configOf } from '../../../../../testing/configs';
import { indices, steps } from '../../../../core/collections';
import { hasError } from '../../../../core/finding';
import { partOf } from '../../../../dsp/complex';
import { dbOfPower } from '../../../../dsp/decibel';
import { seededRandom } from '../../../../dsp/random';
import { recordingOf } from '../../../../files/iq/recording';
import { tonesAt } from '../../../rx/estimate';
import { scanOf } from '../../../rx/scan';
import { drus, druSizes } from '../../../spec/dru/plan';
import { DBWS } from '../../../spec/dru/tables';
import { druLab } from '../lab';
import { dru, user, type DruConfig, type User } from '../params';
import { run, transmit } from '../run';
import { ordersFor } from './orders';
import { allocationOf } from './pasted-trigger';
import { measureLeakageDb, rangeM } from './reach';

const config = (given: Partial<DruConfig>) => configOf<DruConfig>(druLab, { study: 'uplink', ...given });
const uplinkOf = (given: Partial<DruConfig>) => run(config(given)).result.uplink?.users ?? [];

test.each(DBWS.flatMap((dbw) => druSizes(dbw).map((size) => [dbw, size])))(
  'every user of a full DBW %i of %i-tone DRUs is decoded through multipath',
  (dbw, size) => {
    const users = drus(dbw, size).map(({ index }) =>
      user({
        dbw,
        size,
        index,
        streams: 1 + (index % 2),
        mcs: [1, 17, 3][index % 3],
        coding: size < 484 && index % 4 === 0 ? 'bcc' : 'ldpc',
        powerDb: (index % 5) - 2,
        delayNs: 70 * index,
        offsetHz: 350 * ((index % 3) - 1),
      }),
    );
    const heard = uplinkOf({
      bandwidth: dbw === 60 ? 80 : dbw,
      users,
      snrDb: 26,
      delaySpreadNs: 50,
      payloadOctets: 60,
    });
    expect(heard.map(({ fcsOk, truth }) => [fcsOk, truth.bitErrors])).toEqual(users.map(() => [true, 0]));
  },
);

test('a hybrid PPDU with MU-MIMO is decoded, wherever the primary channel is', () => {
  const shared = { type: 'rru', block: 0, size: 996 } as const;
  const users = [
    user({ dbw: 80, block: 1, size: 242, index: 4 }),
    user(shared),
    user({ ...shared, streams: 2 }),
  ];
  for (const primary of [0, 5])
    expect(
      uplinkOf({ bandwidth: 160, primary, users, antennas: 4, snrDb: 28 }).map(({ fcsOk }) => fcsOk),
    ).toEqual([true, true, true]);
});

test('the EVM is that of the noise, the offset is measured, and a station later than the GI is lost', () => {
  const users = [user({ size: 106, offsetHz: -200 }), user({ size: 106, index: 2 })];
  const given = { bandwidth: 20, snrDb: 25, antennas: 1, delaySpreadNs: 0, payloadOctets: 600 } as const;
  const [first] = uplinkOf({ ...given, users });
  // Estimating the channel and the phase costs up to 2 dB.
  expect(Math.abs(first.evmDb + 24)).toBeLessThan(1);
  expect(Math.abs(first.offsetHz + 200)).toBeLessThan(60);
  expect(uplinkOf({ ...given, users: [user({ size: 106, mcs: 7, delayNs: 5000 })] })[0].fcsOk).toBe(false);
});

test.each(druLab.presets.filter(({ title }) => !title.startsWith('Not')))(
  '"$title" comes back from its Trigger',
  (preset) => {
    const sent = config({ ...preset.config, primary: preset.config.bandwidth === 320 ? 9 : null });
    const brief = ({ type, dbw, block, size, index, streams, mcs }: User) => [
      type,
      dbw,
      block,
      size,
      index,
      streams,
      mcs,
    ];
    const { trigger } = ordersFor(sent);
    expect(hasError(trigger.findings)).toBe(false);
    for (const text of [trigger.hex, trigger.bits]) {
      const { bandwidth, users = [] } = allocationOf(text, sent);
      expect([bandwidth, users.map(brief)]).toEqual([sent.bandwidth, sent.users.map(brief)]);
    }
  },
);

test("a station's PPDU is a UHR TB PPDU on the channels of its DBW, with its STF shifted by its global CSD", () => {
  const { waveform } = transmit(config({ users: [user({ dbw: 40, block: 1, size: 106, index: 1 })] }));
  const { samples, rateHz, labels } = waveform;
  const { ppdus } = scanOf(recordingOf('', samples, rateHz));
  expect(ppdus).toMatchObject([
    { format: 'UHR', centresMhz: [10, 30], bandwidthMhz: 80, uSig: { ulDl: 1, ppduType: 0 } },
  ]);
  // Index 2 is -400 ns, which turns tones 8 apart by a quarter. The STF repeats, so two halves fill a whole FFT.
  const { startSample } = labels[5];
  const { re, im } = tonesAt(partOf(samples, startSample, startSample + 1024), 0, 1024, [8, 12]);
  const turn = Math.atan2(im[1] * re[0] - re[1] * im[0], re[1] * re[0] + im[1] * im[0]);
  expect(Math.abs(turn)).toBeCloseTo(Math.PI / 2, 3);
});

test('a user among all other tones gets (π ε)² / 3 of leakage', () => {
  const own = steps(-480, 16, 480);
  const others = steps(-500, 1, 500).filter((tone) => !own.includes(tone));
  const expectedDb = dbOfPower((Math.PI * (2000 / 78_125)) ** 2 / 3);
  expect(Math.abs(measureLeakageDb(own, others, [2000], 80, seededRandom(1))[0] - expectedDb)).toBeLessThan(
    0.6,
  );
});

test('at the limit, a DRU has no more density than a regular RU, but more range and more leakage', () => {
  for (const station of indices(3)) {
    const { reach } = run(config({ study: 'reach', station: station + 1 })).result;
    const [{ own, regular } = {}, budget] = [reach?.station ?? {}, reach?.budgets[station]];
    expect(Math.abs(regular.peakDbmPerMhz + 1)).toBeLessThan(0.6);
    expect(own.peakDbmPerMhz).toBeLessThan(-0.5);
    expect(own.leakageDb[4] - regular.leakageDb[4]).toBeGreaterThan(10);
    expect(budget.own.rangeM / budget.regular.rangeM).toBeCloseTo(
      10 ** ((budget.own.powerDbm - budget.regular.powerDbm) / 35),
    );
  }
  // Free space loses 48.6 dB in the first metre at 6.425 GHz.
  expect(rangeM(48.6, 3.5)).toBeCloseTo(1, 2);
});

const sharers = (...given: Partial<User>[]) => given.map((one) => user({ type: 'rru', size: 242, ...one }));

test('users of one RU are each followed at their own frequency offset', () => {
  const users = sharers({ offsetHz: 350 }, { offsetHz: -350 });
  const heard = uplinkOf({ bandwidth: 20, snrDb: 30, antennas: 4, payloadOctets: 1000, users });
  expect(heard.map(({ fcsOk, offsetHz }) => [fcsOk, Math.round(offsetHz / 350)])).toEqual([
    [true, 1],
    [true, -1],
  ]);
});

test.each<[Partial<DruConfig>, string]>([
  [{ payloadOctets: 20, users: [user({ size: 106, coding: '2xldpc' })] }, 'Motion #55'],
  [{ payloadOctets: 1500, users: [user({ size: 26, mcs: 0 })] }, 'L-SIG'],
  [{ users: sharers({ coding: 'bcc' }, {}) }, 'Motion #325'],
])('in 20 MHz, uplink %# has its finding', (given, source) => {
  expect(run(config({ bandwidth: 20, ...given })).findings[0].source).toContain(source);
});

test('a Trigger may not give 996 tones in 20 MHz', () => {
  const hex = '24000000ffffffffffff00000000000000000000e0ff1f7fd717feff1f00016018000000e8594eae';
  expect(() => allocationOf(hex, config({}))).toThrow('no room for this 996-tone RU');
});

test('two users on one DRU are an error and no crash, whatever their streams', () => {
  const { findings } = run(
    config({ study: 'uplink', users: [dru(80, 0, 242, 1), { ...dru(80, 0, 242, 1), streams: 2 }] }),
  );
  expect(findings[0].source).toContain('#37');
});

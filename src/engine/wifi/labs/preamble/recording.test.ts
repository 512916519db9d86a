import { expect, test } from 'vitest';
import { configOf } from '../../../../testing/configs';
import { validVector } from '../../../../testing/vectors';
import { indices } from '../../../core/collections';
import { finish } from '../../../core/work';
import {
  accumulate,
  complexBuffer,
  copyOf,
  innerProduct,
  joined,
  partOf,
  rotate,
  type ComplexBuffer,
} from '../../../dsp/complex';
import { addNoise, seededRandom } from '../../../dsp/random';
import { recordingOf } from '../../../files/iq/recording';
import { planPpdu } from '../../ppdu/plan';
import { isCoSr } from '../../ppdu/vector';
import { randomPayload } from '../../tx/frames';
import { transmitAll } from '../../tx/transmit';
import { preambleLab } from './lab';
import type { PreambleConfig } from './params';
import { describeRecording } from './recording';
import { frames, run, transmit, type Simulated } from './run';

const config = (given: object) => configOf<PreambleConfig>(preambleLab, given);
const sent = (given: object) => transmit(config(given)).waveform;
const opened = (chains: ComplexBuffer[], rateHz: number, given = {}) =>
  describeRecording(recordingOf('', chains, rateHz), given);
const noisy = (samples: ComplexBuffer, power: number, seed = 1) => {
  const all = joined([complexBuffer(400), samples, complexBuffer(400)]);
  addNoise(all, power, seededRandom(seed));
  return all;
};
const checksIn = ({ ppdus }: ReturnType<typeof opened>) => ppdus[0].data[0].mpdus.map(({ fcsOk }) => fcsOk);

const THREE_FRAMES = { bandwidth: 20, users: [{ mcs: 7, payloadOctets: 4500 }] };

test.each(indices(Number(process.env.VECTORS ?? 12)))(
  'the config of random PPDU %i builds the same samples',
  (seed) => {
    const vector = validVector(seed, (['su', 'ofdma', 'mu-mimo', 'elr', 'non-ht'] as const)[seed % 5]);
    const plan = planPpdu(isCoSr(vector) ? { ...vector, users: vector.users.slice(0, 1) } : vector);
    const rateMhz = 2 * vector.bandwidth;
    const random = seededRandom(seed);
    const chains = finish(
      transmitAll(plan, { rateMhz, payloads: plan.users.map((user) => randomPayload(plan, user, random)) }),
    );
    const [entry] = opened(chains, 1e6 * rateMhz).ppdus;
    const rest = copyOf(sent({ ...entry.config }).samples);
    expect(rest.re.length).toBe(chains[0].re.length);
    accumulate(rest, chains[0], -1);
    expect(innerProduct(rest, rest)[0] / innerProduct(chains[0], chains[0])[0]).toBeLessThan(1e-8);
  },
);

test.each([
  ['stops', 0],
  ['is hit by a stronger signal', 10],
])('the frames before a PPDU %s are kept', (_, power) => {
  const { samples, rateHz } = sent(THREE_FRAMES);
  const rest = partOf(samples, Math.round(0.55 * samples.re.length), Infinity);
  if (power) addNoise(rest, power, seededRandom(2));
  else rotate(rest, 0, 0, 0);
  const described = opened([noisy(samples, 0.004)], rateHz);
  expect(checksIn(described)[0]).toBe(true);
  expect(described.findings.some(({ severity }) => severity === 'warning')).toBe(true);
});

test('a channel of loud noise does not spoil a good one', () => {
  const { samples, rateHz } = sent(THREE_FRAMES);
  const described = opened([noisy(samples, 0.002), noisy(complexBuffer(samples.re.length), 1, 2)], rateHz);
  expect(checksIn(described)).toEqual([true, true, true]);
});

test('stations that another primary 80 MHz would swap get a warning, until the primary is given', () => {
  const users = [1, 2].map((index) => ({ staId: index, size: '996', index, payloadOctets: 200 }));
  const { samples, rateHz } = sent({
    ppdu: 'tb',
    bandwidth: 160,
    primary: 5,
    withTrigger: true,
    oversampling: 1,
    users,
  });
  const [guessed, told] = [{}, { primary: 5 }].map((given) => opened([samples], rateHz, given));
  expect(guessed.findings.map(({ message }) => message)).toContainEqual(
    expect.stringContaining('change places'),
  );
  expect(told.findings.filter(({ severity }) => severity !== 'info')).toEqual([]);
  expect(told.ppdus[1].data.map(({ staId, ru }) => `${staId} ${ru}`)).toEqual([
    '1 996-tone #1',
    '2 996-tone #2',
  ]);
});

test('the mask is judged in a punctured channel, and a leaking carrier does not move it', () => {
  const marginOf = (given: object) =>
    (run(config({ snrDb: 60, users: [{ mcs: 2 }], ...given })) as Simulated).plot.sentMask.verdict.marginDb ??
    NaN;
  expect(marginOf({ punctured: [1], windowNs: 100 })).toBeGreaterThan(0);
  expect(marginOf({ punctured: [1], windowNs: 100, iqGainDb: 3, iqPhaseDeg: 15 })).toBeLessThan(0);
  expect(Math.abs(marginOf({ leakageDb: -5 }) - marginOf({}))).toBeLessThan(0.5);
});

test('a limit that the transmitter misses is noted, and one that only the noise does is not', () => {
  const notesOf = (given: object) =>
    run(config({ users: [{ mcs: 4, payloadOctets: 4000 }], ...given }))
      .findings.map(({ message }) => message)
      .join();
  expect(notesOf({ snrDb: 60, backOffDb: 2 })).toMatch(/EVM is .* over its limit.*over its mask/);
  expect(notesOf({ snrDb: 15 })).toBe('');
});

test('an export of frames says why there are none', async () => {
  const { samples, rateHz } = sent({});
  const { packets, findings } = await frames(config({}), { file: recordingOf('', [samples], rateHz) });
  expect([...packets]).toEqual([]);
  expect(findings.map(({ message }) => message)).toContainEqual(expect.stringContaining('2 streams'));
});

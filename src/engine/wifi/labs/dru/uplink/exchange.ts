import { onesIn } from '../../../../bits/bits';
import { fadingPaths, overPaths } from '../../../../channel/fading';
import { indices, sum } from '../../../../core/collections';
import { warning, type Finding } from '../../../../core/finding';
import { workStage } from '../../../../core/stage';
import { count, numbered } from '../../../../core/words';
import { within } from '../../../../core/work';
import {
  accumulate,
  complexBuffer,
  copyOf,
  partOf,
  powerOf,
  rotate,
  type ComplexBuffer,
} from '../../../../dsp/complex';
import { amplitudeOfDb, dbOfPower } from '../../../../dsp/decibel';
import { withScratch } from '../../../../dsp/kernel';
import { addNoise, forkOf, seededRandom, type Random } from '../../../../dsp/random';
import { recordingOf } from '../../../../files/iq/recording';
import type { PlannedUser } from '../../../ppdu/loads';
import type { Plan } from '../../../ppdu/plan';
import { receiveData } from '../../../rx/data';
import type { UserReception } from '../../../rx/user';
import { TONE_KHZ } from '../../../spec/band';
import { BASE, motion } from '../../../spec/sources';
import { MAX_PPDU_NS } from '../../../spec/timing';
import { randomPayload } from '../../../tx/frames';
import { transmitFrom } from '../../../tx/transmit';
import { timelineOf } from '../../waveform';
import type { DruConfig } from '../params';
import { describeOrders, ordersFor } from './orders';
import { ASSUMED } from './sources';

const SILENCE_US = 16;
const SYMBOLS_SHOWN = 8;

/** Each station fills its PSDU. */
export const payloadsFor = (plan: Plan, random: Random) =>
  plan.users.map((user) => randomPayload(plan, user, random, Infinity));

/** Every station through its own channel, and the sum at each antenna at an SNR of 0 dB. The PPDU is due at `start`. */
const arriving = workStage(function* (config: DruConfig) {
  const { plan, positions } = ordersFor(config);
  const rateMhz = config.bandwidth;
  const random = seededRandom(config.seed);
  const start = SILENCE_US * rateMhz;
  const length = 2 * start + Math.ceil((plan.ppduNs * rateMhz) / 1000);
  const antennas = indices(config.antennas).map(() => complexBuffer(length));
  const fftSize = (1000 * rateMhz) / TONE_KHZ;
  const payloads = payloadsFor(plan, random);

  for (const [n, { ru, firstStream }] of plan.users.entries()) {
    const { powerDb, delayNs, offsetHz } = config.users[positions[n]];
    const chains = yield* within(
      n / plan.users.length,
      (n + 1) / plan.users.length,
      transmitFrom(plan, plan.transmitters[n], { rateMhz, payloads }),
    );
    // The noise has a power of 1, spread over all the tones.
    const gain = amplitudeOfDb(powerDb) * Math.sqrt(ru.tones.length / fftSize / chains.length);
    const arrival = start + Math.round((delayNs * rateMhz) / 1000);
    for (const [chain, samples] of chains.entries()) {
      rotate(samples, 2 * Math.PI * random(), (2 * Math.PI * offsetHz) / (1e6 * rateMhz), gain);
      for (const [antenna, sum] of antennas.entries()) {
        // Without multipath, the phases of a DFT keep the streams apart.
        const phaseDeg = (360 * antenna * (firstStream + chain)) / antennas.length;
        const paths = fadingPaths(config.delaySpreadNs, random).map((path) => ({
          ...path,
          phaseDeg: path.phaseDeg + phaseDeg,
        }));
        withScratch(() => accumulate(sum, overPaths(samples, paths, 1000 / rateMhz, arrival, length)));
        yield (n + 1) / plan.users.length;
      }
    }
  }
  return { antennas, start, rateMhz, payloads, random };
});

/** The same at the config's SNR, and with noise. */
export function* atAccessPoint(config: DruConfig) {
  const { antennas: clean, random, ...sent } = yield* arriving({ ...config, snrDb: 0, station: 1 });
  const [antennas, noise]: [ComplexBuffer[], Random] = [[], forkOf(random)];
  for (const one of clean) {
    const samples = rotate(copyOf(one), 0, 0, amplitudeOfDb(config.snrDb));
    addNoise(samples, 1, noise);
    antennas.push(samples);
    yield 1;
  }
  return { antennas, ...sent };
}

function pictureOfUser({ firstStream, user }: PlannedUser, reception?: UserReception) {
  if (!reception) return { dataTones: [], channelDb: [], points: [] };
  const { channel, noise, tones } = reception.ru;
  const channelDb = indices(user.streams).map((stream) => {
    const powers = channel.map((row) => powerOf(row[firstStream + stream]));
    return powers[0].map((_, k) => dbOfPower(sum(powers.map((power) => power[k])) / channel.length / noise));
  });
  const points = reception.errors.points.map((all) =>
    copyOf(partOf(all, 0, SYMBOLS_SHOWN * tones.dataTones.length)),
  );
  return { dataTones: tones.dataTones, channelDb, points };
}

/** From the Trigger, through every station and its channel, to the payloads at the access point. */
export const exchange = workStage(function* (config: DruConfig) {
  const orders = ordersFor(config);
  const { trigger, positions, plan } = orders;
  const { antennas, start, rateMhz, payloads } = yield* within(0, 0.5, atAccessPoint(config));
  const recording = recordingOf('The access point', antennas, 1e6 * rateMhz);
  const arrival = { startSample: start, frequencyHz: 0, stretch: 0 };
  const { users: heard } = yield* within(0.5, 1, receiveData(recording, arrival, plan, false));

  const users = heard.map(({ user, reception }, n) => ({
    position: positions[n],
    aid: user.staId,
    psduOctets: payloads[n].psdu.length,
    fcsOk: reception?.isWhole ?? false,
    evmDb: reception ? dbOfPower(reception.errors.total) : null,
    offsetHz: reception?.frequencyHz ?? null,
    truth: {
      bitErrors: reception
        ? payloads[n].psdu.reduce((wrong, octet, at) => wrong + onesIn(octet ^ reception.psdu[at]), 0)
        : null,
    },
  }));

  const findings: Finding[] = [];
  const numbersOf = (some: { position: number }[]) =>
    numbered(
      'user',
      some.slice(0, 8).map(({ position }) => position + 1),
    ) + (some.length > 8 ? ', among others' : '');
  const lost = users.filter(({ fcsOk }) => !fcsOk);
  const left = indices(config.users.length).flatMap((position) =>
    positions.includes(position) ? [] : [{ position }],
  );
  const { streams } = plan;
  if (left.length)
    findings.push(warning('users', `The Trigger cannot name ${numbersOf(left)}.`, motion(186)));
  const shortened = users.filter(
    ({ position }, n) => config.users[position].coding === '2xldpc' && plan.users[n].user.coding !== '2xldpc',
  );
  if (shortened.length)
    findings.push(
      warning(
        'payloadOctets',
        `The PPDU is too short for 2xLDPC, so the Trigger asks ${numbersOf(shortened)} for LDPC.`,
        motion(55),
      ),
    );
  const cut = users.filter(({ psduOctets }) => psduOctets < config.payloadOctets);
  if (cut.length)
    findings.push(
      warning(
        'payloadOctets',
        `L-SIG can cover ${MAX_PPDU_NS / 1000} µs, which does not hold the payload of ${numbersOf(cut)}. Only a part is sent.`,
        BASE.at('L-SIG'),
      ),
    );
  if (streams > config.antennas) {
    const message = `${count(config.antennas, 'antenna')} cannot tell ${streams} streams apart.`;
    findings.push(
      warning('antennas', message, ASSUMED.accessPoint, {
        label: `Use ${streams}`,
        patch: { antennas: streams },
      }),
    );
  }
  if (lost.length)
    findings.push(warning('snrDb', `The FCS is wrong for ${numbersOf(lost)}.`, ASSUMED.accessPoint));

  const first = { re: antennas[0].re.subarray(start), im: antennas[0].im.subarray(start) };
  return {
    result: { ...describeOrders(orders), users },
    plot: {
      trigger,
      timeline: timelineOf(plan.fields, first, 1e6 * rateMhz),
      users: plan.users.map((user, n) => pictureOfUser(user, heard[n].reception)),
    },
    findings,
  };
});

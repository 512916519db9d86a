import { fadingPaths, overPaths } from '../../../../channel/fading';
import { indices } from '../../../../core/collections';
import { warning, type Finding } from '../../../../core/finding';
import { count, numbered } from '../../../../core/words';
import { accumulate, complexBuffer, rotate } from '../../../../dsp/complex';
import { amplitudeOfDb, powerOfDb } from '../../../../dsp/decibel';
import { addNoise, seededRandom } from '../../../../dsp/random';
import { TONE_KHZ } from '../../../spec/band';
import type { DruConfig } from '../params';
import { durationOf, placeFields } from '../../../spec/fields';
import { timelineOf } from '../../waveform';
import { BASE, motion } from '../../../spec/sources';
import { MAX_PPDU_NS } from '../../../spec/timing';
import { receiveUplink } from './access-point';
import { FCS_OCTETS, primarySubblock, triggerFor } from './allocation';
import { readTrigger } from './assignment';
import { ASSUMED } from './sources';
import { buildTbPpdu } from './station';

const SILENCE_US = 16;

/** The Trigger, as every station decodes it. */
export function ordersFor(config: DruConfig) {
  const { trigger, positions } = triggerFor(config);
  return { trigger, positions, orders: readTrigger(trigger.bits, primarySubblock(config)) };
}

/** From the Trigger, through every station and its channel, to the payloads at the access point. */
export function exchange(config: DruConfig) {
  const { trigger, positions, orders } = ordersFor(config);
  const rateMhz = config.bandwidth;
  const random = seededRandom(config.seed);
  const start = SILENCE_US * rateMhz;
  const length = 2 * start + Math.ceil((durationOf(orders.fields) * rateMhz) / 1000);
  const antennas = indices(config.antennas).map(() => complexBuffer(length));
  const fftSize = (1000 * rateMhz) / TONE_KHZ;

  const sent = orders.assignments.map((assignment, n) => {
    const { powerDb, delayNs, offsetHz } = config.users[positions[n]];
    const { psdu, chains } = buildTbPpdu(orders, assignment, rateMhz, random);
    // The noise has a power of 1, spread over all the tones.
    const gain =
      amplitudeOfDb(powerDb) *
      Math.sqrt((powerOfDb(config.snrDb) * assignment.tones.length) / fftSize / chains.length);
    const arrival = start + Math.round((delayNs * rateMhz) / 1000);
    chains.forEach((samples, chain) => {
      rotate(samples, 2 * Math.PI * random(), (2 * Math.PI * offsetHz) / (1e6 * rateMhz), gain);
      antennas.forEach((sum, antenna) => {
        // Without multipath, the phases of a DFT keep the streams apart.
        const phaseDeg = (360 * antenna * (assignment.firstStream + chain)) / antennas.length;
        const paths = fadingPaths(config.delaySpreadNs, random).map((path) => ({
          ...path,
          phaseDeg: path.phaseDeg + phaseDeg,
        }));
        accumulate(sum, overPaths(samples, paths, 1000 / rateMhz, arrival, length));
      });
    });
    return psdu;
  });
  for (const samples of antennas) addNoise(samples, 1, random);

  const received = receiveUplink(orders, antennas, start, rateMhz);
  const heard = orders.assignments.map(({ user }) => received.filter(({ aid }) => aid === user.aid)[0]);
  const users = heard.map(({ aid, psdu, fcsOk, evmDb, offsetHz }, n) => ({
    position: positions[n],
    aid,
    psduOctets: psdu.length / 8,
    fcsOk,
    evmDb,
    offsetHz,
    truth: { bitErrors: sent[n].filter((bit, at) => bit !== psdu[at]).length },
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
  const streams = Math.max(
    0,
    ...orders.assignments.map(({ firstStream, user }) => firstStream + user.streams),
  );
  if (left.length)
    findings.push(warning('users', `The Trigger cannot name ${numbersOf(left)}.`, motion(186)));
  const shortened = users.filter(
    ({ position }, n) =>
      config.users[position].coding === '2xldpc' && orders.assignments[n].user.coding !== '2xldpc',
  );
  if (shortened.length)
    findings.push(
      warning(
        'payloadOctets',
        `The PPDU is too short for 2xLDPC, so the Trigger asks ${numbersOf(shortened)} for LDPC.`,
        motion(55),
      ),
    );
  const cut = users.filter(({ psduOctets }) => psduOctets < config.payloadOctets + FCS_OCTETS);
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
    result: {
      trigger: trigger.hex,
      ulLength: orders.common.ulLength,
      durationUs: durationOf(orders.fields) / 1000,
      dataSymbols: orders.symbols,
      fields: placeFields(orders.fields),
      users,
    },
    plot: {
      trigger,
      timeline: timelineOf(orders.fields, first, 1e6 * rateMhz),
      users: heard.map(({ dataTones, channelDb, points }) => ({ dataTones, channelDb, points })),
    },
    findings,
  };
}

import { radians } from '../../channel/multipath';
import { indices, steps, sum } from '../../core/collections';
import { compress } from '../../dsp/amplifier';
import {
  accumulate,
  complexBuffer,
  copyOf,
  energyOf,
  innerProduct,
  joined,
  rotate,
  type ComplexBuffer,
} from '../../dsp/complex';
import { dbOfPower, powerOfDb } from '../../dsp/decibel';
import { fftInto, inverseFft, inverseFftInPlace } from '../../dsp/fft';
import { withScratch } from '../../dsp/kernel';
import { minimize, total } from '../../dsp/statistics';
import type { PlannedUser } from '../ppdu/loads';
import { phaseNoiseShare } from '../ppdu/oscillator';
import type { Plan, Transmitter } from '../ppdu/plan';
import { gridOf } from '../ppdu/tones';
import { DUPLICATE_MCS } from '../spec/mcs';
import { channelRotation, LEGACY_FFT } from '../spec/ofdm/legacy';
import type { RuReception } from './equalize';
import { picked } from './estimate';
import type { UserReception } from './user';

// A transmitter's faults, from how its first chain's points differ from what they should be. Null is what noise hides.

/** In standard errors. */
const SURE = 5;
/** The standard error at which an image is still reported: 0.17 dB, or 1.1°. */
const IMAGE_SPREAD = 0.01;
/** In radians. Less than this is rounding. */
const LEAST_PHASE_NOISE = 2e-4;
const BACK_OFF_RANGE_DB = [-3, 20];
const TONES_FOR_BACK_OFF = 8192;
const SIDEBANDS = 24;
/** With less, as on a DRU, the figure would rest more on the model of the oscillator than on the samples. */
const LEAST_SEEN_SHARE = 0.6;

/** One symbol of the whole chain, by FFT bin. */
interface Pair {
  received: ComplexBuffer;
  sent: ComplexBuffer;
}

function difference(a: ComplexBuffer, b: ComplexBuffer): ComplexBuffer {
  const rest = copyOf(a);
  accumulate(rest, b, -1);
  return rest;
}

/** Twice as many bins as the band needs, so that an amplifier's products do not fold back. Pilots are taken as sent. */
function pairsOf(plan: Plan, users: [PlannedUser, UserReception][]): Pair[] {
  const { bandwidth, ppdu } = plan.vector;
  const { fftNs, leadSymbols } = gridOf(plan);
  const size = (2 * bandwidth * fftNs) / 1000;
  const turnOf = (tone: number) =>
    ppdu === 'non-ht' ? channelRotation(bandwidth, Math.floor(tone / LEGACY_FFT + bandwidth / 40)) : 0;
  return indices(Math.min(...users.map(([, { errors }]) => errors.probe.length))).map((n) => {
    const pair = { received: complexBuffer(size), sent: complexBuffer(size) };
    for (const [{ ruStreams }, { ru, errors }] of users) {
      const { dataTones, pilots, pilotsAt } = ru.tones;
      const known = complexBuffer(pilots.length);
      known.re.set(pilotsAt(leadSymbols + n));
      const gain = ruStreams ** -0.5;
      for (const side of ['received', 'sent'] as const) {
        for (const [tones, { re, im }] of [
          [dataTones, errors.probe[n][side]],
          [pilots, known],
        ] as const) {
          for (let k = 0; k < tones.length; k++) {
            const turn = turnOf(tones[k]);
            const c = turn ? gain * Math.cos(turn) : gain;
            const s = turn && gain * Math.sin(turn);
            pair[side].re[tones[k] & (size - 1)] = re[k] * c - im[k] * s;
            pair[side].im[tones[k] & (size - 1)] = re[k] * s + im[k] * c;
          }
        }
      }
    }
    return pair;
  });
}

/** An imbalance puts a share of each tone's conjugate on its mirror image. `bins` are those of the data tones. */
function imageOf(pairs: Pair[], bins: number[]): [re: number, im: number] | undefined {
  let [re, im, mirrored, errors] = [0, 0, 0, 0];
  for (const { received, sent } of pairs) {
    for (const bin of bins) {
      const twin = -bin & (sent.re.length - 1);
      const errorRe = received.re[bin] - sent.re[bin];
      const errorIm = received.im[bin] - sent.im[bin];
      re += errorRe * sent.re[twin] - errorIm * sent.im[twin];
      im += errorRe * sent.im[twin] + errorIm * sent.re[twin];
      mirrored += sent.re[twin] ** 2 + sent.im[twin] ** 2;
      errors += errorRe ** 2 + errorIm ** 2;
    }
  }
  const isSure = errors / (bins.length * pairs.length) / (2 * mirrored) < IMAGE_SPREAD ** 2;
  return isSure ? [re / mirrored, im / mirrored] : undefined;
}

function withoutImage({ received, sent }: Pair, bins: number[], [a, b]: [number, number]): Pair {
  const rest = copyOf(received);
  for (const bin of bins) {
    const twin = -bin & (sent.re.length - 1);
    rest.re[bin] -= a * sent.re[twin] + b * sent.im[twin];
    rest.im[bin] -= b * sent.re[twin] - a * sent.im[twin];
  }
  return { received: rest, sent };
}

function imbalanceOf([a, b]: [number, number]) {
  // I over Q is (1 + image) / (1 - image).
  return {
    iqGainDb: dbOfPower(((1 + a) ** 2 + b ** 2) / ((1 - a) ** 2 + b ** 2)),
    iqPhaseDeg: (180 / Math.PI) * (Math.atan2(b, 1 + a) + Math.atan2(b, 1 - a)),
  };
}

/** What an amplifier makes of each symbol, by bin. */
function amplifierOf(pairs: Pair[]): (backOffDb: number) => ComplexBuffer[] {
  const periods = pairs.map(({ sent }) => inverseFft(sent));
  const power = sum(periods.map(energyOf)) / periods.length / periods[0].re.length;
  return (backOffDb) =>
    periods.map((period) => {
      const samples = copyOf(period);
      compress(samples, power * powerOfDb(backOffDb));
      return fftInto(samples, samples);
    });
}

/** The back-off at which the amplifier's model explains the errors best, if it explains them at all. */
function backOffOf(all: Pair[], bins: number[]): number | null {
  const pairs = all.slice(0, Math.max(4, Math.ceil(TONES_FOR_BACK_OFF / bins.length)));
  const onData = (spectra: ComplexBuffer[]) => joined(spectra.map((spectrum) => picked(spectrum, bins)));
  const [received, sent] = [
    onData(pairs.map((pair) => pair.received)),
    onData(pairs.map((pair) => pair.sent)),
  ];
  const amplified = amplifierOf(pairs);
  const without = (values: ComplexBuffer, model: ComplexBuffer) => {
    const [re, im] = innerProduct(values, model);
    return difference(
      values,
      rotate(copyOf(model), Math.atan2(im, re), 0, Math.hypot(re, im) / energyOf(model)),
    );
  };
  const [errors, bend] = [without(received, sent), without(onData(amplified(6)), sent)];
  const linear = energyOf(errors);
  if (!(innerProduct(errors, bend)[0] > SURE * Math.sqrt((linear * energyOf(bend)) / (2 * sent.re.length))))
    return null;
  const restAt = (backOffDb: number) =>
    withScratch(() => energyOf(without(received, onData(amplified(backOffDb)))));
  const best = minimize(restAt, BACK_OFF_RANGE_DB[0], BACK_OFF_RANGE_DB[1], 0.03);
  return linear - restAt(best) > (SURE ** 2 * linear) / sent.re.length ? best : null;
}

/** How much of the phase noise shows on the data tones: both sidebands of a sent tone must fall on one. */
function seenShare({ sent }: Pair, bins: number[], fftNs: number): number {
  const size = sent.re.length;
  const isSent = (bin: number) => Number(sent.re[bin & (size - 1)] !== 0 || sent.im[bin & (size - 1)] !== 0);
  const tones = sum(indices(size).map(isSent));
  const reaching = (offset: number) => sum(bins.map((bin) => isSent(bin - offset))) / tones;
  const reach = Math.min(SIDEBANDS, size / 4);
  const near = sum(
    steps(-reach, 1, reach).map(
      (offset) => phaseNoiseShare(offset, fftNs) * reaching(offset) * reaching(-offset),
    ),
  );
  const far = 1 - sum(steps(-reach, 1, reach).map((offset) => phaseNoiseShare(offset, fftNs)));
  return near + far * reaching(reach) * reaching(-reach);
}

/** Phase noise is the error across the samples' own direction that is not there along it too. */
function phaseNoiseOf(
  pairs: Pair[],
  wander: number[],
  bins: number[],
  backOffDb: number | null,
  fftNs: number,
): number | null {
  const models = backOffDb === null ? pairs.map(({ sent }) => sent) : amplifierOf(pairs)(backOffDb);
  const gain = Math.sqrt(sum(pairs.map(({ sent }) => energyOf(sent))) / sum(models.map(energyOf)));
  let [along, across, scaled, turned, weight] = [0, 0, 0, 0, 0];
  pairs.forEach(({ received, sent }, n) => {
    const rest = complexBuffer(sent.re.length);
    const [c, s] = [Math.cos(wander[n] - wander[0]), Math.sin(wander[n] - wander[0])];
    for (const bin of bins) {
      rest.re[bin] = received.re[bin] * c - received.im[bin] * s - gain * models[n].re[bin];
      rest.im[bin] = received.re[bin] * s + received.im[bin] * c - gain * models[n].im[bin];
    }
    const [error, { re, im }] = [inverseFftInPlace(rest), inverseFft(sent)];
    for (let k = 0; k < re.length; k++) {
      const power = re[k] * re[k] + im[k] * im[k];
      const sideways = error.im[k] * re[k] - error.re[k] * im[k];
      const outwards = error.re[k] * re[k] + error.im[k] * im[k];
      along += outwards ** 2;
      scaled += outwards * power;
      across += sideways ** 2;
      turned += sideways * power;
      weight += power ** 2;
    }
  });
  // A steady error of gain or phase is no noise.
  const variance = (across - along) / weight - (turned ** 2 - scaled ** 2) / weight ** 2;
  const spread = (along / weight) * Math.sqrt(12 / (bins.length * pairs.length));
  if (!(variance > Math.max(SURE * spread, LEAST_PHASE_NOISE ** 2))) return null;
  const seen = seenShare(pairs[0], bins, fftNs);
  return seen < LEAST_SEEN_SHARE ? null : (180 / Math.PI) * Math.sqrt(variance / seen);
}

const UNKNOWN = { iqGainDb: null, iqPhaseDeg: null, backOffDb: null, phaseNoiseDeg: null };

/** It needs the true points of every RU on the radio's first chain. */
export function faultsOf(plan: Plan, radio: Transmitter, receptions: Map<PlannedUser, UserReception>) {
  const onChain = radio.users.filter(({ firstStream }) => firstStream === radio.streams[0]);
  const users = onChain.flatMap((user): [PlannedUser, UserReception][] => {
    const reception = receptions.get(user);
    return reception?.isExact && reception.errors.probe.length ? [[user, reception]] : [];
  });
  if (!users.length || users.length < onChain.length) return UNKNOWN;
  const whole = pairsOf(plan, users);
  const bins = users.flatMap(([, { ru }]) =>
    ru.tones.dataTones.map((tone) => tone & (whole[0].sent.re.length - 1)),
  );
  const image = imageOf(whole, bins);
  const pairs = image ? whole.map((pair) => withoutImage(pair, bins, image)) : whole;
  const backOffDb = backOffOf(pairs, bins);
  const wander = users[0][1].ru.wander.slice(gridOf(plan).leadSymbols);
  const phaseNoiseDeg = phaseNoiseOf(pairs, wander, bins, backOffDb, gridOf(plan).fftNs);
  // On the four copies of MCS 14, what the LTF's image leaves in the channel estimate looks like phase noise.
  const mayBeImage =
    users[0][0].load.mcs.index === DUPLICATE_MCS &&
    2 * Math.hypot(...(image ?? [])) > radians(phaseNoiseDeg ?? 0);
  return {
    ...UNKNOWN,
    ...(image && imbalanceOf(image)),
    backOffDb,
    phaseNoiseDeg: mayBeImage ? null : phaseNoiseDeg,
  };
}

/** The carrier on the PPDU's centre tone, against the power of all RUs at the first antenna. */
export function leakageDbOf({ centre, noise }: RuReception, all: RuReception[]): number | null {
  const { length } = centre.re;
  const carrier = (total(centre.re) ** 2 + total(centre.im) ** 2) / length ** 2;
  const scatter = length > 2 ? energyOf(centre) / length - carrier : noise;
  const power = sum(
    all.map(
      ({ channel: [streams], tones }) =>
        (sum(streams.map(energyOf)) * tones.tones.length) / tones.dataTones.length,
    ),
  );
  return carrier * length > SURE ** 2 * Math.max(scatter, noise / 4) ? dbOfPower(carrier / power) : null;
}

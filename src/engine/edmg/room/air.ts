import { radians, tabulated, type Path } from '../../channel/multipath';
import { indices, mod } from '../../core/collections';
import { complexBuffer, partOf, rotate, type ComplexBuffer } from '../../dsp/complex';
import { addConvolved } from '../../dsp/correlate';
import { amplitudeOfDb } from '../../dsp/decibel';
import { addPooledNoise, type Random } from '../../dsp/random';
import { TRN_SUBFIELD } from '../blocks';
import { golayCode } from '../golay';
import { blockSender } from '../golay-filter';
import type { EdmgConfig } from '../ppdu/params';
import { timingOf } from '../ppdu/timing';
import type { Listen } from '../receiver/burst';
import { SYNC_BLOCKS } from '../sync';
import { subfieldTc, trnBeams, type Beam } from '../trn';
import { centreMhzOf, TC_NS } from '../units';
import { arrayGain, sineOf } from './array';

const ROLL_OFF = 0.25;
const HALF_PULSE = 6;

/** A raised cosine, in chips: both filters together. */
export const PULSE = tabulated({
  durationNs: 2 * HALF_PULSE,
  at(t) {
    const sinc = (x: number) => (x ? Math.sin(Math.PI * x) / (Math.PI * x) : 1);
    return (sinc(t) * Math.PI * (sinc(ROLL_OFF * t + 0.5) + sinc(ROLL_OFF * t - 0.5))) / 4;
  },
});

/** The way from the initiator to one responder. Only the simulation knows it. */
export interface Air {
  /** For a PPDU of the burst. Gains are over the noise, and angles are those of departure. */
  pathsAt(ppdu: number): Path[];
  elements: number;
  /** Where a beam points, or undefined for one element. */
  steer(beam: Beam): number | undefined;
  /** How much faster the initiator's oscillator runs than the responder's. */
  fastBy: number;
  /** When the first PPDU leaves, on the responder's clock. */
  startNs: number;
  /** Without it there is no noise. */
  random?: Random;
}

/** Returns the taps that a beam gives, from sample `first` on. The paths are `shiftNs` later than their delays say. */
function responses(air: Air, paths: Path[], shiftNs: number, chipNs: number) {
  const delays = paths.map(({ delayNs }) => (delayNs + shiftNs) / chipNs);
  const first = paths.length ? Math.floor(Math.min(...delays)) - HALF_PULSE : 0;
  const length = Math.max(1, ...delays.map((delay) => Math.floor(delay) + HALF_PULSE + 1 - first));
  const pulses = paths.map(({ gainDb, phaseDeg, angleDeg }, n) => {
    const from = Math.floor(delays[n]) - HALF_PULSE + 1;
    const [gain, phase] = [amplitudeOfDb(gainDb), radians(phaseDeg)];
    const shape: number[] = [];
    for (let k = 0; k < 2 * HALF_PULSE; k++) shape.push(gain * PULSE.at(from + k - delays[n]));
    return { at: from - first, shape, x: Math.cos(phase), y: Math.sin(phase), sine: sineOf(angleDeg) };
  });
  const tapsOf = (beam: Beam) => {
    const steered = air.steer(beam);
    const taps = complexBuffer(length);
    for (const { at, shape, x, y, sine } of pulses) {
      const gain = steered === undefined ? 1 : arrayGain(air.elements, steered, sine);
      for (let k = 0; k < shape.length; k++) {
        taps.re[at + k] += gain * shape[k] * x;
        taps.im[at + k] += gain * shape[k] * y;
      }
    }
    return taps;
  };
  return { first, length, tapsOf };
}

/** The frequency offset, in radians a nanosecond. */
const offsetOf = ({ fastBy }: Air, carrierMhz: number) => (2 * Math.PI * fastBy * carrierMhz) / 1000;

export interface Stretch {
  startTc: number;
  beam: Beam;
}

/** Where each beam of a PPDU begins. */
export function stretchesOf(config: EdmgConfig): Stretch[] {
  const { syncStartTc, syncTc } = timingOf(config);
  const syncAt = (n: number) => syncStartTc + n * SYNC_BLOCKS * config.sequenceLength;
  return [
    { startTc: 0, beam: {} },
    ...indices(config.stations).map((n) => ({ startTc: syncAt(n), beam: { station: n + 1 } })),
    { startTc: syncAt(config.stations), beam: {} },
    ...trnBeams(config).map((beam, n) => ({ startTc: syncStartTc + syncTc + n * subfieldTc(config), beam })),
  ];
}

/** The first `length` samples at the responder, of the burst's first PPDU, without the noise. The clocks drift from stretch to stretch. */
export function capture(
  air: Air,
  sent: { samples: ComplexBuffer; stretches: Stretch[]; channel: number; bonding: number },
  length: number,
): ComplexBuffer {
  const { samples, stretches, channel, bonding } = sent;
  const chipNs = TC_NS / bonding;
  const paths = air.pathsAt(0);
  const received = complexBuffer(length);
  stretches.forEach(({ startTc, beam }, n) => {
    const [start, end] = [startTc * bonding, (stretches[n + 1]?.startTc ?? Infinity) * bonding];
    if (start >= length) return;
    const { first, tapsOf } = responses(air, paths, air.startNs - air.fastBy * start * chipNs, chipNs);
    addConvolved(received, partOf(samples, start, end), tapsOf(beam), start + first);
  });
  rotate(received, 0, offsetOf(air, centreMhzOf(channel, bonding)) * chipNs);
  return received;
}

/**
 * The TRN fields of a burst. These are the samples that `capture` would give, but only those that are asked for, and made by the
 * Golay recursion. The responder has trimmed its clock by then, so it does not drift inside one field.
 */
export function listenerOn(air: Air, config: EdmgConfig, intervalNs: number): Listen {
  const { bonding, sequenceLength } = config;
  const chipNs = TC_NS / bonding;
  const send = blockSender(golayCode(sequenceLength * bonding, 1), TRN_SUBFIELD);
  const subfieldChips = subfieldTc(config) * bonding;
  const { syncStartTc, syncTc } = timingOf(config);
  const beams = trnBeams(config);
  const offset = offsetOf(air, centreMhzOf(config.channel, bonding));
  return (ppdu, start, turn) => {
    const trnNs = air.startNs + (ppdu * intervalNs + (syncStartTc + syncTc) * TC_NS) / (1 + air.fastBy);
    const { first, length, tapsOf } = responses(air, air.pathsAt(ppdu), trnNs - start * chipNs, chipNs);
    const residual = offset * chipNs - turn;
    return (into, from) => {
      into.re.fill(0);
      into.im.fill(0);
      const shift = first - from;
      const last = Math.min(beams.length - 1, (into.re.length - 1 - shift) / subfieldChips);
      for (let n = Math.max(0, Math.floor((1 - length - shift) / subfieldChips)); n <= last; n++) {
        // Turning the taps back and the sum forward is the same as turning the chips.
        send(into, rotate(tapsOf(beams[n]), 0, -Math.PI / 2), shift + n * subfieldChips);
      }
      rotate(into, residual * (start + from) - (Math.PI / 2) * mod(shift, 4), Math.PI / 2 + residual);
      if (air.random) addPooledNoise(into, air.random);
      return into;
    };
  };
}

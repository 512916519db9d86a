import { pulseResponse, type Path, type PulseShape } from '../../channel/multipath';
import { indices } from '../../core/collections';
import { rotate, type ComplexBuffer } from '../../dsp/complex';
import { powerOfDb } from '../../dsp/decibel';
import { addNoise, type Random } from '../../dsp/random';
import { TAP_NS } from '../units';
import { PULSE_LSB } from './estimate';

/** Of a length-91 code. */
const PULSES_PER_SYMBOL = 81;

export interface Sounding {
  pulse: PulseShape;
  ssr: number;
  snrDb: number;
  antennas: number;
  /** Only the first taps of the symbol are made. */
  taps: number;
}

/** The peak of a 0 dB path in a CIR. */
export const zeroDbLsb = (ssr: number, pulses = PULSES_PER_SYMBOL) => PULSE_LSB * pulses * ssr;

/**
 * What `estimateCir` makes of the samples, without making them. The code's autocorrelation is perfect, so the
 * estimate is the pulse response plus white noise. A test holds this to the correlation of samples.
 */
export function synthesizeCirs(
  { pulse, ssr, snrDb, antennas, taps }: Sounding,
  paths: readonly Path[],
  random: Random,
): ComplexBuffer[] {
  const inReach = paths.filter(({ delayNs }) => delayNs < taps * TAP_NS - pulse.durationNs / 2);
  const noisePower = (PULSES_PER_SYMBOL * (ssr + 1) * PULSE_LSB ** 2) / powerOfDb(snrDb);
  return indices(antennas).map((antenna) => {
    const cir = rotate(pulseResponse(inReach, pulse, antenna, TAP_NS, taps), 0, 0, zeroDbLsb(ssr));
    addNoise(cir, noisePower, random);
    return cir;
  });
}

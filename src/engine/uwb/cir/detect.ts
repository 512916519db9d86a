import { powerOf, type ComplexBuffer } from '../../dsp/complex';
import { powerOfDb } from '../../dsp/decibel';
import { indexOfMax, median } from '../../dsp/statistics';

/** One CIR and what a receiver finds in it. */
export interface Chain {
  cir: ComplexBuffer;
  power: Float32Array;
  noisePower: number;
  thresholdPower: number;
  peakTap: number;
  /** Between taps; null if nothing passes the threshold. */
  firstPathTap: number | null;
}

/** A CIR of whole numbers is never quieter than its rounding. */
const ROUNDING_NOISE_POWER = 1 / 6;

function leadingEdge(power: Float32Array, thresholdPower: number): number | null {
  const tap = power.findIndex((value) => value > thresholdPower);
  if (tap <= 0) return tap === 0 ? 0 : null;
  const [below, above] = [Math.sqrt(power[tap - 1]), Math.sqrt(power[tap])];
  return tap - 1 + (Math.sqrt(thresholdPower) - below) / (above - below);
}

export function detect(cir: ComplexBuffer, thresholdDb: number): Chain {
  const power = powerOf(cir);
  // Most taps hold only noise, and the median of exponential power is ln 2 times its mean.
  const noisePower = Math.max(median(power) / Math.LN2, ROUNDING_NOISE_POWER);
  const thresholdPower = noisePower * powerOfDb(thresholdDb);
  const firstPathTap = leadingEdge(power, thresholdPower);
  return { cir, power, noisePower, thresholdPower, peakTap: indexOfMax(power), firstPathTap };
}

import { LIGHT_M_PER_NS } from '../../channel/multipath';
import { indices } from '../../core/collections';
import { powerOfDb } from '../../dsp/decibel';
import { finePeak } from '../../dsp/statistics';

/** A peak is at most this far under the highest, and stands 3 dB over the dips beside it. */
export const PEAK_RANGE_DB = 24;

/** The direct path peaks within one pulse of the earliest detected tap. */
const DIRECT_WITHIN_NS = 6;

export const metresOf = (delayNs: number) => (delayNs * LIGHT_M_PER_NS) / 2;

/** The first strong peak of a CIR that starts at the reference tap, between taps. */
export function directTapOf(power: Float32Array, tapNs: number): number {
  const strong = Math.max(...power.subarray(0, Math.ceil(DIRECT_WITHIN_NS / tapNs))) / 10;
  const tap = power.findIndex((value, n) => value >= strong && !(power[n + 1] > value));
  return tap ? finePeak(power, tap) : 0;
}

/**
 * The least power of a peak. `heard` are the taps that show the noise. Paths can fill half of a short window, so where
 * its quietest quarter is far lower, that gives the noise.
 */
export function floorOf(power: Float32Array, heard: Float32Array): number {
  const sorted = heard.toSorted();
  const overNoise = Math.min(20 * sorted[sorted.length >> 1], 100 * sorted[sorted.length >> 2]) || 0;
  return Math.max(Math.max(...power) / powerOfDb(PEAK_RANGE_DB), overNoise);
}

/** The ranges of the peaks after the direct path. */
export function peaksOf(power: Float32Array, tapNs: number, directTap: number, floor: number): number[] {
  const standsOut = (tap: number, side: number) => {
    let n = tap + side;
    while (power[n] < power[tap] && power[n] > power[tap] / 2) n += side;
    return power[n] <= power[tap] / 2;
  };
  return indices(power.length)
    .filter((tap) => tap > directTap + 1 && power[tap] > floor && standsOut(tap, -1) && standsOut(tap, 1))
    .map((tap) => metresOf((finePeak(power, tap) - directTap) * tapNs));
}

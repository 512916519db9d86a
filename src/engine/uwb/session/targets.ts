import { radians } from '../../channel/multipath';
import { indices, mod, sum } from '../../core/collections';
import { powerOf, type ComplexBuffer } from '../../dsp/complex';
import { powerOfDb } from '../../dsp/decibel';
import { finePeak } from '../../dsp/statistics';
import type { Chain } from '../cir/detect';
import type { CirWindow } from '../cir/window';
import { metresOf, PEAK_RANGE_DB } from '../stitching/peaks';
import { TAP_NS } from '../units';
import type { Target } from './messages';
import type { Terms } from './terms';

/** The range is half of what the path is longer than the direct one. */
export interface Echo {
  rangeM: number;
  angleDeg: number | null;
}

/** Half a pulse, in range. Peaks closer than this are one echo. */
const SAME_ECHO_M = 0.2;

const isPeak = (power: ArrayLike<number>, tap: number) =>
  power[tap] > power[tap - 1] && power[tap] >= power[tap + 1];

function directTapOf({ power, firstPathTap }: Chain): number {
  const peak = indices(power.length).find((tap) => tap >= (firstPathTap ?? 0) && isPeak(power, tap));
  return finePeak(power, peak ?? 0);
}

/** From the turn between neighbouring antennas, which are half a wavelength apart. */
function angleAt(cirs: ComplexBuffer[], antennas: number, tap: number): number | null {
  if (antennas === 1) return null;
  const pairs = indices(cirs.length)
    .filter((n) => n % antennas)
    .map((n) => [cirs[n - 1], cirs[n]]);
  const re = sum(pairs.map(([a, b]) => a.re[tap] * b.re[tap] + a.im[tap] * b.im[tap]));
  const im = sum(pairs.map(([a, b]) => a.im[tap] * b.re[tap] - a.re[tap] * b.im[tap]));
  return Math.asin(Math.atan2(im, re) / Math.PI) / radians(1);
}

/** The strongest peaks after the direct path that the bitmap covers, nearest first. `cirs` are windows, `tapNs` a tap. */
export function findEchoes(
  { antennas, reportedTargets }: Terms,
  { chains: [first], window }: { chains: Chain[]; window: CirWindow },
  cirs: ComplexBuffer[],
  tapNs: number,
): Echo[] {
  const powers = cirs.map(powerOf);
  const power = powers[0].map((_, tap) => sum(powers.map((one) => one[tap])) / powers.length);
  const floor = Math.max(first.thresholdPower, first.power[first.peakTap] / powerOfDb(PEAK_RANGE_DB));
  const startNs = (window.startTap - directTapOf(first)) * TAP_NS;
  // A window that passes the end of the symbol meets the direct path again.
  const periodM = metresOf(first.power.length * TAP_NS);
  const rangeAt = (tap: number) =>
    mod(metresOf(startNs + finePeak(power, tap) * tapNs) + SAME_ECHO_M, periodM) - SAME_ECHO_M;
  return indices(power.length)
    .filter(
      (tap) =>
        isPeak(power, tap) && power[tap] > floor && window.bitmap[Math.round((tap * tapNs) / TAP_NS)] === '1',
    )
    .sort((a, b) => power[b] - power[a])
    .map((tap) => ({
      rangeM: rangeAt(tap),
      angleDeg: angleAt(cirs, antennas, tap),
    }))
    .filter(({ rangeM }) => rangeM > SAME_ECHO_M)
    .slice(0, reportedTargets)
    .sort((a, b) => a.rangeM - b.rangeM);
}

interface Measurement {
  timeS: number;
  echoes: Echo[];
}

/** What the terms ask to be told of each echo. A velocity is the change of its range since the last measurement. */
export function featuresOf(terms: Terms, now: Measurement, before?: Measurement): Target[] {
  return now.echoes.map(({ rangeM, angleDeg }) => {
    const was = before?.echoes.find((echo) => Math.abs(echo.rangeM - rangeM) < SAME_ECHO_M);
    const velocityMps = before && was ? (rangeM - was.rangeM) / (now.timeS - before.timeS) : null;
    return {
      ...(terms.processRange && { rangeM }),
      ...(terms.processVelocity && { velocityMps }),
      ...(terms.processAoa && { angleDeg }),
    };
  });
}

import { sum } from '../core/collections';
import { dbOfPower, powerOfDb } from '../dsp/decibel';
import { withScratch } from '../dsp/kernel';
import type { Breathing } from './breathing';
import { dwellOf } from './echoes/dwell';
import { findEchoes, type Measured } from './echoes/find';
import { medianNoise } from './echoes/search';
import { peaksOf, type DopplerMap, type Peak } from './range-doppler';
import { boundsOf, sineOfLevels, type Sensor } from './sensor';
import { framePower, type Series } from './series';
import { slopeOf, widened } from './steady';

/** Over a longer dwell, a walker keeps to no simple law. */
export const LONGEST_FIT_S = 0.35;
const LEAST_FRAMES = 8;

/** What moving a report by a part of a tap leaves of a path. */
const INTERPOLATION_DB = -44;

/** The usual errors of a bare peak of the map. */
const PEAK_SIGMA = { taps: 0.25, cells: 0.25, sine: 0.04 };

interface Options {
  thresholdDb: number;
  removesClutter: boolean;
  /** Whether the frames are in step, and their echoes have the sensor's pulse. */
  canFit: boolean;
  /** Whether each frame has a gain, phase and delay of its own, and whether it was moved between taps to match the others. */
  isAligned: boolean;
  isInterpolated: boolean;
  /** Of the dwell, from -1/2 to 1/2: the moment that the echoes are wanted for. */
  time: number;
}

/** A peak of the map as it is, carried on to `time`. */
function measuredPeak(
  { tap, dopplerHz, echo, snrDb }: Peak,
  sensor: Sensor,
  durationS: number,
  time: number,
): Measured {
  const rateMps = (-dopplerHz * sensor.wavelengthM) / 2;
  const sine = sineOfLevels(sensor, echo);
  const travelTaps = (rateMps * durationS) / sensor.metresPerTap;
  return {
    tap: tap + time * travelTaps,
    tapSigma: Math.hypot(PEAK_SIGMA.taps, travelTaps / 8),
    rateMps,
    rateSigmaMps: Math.hypot((PEAK_SIGMA.cells * sensor.wavelengthM) / 2 / durationS, durationS / 2),
    sine,
    sineSigma: Math.hypot(PEAK_SIGMA.sine, boundsOf(sensor, powerOfDb(snrDb), sine ?? 0).sineSigma),
    sineAgeS: time * durationS,
    snrDb,
  };
}

/** The echoes that move in a series, whose `map` is known. */
export function measureMotion(
  series: Series,
  map: DopplerMap,
  reportedTaps: number[],
  sensor: Sensor,
  options: Options,
): Measured[] {
  const { frames, intervalS } = series;
  const durationS = frames.length * intervalS;
  if (!options.canFit || !options.removesClutter || durationS > LONGEST_FIT_S || frames.length < LEAST_FRAMES)
    return peaksOf(map).map((peak) => measuredPeak(peak, sensor, durationS, options.time));
  if (!map.loudTaps.length) return [];

  const antennas = frames[0].length;
  const noise = map.noise / medianNoise(antennas, frames.length);
  const spill = options.isInterpolated ? powerOfDb(INTERPOLATION_DB) / antennas : 0;
  const reaches = (tap: number, by: number) =>
    reportedTaps.includes(tap - by) && reportedTaps.includes(tap + by);
  const noisePowers = widened(widened(framePower(map.still))).map((power, tap) =>
    reaches(tap, 0) && (!options.isInterpolated || reaches(tap, 1)) ? noise + spill * power : Infinity,
  );
  const blind = options.isAligned ? [map.still, slopeOf(map.still)] : [];
  const taps = reportedTaps.filter((tap) => map.loudTaps.some((loud) => Math.abs(loud - tap) <= 1));
  const echoes = withScratch(() =>
    findEchoes(dwellOf(series, sensor, noisePowers, blind), taps, options.thresholdDb, options.time),
  );
  // At the edge of what is reported, a slope looks like a peak.
  return echoes.filter(({ tap }) => reaches(Math.round(tap), 1));
}

/** What a breather's echo is off by at any SNR: they are measured at a peak's tap alone, and a chest has depth. */
const BREATHER_SIGMA = { taps: 0.06, rateMps: 0.02, sine: 0.008 };

/** A breather's energy over all else that moves in its tap, which a passing walker can make far less than its SNR. */
export function clearnessDb({ frames }: Series, { tap, levels, snrDb }: Breathing): number {
  const at = Math.round(tap);
  const power = sum(frames.flat().map(({ re, im }) => re[at] ** 2 + im[at] ** 2)) / frames.length;
  const own = sum(levels);
  return power > own
    ? Math.min(snrDb, dbOfPower((frames.length * levels.length * own) / (power - own)))
    : snrDb;
}

/** A breather as the tracker takes one: an echo that stays where it is. */
export function breathingEcho(
  found: { perMin: number; rangeM: number; sine: number | null; snrDb: number },
  sensor: Sensor,
  rangeFloorM: number,
) {
  const bounds = boundsOf(sensor, powerOfDb(found.snrDb) / 2, found.sine ?? 0);
  return {
    ...found,
    rangeSigmaM: Math.hypot(bounds.rangeSigmaM, BREATHER_SIGMA.taps * sensor.metresPerTap, rangeFloorM),
    rateMps: 0,
    rateSigmaMps: BREATHER_SIGMA.rateMps,
    sineSigma: Math.hypot(bounds.sineSigma, BREATHER_SIGMA.sine),
    sineAgeS: 0,
  };
}

import { indices } from '../../core/collections';
import { complexBuffer, type ComplexBuffer } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import { canHoldBreathing, findBreathers } from '../../radar/breathing';
import { breathingEcho, measureMotion } from '../../radar/motion';
import { mapLevelsDb, MOST_DOPPLER_FRAMES, rangeDoppler } from '../../radar/range-doppler';
import { sineOfPowers, type Sensor } from '../../radar/sensor';
import { meanFrame, removeClutter, type Series } from '../../radar/series';
import { risingTap, steady } from '../../radar/steady';
import { writeReport, type Reported } from './report';

/** Errors that no SNR takes away. A path counts from the direct one, which a wall close behind blurs. */
export const FLOOR = { pathTaps: 0.06, rateMps: 0.01, sine: 0.003 };

/** By beam, then tap: the mean power over the burst, of all or of what differs from `still`. */
function delayBeamMap({ frames }: Series, still?: ComplexBuffer[]): Float32Array {
  const taps = frames[0][0].re.length;
  const map = new Float32Array(frames[0].length * taps);
  const none = complexBuffer(taps);
  for (const frame of frames)
    frame.forEach(({ re, im }, beam) => {
      const { re: lessRe, im: lessIm } = still?.[beam] ?? none;
      for (let tap = 0, at = beam * taps; tap < taps; tap++, at++) {
        const x = re[tap] - lessRe[tap];
        const y = im[tap] - lessIm[tap];
        map[at] += x * x + y * y;
      }
    });
  return map.map((power) => dbOfPower(power / frames.length));
}

/**
 * What moves, in the middle of a burst. `series` has a CIR for each swept beam in the place of each antenna.
 * A responder has no clock in common with the initiator, so it measures how much longer than the direct path an echo's is.
 */
export function detect(heard: Series, anchors: ComplexBuffer[], sensor: Sensor, thresholdDb: number) {
  const tapM = 2 * sensor.metresPerTap;
  const taps = indices(heard.frames[0][0].re.length);
  const directTap = risingTap(meanFrame(anchors.map((anchor) => [anchor])), sensor);
  const series = canHoldBreathing(heard) ? steady(heard, taps, true) : heard;
  const first = Math.max(0, series.frames.length - MOST_DOPPLER_FRAMES) / 2;
  const middle = { ...series, frames: series.frames.slice(first, first + MOST_DOPPLER_FRAMES) };
  const options = {
    removesClutter: true,
    canFit: true,
    thresholdDb,
    isAligned: true,
    isInterpolated: false,
    time: 0,
  };
  const map = rangeDoppler(middle, taps, options);

  const breathers = () =>
    findBreathers(removeClutter(series), taps).map(({ perMin, tap, levels, snrDb }): Reported => {
      const found = {
        perMin,
        snrDb,
        rangeM: (tap - directTap) * sensor.metresPerTap,
        sine: sineOfPowers(sensor, levels),
      };
      const { rangeM, rangeSigmaM, rateSigmaMps, sine, sineSigma } = breathingEcho(
        found,
        sensor,
        FLOOR.pathTaps * sensor.metresPerTap,
      );
      return {
        perMin,
        snrDb,
        excessM: 2 * rangeM,
        excessSigmaM: 2 * rangeSigmaM,
        pathRateMps: 0,
        rateSigmaMps: 2 * rateSigmaMps,
        sine: sine ?? 0,
        sineSigma,
      };
    });
  const movers = () =>
    measureMotion(middle, map, taps, sensor, options).map(
      ({ tap, tapSigma, rateMps, rateSigmaMps, sine, sineSigma, snrDb }): Reported => ({
        perMin: 0,
        snrDb,
        excessM: (tap - directTap) * tapM,
        excessSigmaM: Math.hypot(tapSigma, FLOOR.pathTaps) * tapM,
        pathRateMps: 2 * rateMps,
        rateSigmaMps: Math.hypot(2 * rateSigmaMps, FLOOR.rateMps),
        sine: sine ?? 0,
        sineSigma: Math.hypot(sineSigma, FLOOR.sine),
      }),
    );
  return {
    // In a burst of seconds a walker is in no tap for long, and its Doppler shift wraps many times.
    report: writeReport(canHoldBreathing(series) ? breathers() : movers()),
    firstExcessM: -directTap * tapM,
    maxRateMps: sensor.wavelengthM / series.intervalS / 2,
    dopplerDb: mapLevelsDb(map),
    wholeDb: delayBeamMap(series),
    movingDb: delayBeamMap(series, meanFrame(series.frames)),
  };
}

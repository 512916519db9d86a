import { radians } from '../../channel/multipath';
import { clamp, indices } from '../../core/collections';
import { dbOfPower } from '../../dsp/decibel';
import { findBreathers } from '../../radar/breathing';
import { breathingEcho, clearnessDb, measureMotion } from '../../radar/motion';
import { mapLevelsDb, rangeDoppler } from '../../radar/range-doppler';
import {
  directPathTap,
  energyOf,
  framePower,
  meanFrame,
  removeClutter,
  without,
  type Series,
} from '../../radar/series';
import { risingTap, steady } from '../../radar/steady';
import { METRES_PER_TAP, type Feed } from './feed';
import type { RoomConfig } from './lab';
import { sensorOf } from './sensor';

export const DOPPLER_FRAMES = 32;
export const SLOW_FRAMES = 48;
const SLOW_INTERVAL_S = 0.3;

/** Errors that no SNR takes away. Under free clocks a range counts from the direct path, which a wall close behind blurs. */
export const FLOOR = { rangeM: 0.002, freeRangeM: 0.008, rateMps: 0.005, sine: 0.002 };

/** The initiator's settings. The scene is not among them. */
export type Settings = Pick<RoomConfig, 'offset' | 'bitmapMode' | 'align' | 'removeClutter' | 'thresholdDb'>;

/** The decoded reports of `count` frames up to `newest`, `stride` apart, and where their taps lie. */
function collect(feed: Feed, settings: Settings, newest: number, count: number, stride: number) {
  const numbers = indices(count)
    .map((n) => newest - (count - 1 - n) * stride)
    .filter((frame) => frame >= feed.firstFrame);
  const reports = numbers.map(feed.reportAt);
  const raw: Series = { frames: reports.map(feed.read), intervalS: stride * feed.intervalS };
  const reportedTaps = feed.reportedTaps.filter(
    (tap) =>
      settings.bitmapMode !== 2 ||
      raw.frames.every((frame) => frame.some(({ re, im }) => re[tap] || im[tap])),
  );
  const sensor = sensorOf(raw.frames[0].length, feed.carrierMhz);
  const isAligned = settings.align && feed.referenceRangeM === null;
  const series = isAligned ? steady(raw, reportedTaps) : raw;
  const directTap = () => {
    // With an offset the direct path is out of sight; it is then taken to be two taps after the reference.
    if (settings.offset) return 2 - settings.offset;
    return isAligned && feed.hasKnownPulse
      ? risingTap(meanFrame(series.frames), sensor)
      : directPathTap(raw.frames[raw.frames.length - 1]);
  };
  const firstRangeM =
    feed.referenceRangeM === null
      ? feed.directRangeM - directTap() * METRES_PER_TAP
      : feed.referenceRangeM + settings.offset * METRES_PER_TAP;
  const rangeFloorM =
    feed.referenceRangeM !== null ? FLOOR.rangeM : settings.offset ? METRES_PER_TAP : FLOOR.freeRangeM;
  return {
    raw,
    series,
    sensor,
    isAligned,
    reportedTaps,
    firstRangeM,
    rangeFloorM,
    newestReport: reports[reports.length - 1],
  };
}

const angleOf = (sine: number | null) => (sine === null ? null : Math.asin(clamp(sine, -1, 1)) / radians(1));

/** One look: the reports up to `newest`, their range-Doppler map, and the echoes that move in it. */
export function lookAt(feed: Feed, settings: Settings, newest: number) {
  const collected = collect(feed, settings, newest, DOPPLER_FRAMES, 1);
  const { series, sensor, isAligned, reportedTaps, firstRangeM, rangeFloorM } = collected;
  const count = series.frames.length;
  const options = {
    removesClutter: settings.removeClutter,
    thresholdDb: settings.thresholdDb,
    canFit: !!feed.hasKnownPulse && (isAligned || feed.referenceRangeM !== null),
    isAligned,
    isInterpolated: isAligned,
    time: (count - 1) / count / 2,
  };
  const map = rangeDoppler(series, reportedTaps, options);
  const measured = measureMotion(series, map, reportedTaps, sensor, options);
  const echoes = measured.map(({ tap, tapSigma, rateSigmaMps, sineSigma, ...rest }) => ({
    ...rest,
    rangeM: firstRangeM + tap * METRES_PER_TAP,
    rangeSigmaM: Math.hypot(tapSigma * METRES_PER_TAP, rangeFloorM),
    rateSigmaMps: Math.hypot(rateSigmaMps, FLOOR.rateMps),
    sineSigma: Math.hypot(sineSigma, FLOOR.sine),
  }));
  return { ...collected, map, echoes };
}

/** What moves quickly in the newest reports: their map, and the processed target report. */
export function senseMotion(feed: Feed, settings: Settings) {
  const { raw, series, sensor, isAligned, reportedTaps, firstRangeM, newestReport, map, echoes } = lookAt(
    feed,
    settings,
    feed.newestFrame,
  );
  const newest = series.frames[series.frames.length - 1];
  const changeDb = (some: Series) => {
    const change = energyOf(removeClutter(some));
    return change > 0 ? dbOfPower(change / energyOf(some)) : null;
  };
  return {
    echoes,
    detections: echoes.map(({ rangeM, rateMps, sine, snrDb }) => ({
      rangeM,
      velocityMps: rateMps,
      angleDeg: angleOf(sine),
      snrDb,
    })),
    mapDb: mapLevelsDb(map),
    firstRangeM,
    reportedTaps,
    newestReport,
    newest: framePower(newest),
    newestMoving: framePower(without(newest, map.still)),
    maxSpeedMps: sensor.wavelengthM / feed.intervalS / 4,
    alignment: isAligned ? { changeBeforeDb: changeDb(raw), changeAfterDb: changeDb(series) } : null,
  };
}

export const slowStrideOf = (intervalS: number) => Math.max(1, Math.round(SLOW_INTERVAL_S / intervalS));

/** What changes slowly: the waterfall of the last seconds, and the breathing in it. */
export function senseSlowly(feed: Feed, settings: Settings) {
  const stride = slowStrideOf(feed.intervalS);
  const newest = Math.floor(feed.newestFrame / stride) * stride;
  const { series, sensor, reportedTaps, firstRangeM, rangeFloorM } = collect(
    feed,
    settings,
    newest,
    SLOW_FRAMES,
    stride,
  );
  const moving = removeClutter(series);
  const found = findBreathers(moving, reportedTaps);
  const breathers = found.map(({ perMin, tap, angleDeg }) => ({
    perMin,
    rangeM: firstRangeM + tap * METRES_PER_TAP,
    angleDeg,
  }));
  return {
    rows: (settings.removeClutter ? moving : series).frames.map(framePower),
    firstRangeM,
    intervalS: series.intervalS,
    waveforms: found.map(({ waveform }) => waveform),
    breathers,
    echoes: breathers.map(({ perMin, rangeM, angleDeg }, n) => {
      const sine = angleDeg === null ? null : Math.sin(radians(angleDeg));
      return breathingEcho(
        { perMin, rangeM, sine, snrDb: clearnessDb(moving, found[n]) },
        sensor,
        rangeFloorM,
      );
    }),
  };
}

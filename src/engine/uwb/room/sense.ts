import { LIGHT_M_PER_NS } from '../../channel/multipath';
import { indices } from '../../core/collections';
import { partOf } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import { canHoldBreathing, findBreathers } from '../../radar/breathing';
import { BLIND_CELLS, rangeDoppler } from '../../radar/range-doppler';
import {
  align,
  arrivalDeg,
  directPathTap,
  energyOf,
  framePower,
  removeClutter,
  type Series,
} from '../../radar/series';

import { METRES_PER_TAP, type Feed } from './feed';
import type { RoomConfig } from './lab';

const DOPPLER_FRAMES = 32;
const SLOW_FRAMES = 48;
const SLOW_INTERVAL_S = 0.3;

/** The initiator's settings. The scene is not among them. */
export type Settings = Pick<RoomConfig, 'offset' | 'align' | 'removeClutter' | 'thresholdDb'>;

/** The decoded reports of up to `count` frames, `stride` apart, and where their taps lie. */
function collect(feed: Feed, settings: Settings, count: number, stride: number) {
  const newest = Math.floor(feed.newestFrame / stride) * stride;
  const numbers = indices(count)
    .map((n) => newest - (count - 1 - n) * stride)
    .filter((frame) => frame >= feed.firstFrame);
  const reports = numbers.map(feed.reportAt);
  const raw: Series = { frames: reports.map(feed.read), intervalS: stride * feed.intervalS };
  const series = settings.align && feed.referenceRangeM === null ? align(raw) : raw;
  // With free clocks and an offset the direct path is out of sight; it is then taken to be two taps after the reference.
  const foundTap = () =>
    settings.offset ? 2 - settings.offset : directPathTap(raw.frames[raw.frames.length - 1]);
  const firstRangeM =
    feed.referenceRangeM === null
      ? feed.directRangeM - foundTap() * METRES_PER_TAP
      : feed.referenceRangeM + settings.offset * METRES_PER_TAP;
  return {
    raw,
    series,
    firstRangeM,
    newestReport: reports[reports.length - 1],
    rangeAt: (tap: number) => firstRangeM + tap * METRES_PER_TAP,
  };
}

/** What moves quickly: the range-Doppler map of the newest reports, and the processed target report. */
export function senseMotion(feed: Feed, settings: Settings) {
  const { raw, series, firstRangeM, newestReport, rangeAt } = collect(feed, settings, DOPPLER_FRAMES, 1);
  const { reportedTaps } = feed;
  const { mapDb, peaks, moving } = rangeDoppler(series, reportedTaps, {
    removesClutter: settings.removeClutter,
    thresholdDb: settings.thresholdDb,
  });
  const mpsPerHz = (LIGHT_M_PER_NS * 1000) / feed.carrierMhz / 2;
  const durationS = series.frames.length * feed.intervalS;
  const detections = peaks.map(({ tap, dopplerHz, echo, snrDb }) => {
    const velocityMps = -dopplerHz * mpsPerHz;
    // The map shows the middle of its reports; this is the range at the newest.
    return {
      rangeM: rangeAt(tap) + (velocityMps * (durationS - feed.intervalS)) / 2,
      velocityMps,
      angleDeg: arrivalDeg(indices(echo.re.length).map((n) => partOf(echo, n, n + 1))),
      snrDb,
    };
  });
  const changeDb = (some: Series) => {
    const change = energyOf(removeClutter(some));
    return change > 0 ? dbOfPower(change / energyOf(some)) : null;
  };
  return {
    detections,
    mapDb,
    firstRangeM,
    reportedTaps,
    newestReport,
    newest: framePower(series.frames[series.frames.length - 1]),
    newestMoving: framePower(moving.frames[series.frames.length - 1]),
    maxSpeedMps: mpsPerHz / feed.intervalS / 2,
    blindSpeedMps: (BLIND_CELLS * mpsPerHz) / durationS,
    alignment: series === raw ? null : { changeBeforeDb: changeDb(raw), changeAfterDb: changeDb(series) },
  };
}

/** What changes slowly: the waterfall of the last seconds, and the breathing in it. */
export function senseSlowly(feed: Feed, settings: Settings) {
  const { series, firstRangeM, rangeAt } = collect(
    feed,
    settings,
    SLOW_FRAMES,
    Math.max(1, Math.round(SLOW_INTERVAL_S / feed.intervalS)),
  );
  const moving = removeClutter(series);
  const found = findBreathers(moving, feed.reportedTaps).at(0);
  return {
    rows: (settings.removeClutter ? moving : series).frames.map(framePower),
    firstRangeM,
    intervalS: series.intervalS,
    isLongEnough: canHoldBreathing(series),
    waveform: found?.waveform,
    breathing: found ? { perMin: found.perMin, rangeM: rangeAt(found.tap), angleDeg: found.angleDeg } : null,
  };
}

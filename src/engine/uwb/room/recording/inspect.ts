import { clamp } from '../../../core/collections';
import { within } from '../../../core/work';
import { indexOfMax } from '../../../dsp/statistics';
import type { CirLog } from '../../../files/cir/log';
import { profileOf } from '../../profile/profile';
import { CARRIER_MHZ } from '../../units';
import { METRES_PER_TAP } from '../feed';
import type { RoomConfig } from '../lab';
import { linkPlot, linkResult, setupRules } from '../outcome';
import { senseMotion } from '../sense';
import { loggedFeed } from './feed';
import { breathingRules, doubtRules, fileRules, unseenMover, windowRules } from './findings';
import { seriesOf, surveyOf, type Survey } from './survey';
import { compareWindows, patchOf, rowOf, windowJudge, type WindowJudge, type WindowRow } from './windows';

interface Study {
  settings: string;
  survey: Survey;
  judge: WindowJudge;
  windows: WindowRow[];
}

/** Neither the cursor nor the window changes it, so it is kept for as long as its file is. */
const studies = new WeakMap<CirLog, Study>();

function* studyOf(log: CirLog, intervalS: number, mayAlign: boolean) {
  const settings = [intervalS, mayAlign].join();
  const known = studies.get(log);
  if (known?.settings === settings) return known;
  // The windows take as long for any recording as the survey does for about so many frames.
  const split = log.frames.length / (log.frames.length + 3000);
  const survey = yield* within(0, split, surveyOf(log, intervalS, mayAlign));
  const judge = windowJudge(survey);
  const windows = yield* within(split, 1, compareWindows(judge, survey.clock.tapCount));
  const study = { settings, survey, judge, windows };
  studies.set(log, study);
  return study;
}

export function* inspect(config: RoomConfig, log: CirLog) {
  const intervalS = log.intervalS ?? 1 / config.frameRateHz;
  const { survey, judge, windows } = yield* studyOf(log, intervalS, config.align);
  const { timesS, clock, waterfall, rangeAt } = survey;
  const last = log.frames.length - 1;
  const frame = Math.min(config.frame || last, last);
  const timeS = survey.timeline.frameTimesS[frame];
  const now = clamp(Math.round(timeS / (timesS.at(1) ?? Infinity)), 0, timesS.length - 1);

  const profile = profileOf(config);
  const { bitmap, responderTaps, controlFields } = profile;
  const window = { ...patchOf(profile), bitmap, responderTaps, controlFields };
  const feed = loggedFeed(survey, window, frame, log.carrierMhz ?? CARRIER_MHZ);
  const motion = senseMotion(feed, config);
  const breather = config.frame ? survey.breaths[now] : survey.usual;
  const mover = survey.movers.taps[now];
  const ofWindow = [...windowRules(survey, window, feed, breather?.tap ?? mover, windows)];
  const findings = [
    ...log.findings,
    ...setupRules(config, [feed]),
    ...fileRules(log, survey),
    ...breathingRules(survey),
    ...doubtRules(survey),
    ...ofWindow,
    ...(mover !== null && !breather && !ofWindow.length && !motion.detections.length
      ? [unseenMover(survey, feed, mover)]
      : []),
  ];

  const result = {
    frame,
    timeS,
    links: [linkResult(motion, null)],
    positions: [] as never[],
    /** With a `frame` of 0 it is of the whole recording. */
    breathing: breather ? { perMin: breather.perMin, rangeM: rangeAt(breather.tap), angleDeg: null } : null,
    series: seriesOf(survey),
    window: rowOf(judge, window),
    windows,
    log: {
      name: log.name,
      frameCount: log.frames.length,
      rangesFrom: clock.kind === 'free' ? 'direct-path' : clock.kind,
    },
    truth: [] as never[],
  };
  const breath = survey.breaths[now] ?? (config.frame ? undefined : survey.breaths.findLast(Boolean));
  const levelsDb = config.removeClutter ? waterfall.movingDb : waterfall.wholeDb;
  const slowS = survey.slow.intervalS;
  const plot = {
    intervalS,
    frameTimesS: survey.timeline.frameTimesS.slice(),
    metresPerTap: METRES_PER_TAP,
    links: [linkPlot(motion, survey.taps.gain ** 2, { ...profile, antennas: 1, segments: 1 })],
    // The arrays of a plot are handed over, so these are copies.
    whole: {
      columns: waterfall.columns,
      taps: clock.tapCount,
      firstRangeM: clock.referenceRangeM,
      lastMovingTap: waterfall.moving.findLastIndex((power, tap) => power > 2 * survey.movers.floor[tap]),
      levelsDb: levelsDb.slice(),
      topDb: levelsDb[indexOfMax(levelsDb)] - 3,
      sharesClock: clock.kind !== 'free',
    },
    chest: breath && {
      waveform: breath.waveform.slice(),
      firstS: breath.start * slowS + (slowS - intervalS) / 2,
      intervalS: slowS,
    },
  };
  return { result, plot, findings };
}

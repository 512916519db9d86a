import { clamp, steps } from '../../../core/collections';
import { within, type Finished } from '../../../core/work';
import type { CirLog } from '../../../files/cir/log';
import { METRES_PER_TAP } from '../feed';
import { commonTap, followBreathing, medianOf, secondBreather, type Breath } from './breaths';
import { clockOf } from './clock';
import { driftRemover } from './drift';
import { framesOf, slowed } from './frames';
import { findMovers } from './movers';
import { tapsOf } from './taps';
import { timelineOf } from './timeline';
import { waterfallOf } from './waterfall';

/** A short recording has about this many times in its series. A long one has one a second. */
const LEAST_TIMES = 40;

/** Slow frames tell nothing new every second. */
const LEAST_STEP_FRAMES = 4;

function timesOf(frameCount: number, intervalS: number): number[] {
  const durationS = (frameCount - 1) * intervalS;
  const stepS = Math.max(clamp(durationS / LEAST_TIMES, 0, 1), LEAST_STEP_FRAMES * intervalS);
  const count = Math.max(1, Math.round(durationS / stepS));
  return stepS >= 1 && durationS >= LEAST_TIMES
    ? steps(0, Math.round(stepS), durationS)
    : steps(0, 1, durationS ? count : 0).map((n) => (n * durationS) / count);
}

/** The middle rate and tap, at the place where someone breathes for longest. */
function overall(breaths: Breath[]) {
  const place = commonTap(breaths);
  if (place === undefined) return undefined;
  const there = breaths.filter(({ tap }) => Math.abs(tap - place) <= 3);
  return { perMin: medianOf(there.map(({ perMin }) => perMin)), tap: medianOf(there.map(({ tap }) => tap)) };
}

/** All that a recording holds, in all its taps, whatever window is chosen. */
export function* surveyOf(log: CirLog, intervalS: number, mayAlign: boolean) {
  const taps = tapsOf(log);
  const clock = clockOf(log, taps);
  const { cirs, lost } = yield* within(0, 0.4, framesOf(taps, clock, mayAlign && clock.kind === 'free'));
  const undrifted = mayAlign && clock.kind !== 'free' ? driftRemover(cirs) : undefined;
  if (undrifted) cirs.forEach((cir, frame) => (cirs[frame] = undrifted(cir)));
  const timeline = timelineOf(log, intervalS);
  const all = { cirs: timeline.frameOfStep.map((frame) => cirs[frame]), intervalS };
  const timesS = timesOf(all.cirs.length, intervalS);
  const movers = yield* within(0.4, 0.44, findMovers(all, timesS));
  const waterfall = yield* within(0.44, 0.48, waterfallOf(all, movers.noise));
  const slow = yield* within(0.48, 0.5, slowed(all));
  const breaths = yield* within(0.5, 1, followBreathing(slow, timesS));
  const usual = overall(breaths.filter((one) => one !== undefined));
  return {
    taps,
    clock,
    all,
    slow,
    lost,
    timeline,
    timesS,
    movers,
    waterfall,
    breaths,
    usual,
    second: usual && secondBreather(slow, usual),
    rangeAt: (tap: number) => clock.referenceRangeM + tap * METRES_PER_TAP,
  };
}

export type Survey = Finished<ReturnType<typeof surveyOf>>;

/** The range is that of the breather, or where nobody breathes, of the nearest strong movement. */
export function seriesOf({ timesS, breaths, movers, rangeAt }: Survey) {
  const taps = timesS.map((_, n) => breaths[n]?.tap ?? movers.taps[n]);
  return timesS.map((timeS, n) => {
    const three = [taps[n - 1], taps[n], taps[n + 1]].filter((tap) => typeof tap === 'number');
    // A leap there and back is a ghost that was stronger for a moment.
    const isLeap =
      three.length === 3 && Math.abs(three[0] - three[2]) < 1 && Math.abs(three[1] - three[0]) > 4;
    const tap = isLeap && (breaths[n - 1] ?? breaths[n + 1]) ? medianOf(three) : taps[n];
    return { timeS, rangeM: tap === null ? null : rangeAt(tap), breathingPerMin: breaths[n]?.perMin ?? null };
  });
}

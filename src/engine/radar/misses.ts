import { rangeOf, targetAt, type Target } from '../channel/room';
import { sum } from '../core/collections';
import { dbOfPower } from '../dsp/decibel';
import { hann } from '../dsp/statistics';
import { echoOn, isOnDirectPath, lookGain, type Budget } from './budget';
import { LONGEST_FIT_S } from './motion';
import { radiansPerM } from './sensor';

// Why a link does not see a person, worked out from the scene.

/** In one frame. Under this, a chest's rhythm is often lost. */
const BREATHING_SNR_DB = 7;

/** So close to a threshold, the noise decides. */
const MARGIN_DB = 3;

/** Echoes that are closer than this overlap. */
const OVERLAP_TAPS = 2;

const db = (value: number) => `${value.toFixed(0).replace('-', '−')} dB`;

/** A target's ranges at `timesS`, its SNR in a frame, and the share of its echo that clutter removal leaves. */
function courseOf(budget: Budget, target: Target, timesS: number[]) {
  const ranges = timesS.map((timeS) => rangeOf(budget.link, targetAt(target, timeS)));
  // The Doppler FFT of a walker has a window, under which the middle counts most.
  const weights = ranges.map((_, n) => (target.motion === 'walking' ? hann(n, ranges.length) ** 2 : 1));
  const meanOf = (wave: (angle: number) => number) =>
    sum(ranges.map((rangeM, n) => weights[n] * wave(rangeM * radiansPerM(budget.sensor)))) / sum(weights);
  return {
    ranges,
    swingM: Math.max(...ranges) - Math.min(...ranges),
    wholeDb: dbOfPower(echoOn(budget, targetAt(target, timesS[timesS.length - 1])).snr),
    leftDb: dbOfPower(Math.max(1e-9, 1 - meanOf(Math.cos) ** 2 - meanOf(Math.sin) ** 2)),
  };
}

/** `timesS` are those of the frames in which target `n` was looked for. */
export function whyMissed(budget: Budget, targets: Target[], n: number, timesS: number[]): string {
  const target = targets[n];
  const isWalking = target.motion === 'walking';
  const courses = targets.map((one) => courseOf(budget, one, timesS));
  const { ranges, swingM, wholeDb, leftDb } = courses[n];
  const [levelDb, neededDb] = isWalking
    ? [wholeDb + dbOfPower(lookGain(budget)), budget.thresholdDb]
    : [wholeDb, BREATHING_SNR_DB];
  const isFaint = levelDb + leftDb < neededDb + (isWalking ? MARGIN_DB : 0);
  const swing = `${(1000 * swingM).toFixed(1)} mm`;

  if (!(isWalking ? target.speedMps : target.chestMm))
    return 'it does not move, so it is removed with the clutter';
  if (isFaint && levelDb > neededDb && leftDb < -6) {
    if (isWalking)
      return `it ${target.speedMps < 0.1 ? 'is so slow' : 'moves so nearly across the link'} that its range changes by only ${swing} in these reports, and it is removed with the clutter`;
    if (2000 * swingM < target.chestMm)
      return `its chest moves ${4000 * swingM < target.chestMm ? '' : 'mostly '}across the link, so its ${target.chestMm} mm change the range by only ${swing}`;
  }
  if (isFaint)
    return `it is too weak: what moves of its echo is ${db(levelDb + leftDb)} over the noise, and it takes about ${db(neededDb)}`;

  if (isWalking && timesS[timesS.length - 1] - timesS[0] > LONGEST_FIT_S)
    return `these reports span ${(timesS[timesS.length - 1] - timesS[0]).toFixed(1)} s, in which its echo smears over ranges and speeds`;

  const overlapM = OVERLAP_TAPS * budget.sensor.metresPerTap;
  const shares = courses.map((other, k) =>
    k === n
      ? 0
      : ranges.filter((rangeM, at) => Math.abs(other.ranges[at] - rangeM) < overlapM).length / ranges.length,
  );
  const other = shares.indexOf(Math.max(...shares));
  if (shares[other] > 0)
    return !isWalking && targets[other].motion === 'walking'
      ? `target ${other + 1} walks through its range for ${(100 * shares[other]).toFixed(0)}% of the time`
      : `its echo overlaps that of target ${other + 1}`;
  if (isOnDirectPath(budget, Math.min(...ranges), OVERLAP_TAPS))
    return 'its echo lies on the direct path, where it cannot be told from the wander of a free clock';
  const strongest = Math.max(...courses.map((one) => one.wholeDb + one.leftDb));
  if (strongest > wholeDb + leftDb + 20)
    return `another target's echo is ${db(strongest - wholeDb - leftDb)} stronger, and what is left of that covers it`;
  return isWalking
    ? 'no single cause stands out; its echo should be strong enough'
    : 'its echo is strong enough, but shows no steady rhythm in these reports';
}

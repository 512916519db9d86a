import { clamp, sameJson } from '../../../core/collections';
import { info, warning, type Finding } from '../../../core/finding';
import { count } from '../../../core/words';
import type { CirLog } from '../../../files/cir/log';
import { ASSUMED as FILES } from '../../../files/sources';
import { LEAST_DURATION_S, LEAST_FRAME_RATE_HZ } from '../../../radar/breathing';
import { BLIND_CELLS } from '../../../radar/range-doppler';
import { WINDOW } from '../../sources';
import { CARRIER_MHZ } from '../../units';
import { METRES_PER_TAP, type Feed } from '../feed';
import { DOPPLER_FRAMES } from '../sense';
import { sensorOf } from '../sensor';
import { ASSUMED } from '../sources';
import { medianOf } from './breaths';
import type { Window } from './feed';
import type { Survey } from './survey';
import { patchOf, type WindowRow } from './windows';

/** A rate from fewer is in doubt. */
const SURE_BREATHS = 3;

const metres = (rangeM: number) => `${rangeM.toFixed(2)} m`;
const rounded = (value: number) => Number(value.toPrecision(3));

/** What the file leaves open, and what stands in for it. */
export function* fileRules(log: CirLog, { all, clock, lost, timeline }: Survey): Generator<Finding> {
  if (!log.hasPhase) {
    const message =
      'The file has no phase, so speed cannot be measured from it. Breathing shows only where it changes the strength of an echo, which may double its rate.';
    yield warning('file', message, FILES.cirTables);
  }
  if (log.carrierMhz === null && log.hasPhase) {
    const message = `The file names no carrier, so speeds are those of channel 9, ${CARRIER_MHZ} MHz. --carrier sets it.`;
    yield warning('file', message, FILES.cirTables);
  }
  if (log.intervalS === null) {
    const message = `The file has no frame rate, so times, speeds and breathing rates are those of ${rounded(1 / all.intervalS)} frames a second. --frame-rate sets it.`;
    yield warning('frameRateHz', message, FILES.cirTables);
  }
  if (clock.kind === 'first-tap') {
    const message =
      'No still path comes first, so ranges count from the first tap, and the frames are not aligned. --first-range gives the range of that tap.';
    yield info('file', message, ASSUMED.recordings);
  }
  if (clock.kind === 'direct-path') {
    const message =
      "The frames share a clock, so they are not aligned. Ranges count from the first still path. If the file is a radar's, --first-range makes them absolute.";
    yield info('file', message, ASSUMED.recordings);
  }
  if (timeline.missing > 0) {
    const handled = timeline.isTimed
      ? 'Over the whole recording, the nearest frame stands in for each. The reports take the frames as evenly spaced.'
      : 'That is too many to fill in, so the frames are taken as evenly spaced, and times and rates may be wrong.';
    const message = `The timestamps leave room for ${count(timeline.missing, 'more frame')}. ${handled}`;
    yield (timeline.missing > log.frames.length / 4 ? warning : info)('file', message, ASSUMED.recordings);
  }
  if (lost) {
    const cause = clock.kind === 'free' ? 'no direct path like that of the others' : 'only zeros';
    const message = `${count(lost, 'frame')} of ${log.frames.length} had ${cause}. Over the whole recording, the frame before stands in for each.`;
    yield (lost > log.frames.length / 10 ? warning : info)('file', message, ASSUMED.recordings);
  }
}

/** Why no breathing was found. */
export function* breathingRules({ all, usual, movers, clock, rangeAt }: Survey): Generator<Finding> {
  if (usual) return;
  const durationS = all.cirs.length * all.intervalS;
  const moved = movers.taps.filter((tap) => tap !== null);
  const span = `from ${metres(rangeAt(0))} to ${metres(rangeAt(clock.tapCount - 1))}`;
  const why = (message: string) => info('frame', message, ASSUMED.recordings);
  if (durationS < LEAST_DURATION_S)
    yield why(
      `The recording lasts ${rounded(durationS)} s. Breathing is looked for only in ${LEAST_DURATION_S} s or more.`,
    );
  else if (1 / all.intervalS <= LEAST_FRAME_RATE_HZ)
    yield why(
      `Frames come ${rounded(1 / all.intervalS)} times a second, too seldom for breathing, which takes over ${LEAST_FRAME_RATE_HZ}.`,
    );
  else if (moved.length)
    yield why(
      `Something moves around ${metres(rangeAt(medianOf(moved)))}, but not in one place with a rhythm of 6 to 42 a minute. If someone breathes there, check the frame rate.`,
    );
  if (!moved.length && all.cirs.length >= 4) yield why(`Nothing moves by more than the noise, ${span}.`);
}

/** What the breathing that was found leaves in doubt. */
export function* doubtRules({ all, usual, second, clock, rangeAt }: Survey): Generator<Finding> {
  if (!usual) return;
  const doubt = (message: string) => warning('frame', message, ASSUMED.recordings);
  const breaths = (usual.perMin * all.cirs.length * all.intervalS) / 60;
  if (breaths < SURE_BREATHS)
    yield doubt(
      `The rate rests on ${breaths.toFixed(1)} breaths, and a body's sway can look the same. A longer recording would tell.`,
    );
  if (['free', 'direct-path'].includes(clock.kind) && rangeAt(usual.tap) < 2 * METRES_PER_TAP)
    yield doubt('The breathing shows in the direct path itself, so its range may not be that of the person.');
  else if (usual.tap < 0.5 || usual.tap > clock.tapCount - 1.5)
    yield doubt(
      `The breathing is strongest where the CIR ${usual.tap < 0.5 ? 'starts' : 'ends'}, at ${metres(rangeAt(usual.tap))}, so the person may be ${usual.tap < 0.5 ? 'nearer' : 'further off'}.`,
    );
  if (second) {
    const message = `Someone else breathes ${second.perMin.toFixed(1)} times a minute: at ${metres(rangeAt(second.tap))}, or nearer if that echo came by way of a wall. Only the one at ${metres(rangeAt(usual.tap))} is followed over time.`;
    yield info('frame', message, ASSUMED.recordings);
  }
}

/** Why the reports have no target where the whole CIR shows a movement, at `tap`. */
export function unseenMover(
  { rangeAt }: Survey,
  { intervalS, carrierMhz, newestFrame }: Feed,
  tap: number,
): Finding {
  const frames = Math.min(DOPPLER_FRAMES, newestFrame + 1);
  const blindMps = (BLIND_CELLS * sensorOf(1, carrierMhz).wavelengthM) / 2 / (frames * intervalS);
  const message = `Something changes at ${metres(rangeAt(tap))}, but the last ${count(frames, 'report')} show no target. They span ${rounded(frames * intervalS)} s, so what is slower than ${blindMps.toPrecision(2)} m/s counts as still, and what has no steady speed as noise.`;
  return info('frame', message, ASSUMED.recordings);
}

/** Whether the chosen window holds what the whole CIR shows at `tap`. */
export function* windowRules(
  { clock, rangeAt }: Survey,
  window: Window,
  { reportedTaps }: Feed,
  tap: number | null,
  rows: WindowRow[],
): Generator<Finding> {
  const best = rows.find(
    ({ missedPercent, rangeErrorM }) => missedPercent === 0 && Number(rangeErrorM) < 0.1,
  );
  const fix = best && {
    label: `Use ${best.bitmapLength} taps from offset ${best.offset}`,
    patch: patchOf(best),
  };
  if (!reportedTaps.length) {
    const message = `The window starts past the last tap of the CIR, which is at ${metres(rangeAt(clock.tapCount - 1))}, so the reports hold nothing.`;
    yield warning('offset', message, WINDOW, fix ?? { label: 'Use offset 0', patch: { offset: 0 } });
    return;
  }
  if (tap === null) return;
  const around = [-1, 0, 1].map((by) => clamp(Math.round(tap) + by, 0, clock.tapCount - 1));
  if (around.every((one) => reportedTaps.includes(one - window.offset))) return;
  const message = `The whole CIR shows someone at ${metres(rangeAt(tap))}. The bitmap leaves that out, so the reports and their targets do not.`;
  const isChosen = sameJson(fix?.patch, patchOf(window));
  yield warning('bitmapLength', message, WINDOW, isChosen ? undefined : fix);
}

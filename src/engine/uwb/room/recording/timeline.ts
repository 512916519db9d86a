import { indices } from '../../../core/collections';
import type { CirLog } from '../../../files/cir/log';

/** Timestamps that span more than this many times what the frames fill are those of several recordings. */
const MOST_STRETCH = 4;

/** When the frames of a recording came, and which of them stands for each even step of time. */
export interface Timeline {
  frameTimesS: Float64Array;
  frameOfStep: number[];
  /** How many more steps the timestamps span than there are frames. */
  missing: number;
  /** Whether the timestamps place the frames. Otherwise these are taken as evenly spaced. */
  isTimed: boolean;
}

/** From the first frame on. A clock that wraps around, or has a hole, is taken to make its usual step. */
function elapsedS(stampsS: Float64Array, intervalS: number): Float64Array {
  let timeS = 0;
  return stampsS.map((stampS, n) => {
    const stepS = n ? stampS - stampsS[n - 1] : 0;
    return (timeS += stepS >= 0 ? stepS : intervalS);
  });
}

export function timelineOf({ frames, timesS }: CirLog, intervalS: number): Timeline {
  const stampedS = timesS && elapsedS(timesS, intervalS);
  const stepCount = stampedS ? Math.round(stampedS[frames.length - 1] / intervalS) + 1 : frames.length;
  const missing = stepCount - frames.length;
  if (!stampedS || !missing || stepCount > MOST_STRETCH * frames.length) {
    const frameOfStep = indices(frames.length);
    return {
      frameTimesS: Float64Array.from(frameOfStep, (n) => n * intervalS),
      frameOfStep,
      missing,
      isTimed: false,
    };
  }
  let frame = 0;
  const frameOfStep = indices(stepCount).map((step) => {
    while (stampedS[frame] + stampedS[frame + 1] <= 2 * step * intervalS) frame++;
    return frame;
  });
  return { frameTimesS: stampedS, frameOfStep, missing, isTimed: true };
}

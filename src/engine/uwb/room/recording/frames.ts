import { indices, steps } from '../../../core/collections';
import type { Work } from '../../../core/work';
import { energyOf, innerProduct, partOf, type ComplexBuffer } from '../../../dsp/complex';
import { align, type Series } from '../../../radar/series';
import type { Clock } from './clock';
import { cut, momentsOf, type Taps } from './taps';

const BATCH = 32;

/** Breathing is looked for in means over this long. A deep breath then turns its echo by a quarter turn a step. */
const SLOW_INTERVAL_S = 0.2;

/** CIRs of one antenna at even times, from the reference tap on. */
export interface Stretch {
  cirs: ComplexBuffer[];
  intervalS: number;
}

export const asSeries = ({ cirs, intervalS }: Stretch): Series => ({
  frames: cirs.map((cir) => [cir]),
  intervalS,
});

/** Whether an aligned frame starts as the anchor does. A failed reception, or a false first path, does not. */
function startsLike(cir: ComplexBuffer, anchor: ComplexBuffer): boolean {
  const [a, b] = [cir, anchor].map((one) => partOf(one, 0, 8));
  return innerProduct(a, b)[0] > 0.7 * Math.sqrt(energyOf(a) * energyOf(b));
}

/** Every frame, ready to be compared. The one before stands in for a frame that is empty or cannot be aligned. */
export function* framesOf(taps: Taps, clock: Clock, aligns: boolean) {
  const { anchor, tapCount, referenceOf } = clock;
  const cirs: ComplexBuffer[] = [];
  let lost = 0;
  for (let start = 0; start < taps.frameCount; start += BATCH) {
    const batch = indices(Math.min(BATCH, taps.frameCount - start))
      .map((n) => taps.cirAt(start + n))
      .map((cir) => cut(cir, referenceOf(cir), tapCount, taps.isPeriodic));
    // Alignment goes by the newest frame, so the anchor comes last in every batch. `steady` would not do here: a chest that
    // is near, or hardly moves within a batch, counts among what stands still, and the direct path then seems to breathe.
    const ready = aligns
      ? align(asSeries({ cirs: [...batch, anchor], intervalS: 1 }))
          .frames.flat()
          .slice(0, -1)
      : batch;
    for (const cir of ready) {
      const isSound = aligns ? startsLike(cir, anchor) : energyOf(cir) > 0;
      if (!isSound) lost++;
      cirs.push(isSound ? cir : (cirs.at(-1) ?? anchor));
    }
    yield start / taps.frameCount;
  }
  return { cirs, lost };
}

/** Means of neighbouring frames, which keep all of a breath and little of the noise. */
export function* slowed({ cirs, intervalS }: Stretch): Work<Stretch> {
  const stride = Math.max(1, Math.round(SLOW_INTERVAL_S / intervalS));
  if (stride === 1) return { cirs, intervalS };
  const means: ComplexBuffer[] = [];
  for (const start of steps(0, stride, cirs.length - stride)) {
    means.push(momentsOf(cirs.slice(start, start + stride)).mean);
    yield start / cirs.length;
  }
  return { cirs: means, intervalS: stride * intervalS };
}

/** About `spanS` around a time, and moved inwards at the ends. It has at least `least` frames if there are so many. */
export function around({ cirs, intervalS }: Stretch, timeS: number, spanS: number, least = 1) {
  const count = Math.min(cirs.length, Math.max(least, Math.round(spanS / intervalS)));
  const start = Math.max(0, Math.min(cirs.length - count, Math.round(timeS / intervalS - (count - 1) / 2)));
  return { cirs: cirs.slice(start, start + count), intervalS, start };
}

import { indices } from '../../../core/collections';
import type { Work } from '../../../core/work';
import { finePeak, indexOfMax } from '../../../dsp/statistics';
import { around, type Stretch } from './frames';
import { momentsOf } from './taps';

/** A walker crosses about three taps in this time. */
const SPAN_S = 0.5;
const [LEAST_FRAMES, MOST_FRAMES] = [4, 32];

/** A radar's gain and phase jitter, so a still echo may seem to move by up to this share of its power. */
const MOST_JITTER = 0.02;

/** An echo by way of a wall comes later than the direct one, and may be this much stronger. */
const GHOST_DB = 6;

/** The frames in which a mover is looked for. */
export const glance = (all: Stretch, timeS: number) =>
  around(
    all,
    timeS,
    Math.min(SPAN_S, MOST_FRAMES * all.intervalS, (all.cirs.length * all.intervalS) / 5),
    LEAST_FRAMES,
  );

const quantile = (values: Float32Array, share: number) =>
  values.toSorted()[Math.floor(share * values.length)];

/** The tap of the nearest strong movement, if any stands out. Taps without data have no power. */
export function moverTap(moving: Float32Array, floor: Float32Array, frames: number): number | null {
  // Noise passes this in about one tap of a million.
  const threshold = 1.5 + 6 / Math.sqrt(frames - 1) + 6 / (frames - 1);
  const peaks = indices(moving.length).filter(
    (tap) =>
      moving[tap] > threshold * floor[tap] && moving[tap] >= moving[tap - 1] && moving[tap] > moving[tap + 1],
  );
  const strongest = Math.max(...peaks.map((tap) => moving[tap]));
  const nearest = peaks.find((tap) => moving[tap] > strongest / 10 ** (GHOST_DB / 10));
  return nearest === undefined ? null : finePeak(moving, nearest);
}

/** What moves at each time, and the power that each tap changes by when nothing does. */
export function* findMovers(all: Stretch, timesS: number[]): Work<Movers> {
  const moments: ReturnType<typeof momentsOf>[] = [];
  for (const timeS of timesS) {
    moments.push(momentsOf(glance(all, timeS).cirs));
    yield moments.length / timesS.length;
  }
  const frames = glance(all, 0).cirs.length;
  const taps = indices(all.cirs[0].re.length);
  const usual = (part: 'still' | 'moving') =>
    Float32Array.from(taps, (tap) =>
      quantile(
        Float32Array.from(moments, (one) => one[part][tap]),
        0.5,
      ),
    );
  const [still, moving] = [usual('still'), usual('moving')];
  // A whole number is never quieter than its rounding.
  const noise = Math.max(1.3 * quantile(moving, 0.2), 1 / 6);
  // The strongest still echo shows how much this one does.
  const strongest = indexOfMax(still);
  const shaking = Math.max(...moving.subarray(Math.max(0, strongest - 2), strongest + 3));
  const jitter = Math.min(MOST_JITTER, (4 * shaking) / still[strongest] || 0);
  const floor = moving.map((power, tap) => {
    const clutter = Math.max(...still.subarray(Math.max(0, tap - 1), tap + 2));
    return Math.max(noise, Math.min(1.3 * power, jitter * clutter));
  });
  return {
    taps: moments.map((one) => (frames < LEAST_FRAMES ? null : moverTap(one.moving, floor, frames))),
    floor,
    noise,
  };
}

export interface Movers {
  taps: (number | null)[];
  floor: Float32Array;
  /** In one tap of one frame. */
  noise: number;
}

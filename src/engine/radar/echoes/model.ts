import { clamp, indices } from '../../core/collections';
import { floats } from '../../core/scratch';
import { echoRows } from '../loops';
import { radiansPerM } from '../sensor';
import { patchOf, tapStride, type Dwell, type Patch } from './dwell';

/** A point that moves through a dwell. Time runs from -1/2 to 1/2 over the dwell, and the values are those at 0. */
export interface Echo {
  gain: [re: number, im: number];
  tap: number;
  /** The phase lags by `rate` t + `bend` t², and the delay follows it. */
  rate: number;
  bend: number;
  sine: number;
  sineRate: number;
  /** The rate of the logarithm of the gain. */
  fade: number;
  /** When it turns round, or turned. */
  turn: number;
  /** 1 if the values are of its way before the turn, -1 if of the way after it, and 0 without a turn. */
  side: number;
}

/** What a fit changes besides the gain. */
export const KEYS = ['tap', 'rate', 'bend', 'sine', 'sineRate', 'fade', 'turn'] as const;

export const timeOf = ({ frames }: Dwell, frame: number) => (frame + 0.5) / frames - 0.5;

export const isReturning = ({ turn, side }: Pick<Echo, 'turn' | 'side'>, time: number) =>
  side * (time - turn) > 0;

/** On the way back, the time at which it was at the same place. */
export const pathTime = (echo: Pick<Echo, 'turn' | 'side'>, time: number) =>
  isReturning(echo, time) ? 2 * echo.turn - time : time;

export const lagAt = ({ rate, bend }: Echo, along: number) => (rate + bend * along) * along;

const STEP = 1e-3;

/** The echo's samples; with `hasSlopes`, then also their derivatives by the phase and by each of `KEYS`. */
export function patchesOf(dwell: Dwell, echo: Echo, hasSlopes: boolean): Patch[] {
  const { sensor, frames, antennas, weights } = dwell;
  const tapsPerRadian = 1 / radiansPerM(sensor) / sensor.metresPerTap;
  const alongs = indices(frames).map((frame) => pathTime(echo, timeOf(dwell, frame)));
  const delays = alongs.map((along) => echo.tap + tapsPerRadian * lagAt(echo, along));
  const firstTap = clamp(Math.ceil(Math.min(...delays) - sensor.halfPulseTaps), 0, weights.length);
  const endTap = clamp(Math.ceil(Math.max(...delays) + sensor.halfPulseTaps), firstTap, weights.length);
  const size = (endTap - firstTap) * tapStride(dwell);
  const count = hasSlopes ? 1 + KEYS.length + Math.abs(echo.side) : 1;

  // The direction changes little, so a parabola through three steerings stands for those of all frames.
  const spread = Math.max(STEP, Math.abs(echo.sineRate) / 2);
  const [before, middle, after] = [-1, 0, 1].map((by) => sensor.steering(echo.sine + by * spread));
  const slopes = middle.map((_, n) => (after[n] - before[n]) / 2 / spread);
  const curves = middle.map((value, n) => (after[n] - 2 * value + before[n]) / 2 / spread ** 2);

  const length = 2 * frames;
  const byTap = floats(2 * length * (endTap - firstTap));
  const byAntenna = floats(2 * length * antennas);
  const byFrame = floats(2 * length);
  for (let frame = 0; frame < frames; frame++) {
    const along = alongs[frame];
    const lag = lagAt(echo, along);
    const level = Math.exp(echo.fade * along);
    const cos = level * Math.cos(lag);
    const sin = level * Math.sin(lag);
    const gainRe = echo.gain[0] * cos + echo.gain[1] * sin;
    const gainIm = echo.gain[1] * cos - echo.gain[0] * sin;
    const off = echo.sineRate * along;
    const turning = isReturning(echo, timeOf(dwell, frame)) ? 2 * (echo.rate + 2 * echo.bend * along) : 0;
    const first = 2 * frame;
    byFrame[first] = byFrame[first + 1] = along;
    byFrame[first + length] = byFrame[first + length + 1] = turning;
    for (let tap = firstTap, at = first; tap < endTap; tap++, at += 2 * length) {
      const pulse = weights[tap] * sensor.pulseAt(tap - delays[frame]);
      byTap[at] = byTap[at + 1] = pulse;
      if (!hasSlopes) continue;
      const later = weights[tap] * sensor.pulseAt(tap - delays[frame] - STEP);
      byTap[at + length] = byTap[at + length + 1] = (later - pulse) / STEP;
    }
    for (let i = 0, at = first; i < 2 * antennas; i += 2, at += 2 * length) {
      const steerRe = middle[i] + off * (slopes[i] + off * curves[i]);
      const steerIm = middle[i + 1] + off * (slopes[i + 1] + off * curves[i + 1]);
      byAntenna[at] = gainRe * steerRe - gainIm * steerIm;
      byAntenna[at + 1] = gainRe * steerIm + gainIm * steerRe;
      byAntenna[at + length] = gainRe * slopes[i] - gainIm * slopes[i + 1];
      byAntenna[at + length + 1] = gainRe * slopes[i + 1] + gainIm * slopes[i];
    }
  }
  const out = indices(count).map(() => floats(size));
  echoRows(out, { byTap, byAntenna, byFrame, tapsPerRadian });
  return out.map((values) => patchOf(dwell, firstTap, values));
}

import { clamp, indices } from '../../core/collections';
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
  const out = new Float32Array(count * size);

  // The direction changes little, so a parabola through three steerings stands for those of all frames.
  const spread = Math.max(STEP, Math.abs(echo.sineRate) / 2);
  const [before, middle, after] = [-1, 0, 1].map((by) => sensor.steering(echo.sine + by * spread));
  const slopes = middle.map((_, n) => (after[n] - before[n]) / 2 / spread);
  const curves = middle.map((value, n) => (after[n] - 2 * value + before[n]) / 2 / spread ** 2);

  const pulses = new Float64Array(2 * (endTap - firstTap));
  for (let frame = 0; frame < frames; frame++) {
    const along = alongs[frame];
    const lag = lagAt(echo, along);
    const cos = Math.exp(echo.fade * along) * Math.cos(lag);
    const sin = Math.exp(echo.fade * along) * Math.sin(lag);
    const gainRe = echo.gain[0] * cos + echo.gain[1] * sin;
    const gainIm = echo.gain[1] * cos - echo.gain[0] * sin;
    const off = echo.sineRate * along;
    const turning = isReturning(echo, timeOf(dwell, frame)) ? 2 * (echo.rate + 2 * echo.bend * along) : 0;
    for (let tap = firstTap, n = 0; tap < endTap; tap++, n += 2) {
      pulses[n] = weights[tap] * sensor.pulseAt(tap - delays[frame]);
      if (hasSlopes)
        pulses[n + 1] = (weights[tap] * sensor.pulseAt(tap - delays[frame] - STEP) - pulses[n]) / STEP;
    }
    for (let i = 0; i < 2 * antennas; i += 2) {
      const steerRe = middle[i] + off * (slopes[i] + off * curves[i]);
      const steerIm = middle[i + 1] + off * (slopes[i + 1] + off * curves[i + 1]);
      const re = gainRe * steerRe - gainIm * steerIm;
      const im = gainRe * steerIm + gainIm * steerRe;
      const sineRe = gainRe * slopes[i] - gainIm * slopes[i + 1];
      const sineIm = gainRe * slopes[i + 1] + gainIm * slopes[i];
      for (let n = 0, at = i * frames + 2 * frame; n < pulses.length; n += 2, at += 2 * antennas * frames) {
        const pulse = pulses[n];
        out[at] = pulse * re;
        out[at + 1] = pulse * im;
        if (!hasSlopes) continue;
        for (let part = 0; part < 2; part++) {
          const own = part ? im : re;
          const byPhase = pulse * (part ? re : -im);
          const byTap = pulses[n + 1] * own;
          const byLag = tapsPerRadian * byTap - byPhase;
          const bySine = pulse * (part ? sineIm : sineRe);
          const to = at + part;
          out[to + size] = byPhase;
          out[to + 2 * size] = byTap;
          out[to + 3 * size] = along * byLag;
          out[to + 4 * size] = along * along * byLag;
          out[to + 5 * size] = bySine;
          out[to + 6 * size] = along * bySine;
          out[to + 7 * size] = along * pulse * own;
          if (echo.side) out[to + 8 * size] = turning * byLag;
        }
      }
    }
  }
  return indices(count).map((n) => patchOf(dwell, firstTap, out.subarray(n * size, (n + 1) * size)));
}

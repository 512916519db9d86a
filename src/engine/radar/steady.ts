import { clamp, indices, steps } from '../core/collections';
import { accumulate, angleOf, copyOf, partOf, rotate, type ComplexBuffer } from '../dsp/complex';
import { powerOfDb } from '../dsp/decibel';
import { resample } from '../dsp/resample';
import { finePeak, indexOfMax, median, minimize } from '../dsp/statistics';
import type { Sensor } from './sensor';
import { directPathTap, framePower, MAX_GAIN, meanFrame, type Series } from './series';

/** Of a path's power, what is taken to vary in each round. At first the paths have equal votes, whatever their levels. */
const DOUBT_DB = [0, -15, -30, -40];

const MOST_SHIFT_TAPS = 4;

/** A shift of more taps than this is not small enough for the slope to stand for it. */
const SMALL_SHIFT = 0.04;

/** The derivative of each CIR by its taps. */
export const slopeOf = (cirs: ComplexBuffer[]) =>
  cirs.map((cir) => {
    const [before, after] = [-1 / 16, 1 / 16].map((by) => resample(cir, by, 1, cir.re.length));
    accumulate(after, before, -1);
    return rotate(after, 0, 0, 8);
  });

/** The most of each tap and its two neighbours. */
export const widened = (power: Float32Array) =>
  power.map((own, tap) => Math.max(own, power[tap - 1] ?? 0, power[tap + 1] ?? 0));

function weighted(a: ComplexBuffer[], b: ComplexBuffer[], weights: Float32Array): [re: number, im: number] {
  let [re, im] = [0, 0];
  for (let antenna = 0; antenna < a.length; antenna++) {
    const [x, y] = [a[antenna], b[antenna]];
    for (let tap = 0; tap < weights.length; tap++) {
      re += weights[tap] * (x.re[tap] * y.re[tap] + x.im[tap] * y.im[tap]);
      im += weights[tap] * (x.im[tap] * y.re[tap] - x.re[tap] * y.im[tap]);
    }
  }
  return [re, im];
}

function varianceOf(frames: ComplexBuffer[][], mean: ComplexBuffer[]): Float32Array {
  const variance = new Float32Array(mean[0].re.length);
  for (const frame of frames)
    frame.forEach(({ re, im }, antenna) => {
      const usual = mean[antenna];
      for (let tap = 0; tap < variance.length; tap++)
        variance[tap] += ((re[tap] - usual.re[tap]) ** 2 + (im[tap] - usual.im[tap]) ** 2) / frames.length;
    });
  return variance;
}

/** A frame in which every path that is well over the noise has the same level. */
function levelled(frame: ComplexBuffer[], reportedTaps: number[]): ComplexBuffer[] {
  const power = framePower(frame);
  const noise = median(Float32Array.from(reportedTaps, (tap) => power[tap]));
  const gains = widened(power).map((near) => 1 / Math.sqrt(near + 10 * noise || 1));
  return frame.map(({ re, im }) => ({
    re: re.map((value, tap) => value * gains[tap]),
    im: im.map((value, tap) => value * gains[tap]),
  }));
}

/** By how many taps most of a frame's paths lie after those of `reference`. Both are levelled. */
function roughShift(frame: ComplexBuffer[], reference: ComplexBuffer[]): number {
  const likeness = Float32Array.from(steps(-MOST_SHIFT_TAPS, 1, MOST_SHIFT_TAPS), (shift) => {
    let [re, im] = [0, 0];
    frame.forEach((x, antenna) => {
      const y = reference[antenna];
      for (let tap = Math.max(0, -shift), end = x.re.length - Math.max(0, shift); tap < end; tap++) {
        re += x.re[tap + shift] * y.re[tap] + x.im[tap + shift] * y.im[tap];
        im += x.im[tap + shift] * y.re[tap] - x.re[tap + shift] * y.im[tap];
      }
    });
    return re * re + im * im;
  });
  return finePeak(likeness, indexOfMax(likeness)) - MOST_SHIFT_TAPS;
}

/** A frame under correction. It is always moved from `raw`, so that the errors of interpolation do not add up. */
interface Corrected {
  raw: ComplexBuffer[];
  cirs: ComplexBuffer[];
  shift: number;
}

const shifted = (raw: ComplexBuffer[], shift: number): Corrected => ({
  raw,
  shift,
  cirs: raw.map((cir) => resample(cir, shift, 1, cir.re.length)),
});

/** Moves, turns and scales each frame to match `still`, by weighted least squares. */
function matched(frames: Corrected[], still: ComplexBuffer[], weights: Float32Array): Corrected[] {
  const slope = slopeOf(still);
  const [energy] = weighted(still, still, weights);
  const cross = weighted(slope, still, weights);
  const steepness = weighted(slope, slope, weights)[0] - (cross[0] ** 2 + cross[1] ** 2) / energy;
  if (!(steepness > 0)) return frames;
  const withUnitGain = (frame: Corrected) => {
    const along = weighted(frame.cirs, still, weights);
    const gain = clamp(energy / Math.hypot(...along) || 1, 1 / MAX_GAIN, MAX_GAIN);
    for (const cir of frame.cirs) rotate(cir, -angleOf(along), 0, gain);
    return frame;
  };
  return frames.map(withUnitGain).map((frame) => {
    const early = clamp((weighted(frame.cirs, slope, weights)[0] - cross[0]) / steepness, -0.5, 0.5);
    if (Math.abs(early) > SMALL_SHIFT) return withUnitGain(shifted(frame.raw, frame.shift - early));
    frame.cirs.forEach((cir, antenna) => accumulate(cir, slope[antenna], -early));
    return { ...frame, shift: frame.shift - early };
  });
}

/**
 * Moves, turns and scales every frame to match the newest, on all that stands still. A mover near the direct path would pull an
 * alignment on that path with it, and the walls would seem to move. Here a tap counts the less the more it varies, so the walls
 * outvote the mover. All antennas of a frame get the same correction, which keeps their phase differences.
 */
export function steady({ frames, intervalS }: Series, reportedTaps: number[], isInStep = false): Series {
  const newest = frames[frames.length - 1];
  const reference = levelled(newest, reportedTaps);
  const isReported = new Set(reportedTaps);
  let current = frames.map((raw) =>
    isInStep
      ? { raw, shift: 0, cirs: raw.map(copyOf) }
      : shifted(raw, roughShift(levelled(raw, reportedTaps), reference)),
  );
  DOUBT_DB.forEach((doubtDb, round) => {
    const cirs = current.map((frame) => frame.cirs);
    const still = round ? meanFrame(cirs) : newest;
    const varies = round ? varianceOf(cirs, still) : framePower(newest);
    const noise = median(Float32Array.from(reportedTaps, (tap) => varies[tap]));
    const near = widened(varies);
    const weights = widened(framePower(still)).map((power, tap) =>
      power && isReported.has(tap - 1) && isReported.has(tap + 1)
        ? 1 / (Math.max(round ? noise : 10 * noise, near[tap]) + power * powerOfDb(doubtDb))
        : 0,
    );
    current = matched(current, still, weights);
  });
  return { frames: current.map(({ cirs }) => cirs), intervalS };
}

/** The two taps that are fitted begin at most so far before the peak. */
const RISE_TAPS = 2.1;

/** The direct path, by its rising edge. Its peak is pulled later by a wall close behind, or is the wall's. */
export function risingTap(still: ComplexBuffer[], { pulseAt }: Sensor): number {
  return indices(4).reduce((tap) => {
    const first = Math.max(0, Math.ceil(tap - RISE_TAPS));
    const [early, late] = framePower(still.map((cir) => partOf(cir, first, first + 2))).map(Math.sqrt);
    const misfit = (at: number) =>
      Math.abs(Math.atan2(pulseAt(first - at), pulseAt(first + 1 - at)) - Math.atan2(early, late));
    return Math.min(tap + 0.2, minimize(misfit, first, first + RISE_TAPS + 0.2, 0.002));
  }, directPathTap(still));
}

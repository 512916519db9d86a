import { clamp, indices } from '../core/collections';
import {
  angleOf,
  complexBuffer,
  innerProduct,
  partOf,
  powerOf,
  rotate,
  type ComplexBuffer,
} from '../dsp/complex';
import { resample } from '../dsp/resample';
import { finePeak, indexOfMax, total } from '../dsp/statistics';

/** CIRs at even times: by frame, then antenna. All have the same taps. */
export interface Series {
  frames: ComplexBuffer[][];
  intervalS: number;
}

/** The taps from the start of a window in which its direct path is looked for. */
const ANCHOR_TAPS = 8;

/** A frame that seems to need more correction than this has no direct path to go by. */
export const MAX_GAIN = 10;

/** The first peak, between taps. */
export function directPathTap(antennas: ComplexBuffer[]): number {
  const power = new Float32Array(ANCHOR_TAPS);
  for (const cir of antennas)
    powerOf(partOf(cir, 0, ANCHOR_TAPS)).forEach((value, tap) => (power[tap] += value));
  const strong = power[indexOfMax(power)] / 10;
  return finePeak(
    power,
    power.findIndex((value, tap) => value >= strong && !(power[tap + 1] > value)),
  );
}

const summedProduct = (a: ComplexBuffer[], b: ComplexBuffer[]) =>
  a.map((cir, antenna) => innerProduct(cir, b[antenna])).reduce((x, y) => [x[0] + y[0], x[1] + y[1]]);

/** The shift at which a frame's direct path is most like the anchor. It narrows in on the peak with parabolas. */
function bestShift(frame: ComplexBuffer[], anchor: ComplexBuffer[]): number {
  const likeness = (shift: number) => {
    const moved = frame.map((cir) => resample(cir, shift, 1, anchor[0].re.length));
    return Math.hypot(...summedProduct(moved, anchor)) ** 2 / (summedProduct(moved, moved)[0] || 1);
  };
  const coarse = indexOfMax(Float32Array.from(indices(7), (n) => likeness(n - 3))) - 3;
  return [0.5, 0.12].reduce(
    (shift, step) =>
      shift +
      step *
        (finePeak(
          [-step, 0, step].map((by) => likeness(shift + by)),
          1,
        ) -
          1),
    coarse,
  );
}

/**
 * Moves, turns and scales every frame so that its direct path matches that of the newest.
 * All antennas of a frame get the same correction, which keeps their phase differences.
 */
export function align({ frames, intervalS }: Series): Series {
  const newest = frames[frames.length - 1];
  const anchor = newest.map((cir) => partOf(cir, 0, Math.round(directPathTap(newest)) + 3));
  const aligned = frames.map((frame) => {
    const shift = bestShift(frame, anchor);
    const moved = frame.map((cir) => resample(cir, shift, 1, cir.re.length));
    const match = summedProduct(moved, anchor);
    const gain = summedProduct(anchor, anchor)[0] / Math.hypot(...match);
    return moved.map((cir) => rotate(cir, -angleOf(match), 0, clamp(gain || 1, 1 / MAX_GAIN, MAX_GAIN)));
  });
  return { frames: aligned, intervalS };
}

/** The mean of each tap, under `weights` if they are given. */
export function meanFrame(frames: Series['frames'], weights = frames.map(() => 1)): ComplexBuffer[] {
  const weightSum = weights.reduce((sum, weight) => sum + weight);
  return frames[0].map((first, antenna) => {
    const mean = complexBuffer(first.re.length);
    const { re: meanRe, im: meanIm } = mean;
    // A CIR is too short to be worth copying to the kernel.
    for (let n = 0; n < frames.length; n++) {
      const { re, im } = frames[n][antenna];
      for (let tap = 0, weight = weights[n] / weightSum; tap < re.length; tap++) {
        meanRe[tap] += weight * re[tap];
        meanIm[tap] += weight * im[tap];
      }
    }
    return mean;
  });
}

export const without = (frame: ComplexBuffer[], still: ComplexBuffer[]) =>
  frame.map(({ re, im }, antenna) => {
    const [rest, less] = [complexBuffer(re.length), still[antenna]];
    for (let tap = 0; tap < re.length; tap++) {
      rest.re[tap] = re[tap] - less.re[tap];
      rest.im[tap] = im[tap] - less.im[tap];
    }
    return rest;
  });

/** Takes away what all frames share. */
export function removeClutter({ frames, intervalS }: Series): Series {
  const still = meanFrame(frames);
  return { frames: frames.map((frame) => without(frame, still)), intervalS };
}

/** Each tap's power, over all antennas. */
export function framePower(frame: ComplexBuffer[]): Float32Array {
  const power = new Float32Array(frame[0].re.length);
  for (const { re, im } of frame)
    for (let tap = 0; tap < power.length; tap++) power[tap] += re[tap] * re[tap] + im[tap] * im[tap];
  return power;
}

export const energyOf = ({ frames }: Series) =>
  frames.reduce((sum, frame) => sum + total(framePower(frame)), 0);

/** One tap of one antenna, frame by frame. */
export function slowTime({ frames }: Series, antenna: number, tap: number): ComplexBuffer {
  const samples = complexBuffer(frames.length);
  for (let n = 0; n < frames.length; n++) {
    samples.re[n] = frames[n][antenna].re[tap];
    samples.im[n] = frames[n][antenna].im[tap];
  }
  return samples;
}

/** The angle of arrival, from what antennas half a wavelength apart hold of one echo. Null with one antenna. */
export function arrivalDeg(antennas: ComplexBuffer[]): number | null {
  if (antennas.length < 2) return null;
  return (Math.asin(-angleOf(summedProduct(antennas.slice(1), antennas)) / Math.PI) * 180) / Math.PI;
}

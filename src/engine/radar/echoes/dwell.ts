import { indices } from '../../core/collections';
import type { ComplexBuffer } from '../../dsp/complex';
import type { Sensor } from '../sensor';
import type { Series } from '../series';

/** Some taps of every antenna and frame: by tap, then antenna, then frame, with I and Q in turn. */
export interface Patch {
  firstTap: number;
  values: Float32Array;
  /** How much of it lies along each of the dwell's `blind` shapes, frame by frame. */
  blindParts: Float32Array;
}

/** The frames of one look, in units of their noise and without what stands still. */
export interface Dwell {
  sensor: Sensor;
  frames: number;
  antennas: number;
  durationS: number;
  /** One over the noise amplitude of each tap; 0 where it is not reported. */
  weights: Float32Array;
  /**
   * Orthonormal shapes over taps and antennas that tell nothing. Under free clocks they are the still CIR and its slope:
   * whatever looks like them may be an error in a frame's gain, phase or delay.
   */
  blind: Float32Array[];
  data: Patch;
}

export const tapStride = ({ antennas, frames }: Pick<Dwell, 'antennas' | 'frames'>) => 2 * antennas * frames;

export function patchOf(dwell: Omit<Dwell, 'data'>, firstTap: number, values: Float32Array): Patch {
  const { frames, antennas, blind } = dwell;
  const length = 2 * frames;
  const blindParts = new Float32Array(blind.length * length);
  for (let start = 0, cell = 2 * firstTap * antennas; start < values.length; start += length, cell += 2) {
    let meanRe = 0;
    let meanIm = 0;
    for (let n = start; n < start + length; n += 2) {
      meanRe += values[n];
      meanIm += values[n + 1];
    }
    meanRe /= frames;
    meanIm /= frames;
    for (let n = start; n < start + length; n += 2) {
      values[n] -= meanRe;
      values[n + 1] -= meanIm;
    }
    for (let k = 0; k < blind.length; k++) {
      const re = blind[k][cell];
      const im = blind[k][cell + 1];
      // Most taps hold nothing that stands still.
      if (re * re + im * im < 1e-5) continue;
      for (let n = start, at = k * length; n < start + length; n += 2, at += 2) {
        blindParts[at] += re * values[n] + im * values[n + 1];
        blindParts[at + 1] += re * values[n + 1] - im * values[n];
      }
    }
  }
  return { firstTap, values, blindParts };
}

function sumOfProducts(a: Float32Array, b: Float32Array, shift: number): number {
  let re = 0;
  let im = 0;
  const end = Math.min(a.length, b.length - shift) | 0;
  for (let n = Math.max(0, -shift) | 0, at = (n + shift) | 0; n < end; n += 2, at += 2) {
    re += a[n] * b[at];
    im += a[n + 1] * b[at + 1];
  }
  return re + im;
}

/** The real inner product of what is left of two patches without the blind shapes. */
export const dot = (dwell: Dwell, a: Patch, b: Patch) =>
  sumOfProducts(a.values, b.values, (a.firstTap - b.firstTap) * tapStride(dwell)) -
  sumOfProducts(a.blindParts, b.blindParts, 0);

function orthonormal(shapes: Float32Array[]): Float32Array[] {
  return shapes.map((shape, n) => {
    for (const earlier of shapes.slice(0, n)) {
      const turned = earlier.map((_, at) => (at % 2 ? earlier[at - 1] : -earlier[at + 1]));
      for (const axis of [earlier, turned]) {
        const along = sumOfProducts(shape, axis, 0);
        axis.forEach((value, at) => (shape[at] -= along * value));
      }
    }
    const norm = Math.sqrt(sumOfProducts(shape, shape, 0)) || 1;
    shape.forEach((value, at) => (shape[at] = value / norm));
    return shape;
  });
}

/** `noisePowers` is by tap. `blind` shapes are by antenna. */
export function dwellOf(
  series: Series,
  sensor: Sensor,
  noisePowers: Float32Array,
  blind: ComplexBuffer[][],
): Dwell {
  const [frames, antennas, taps] = [series.frames.length, series.frames[0].length, noisePowers.length];
  const weights = noisePowers.map((power) => 1 / Math.sqrt(power));
  const interleave = (cirs: ComplexBuffer[], into: Float32Array, first: number, step: number) => {
    for (const antenna of indices(antennas)) {
      const { re, im } = cirs[antenna];
      for (let tap = 0, at = first + antenna * step; tap < taps; tap++, at += antennas * step) {
        into[at] = weights[tap] * re[tap];
        into[at + 1] = weights[tap] * im[tap];
      }
    }
    return into;
  };
  const values = new Float32Array(taps * tapStride({ antennas, frames }));
  series.frames.forEach((frame, n) => interleave(frame, values, 2 * n, 2 * frames));
  const shape = {
    sensor,
    frames,
    antennas,
    durationS: frames * series.intervalS,
    weights,
    blind: orthonormal(blind.map((cirs) => interleave(cirs, new Float32Array(2 * taps * antennas), 0, 2))),
  };
  return { ...shape, data: patchOf(shape, 0, values) };
}

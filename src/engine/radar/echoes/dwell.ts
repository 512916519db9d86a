import { indices } from '../../core/collections';
import { floats } from '../../core/scratch';
import type { ComplexBuffer } from '../../dsp/complex';
import { sumOfProducts } from '../../dsp/shifts';
import { centreRows, projectRows } from '../loops';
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
  const blindParts = floats(blind.length * length);
  centreRows(values, length);
  blind.forEach((shape, k) => projectRows(blindParts, k, values, length, shape, firstTap * antennas));
  return { firstTap, values, blindParts };
}

/** Values with I and Q in turn, times j. */
export function timesJ(values: Float32Array): Float32Array {
  const turned = floats(values.length);
  for (let n = 0; n < values.length; n += 2) {
    turned[n] = -values[n + 1];
    turned[n + 1] = values[n];
  }
  return turned;
}

/** The real inner product of what is left of two patches without the blind shapes. */
export const dot = (dwell: Dwell, a: Patch, b: Patch) =>
  sumOfProducts(a.values, b.values, (a.firstTap - b.firstTap) * tapStride(dwell)) -
  sumOfProducts(a.blindParts, b.blindParts);

function orthonormal(shapes: Float32Array[]): Float32Array[] {
  return shapes.map((shape, n) => {
    for (const earlier of shapes.slice(0, n)) {
      for (const axis of [earlier, timesJ(earlier)]) {
        const along = sumOfProducts(shape, axis);
        axis.forEach((value, at) => (shape[at] -= along * value));
      }
    }
    const norm = Math.sqrt(sumOfProducts(shape, shape)) || 1;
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
  const values = floats(taps * tapStride({ antennas, frames }));
  series.frames.forEach((frame, n) => interleave(frame, values, 2 * n, 2 * frames));
  const shape = {
    sensor,
    frames,
    antennas,
    durationS: frames * series.intervalS,
    weights,
    blind: orthonormal(blind.map((cirs) => interleave(cirs, floats(2 * taps * antennas), 0, 2))),
  };
  return { ...shape, data: patchOf(shape, 0, values) };
}

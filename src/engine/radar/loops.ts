import { kernelFor } from '../dsp/kernel';

// The inner loops of a map and of a fit, with twins in kernels/dsp/sensing.ts.

/**
 * `block` has each frame's real parts and then its imaginary ones, and `turns` has, for each bin, each frame's weight as I and Q.
 * It adds the power of each weighted sum to `powers`, by bin and then tap. Transforms this short are quicker side by side than as FFTs.
 */
export function addDopplerPowers(
  powers: Float32Array,
  block: Float32Array,
  turns: Float32Array,
  frames: number,
): void {
  const [taps, bins] = [block.length / (2 * frames), turns.length / (2 * frames)];
  const simd = kernelFor(block.length, powers.length + block.length + turns.length);
  if (simd) {
    simd.wasm.addDopplerPowers(simd.inOut(powers), simd.input(block), frames, taps, simd.input(turns), bins);
    return simd.done();
  }
  for (let bin = 0; bin < bins; bin++)
    for (let tap = 0; tap < taps; tap++) {
      let re = 0;
      let im = 0;
      for (let at = tap, turn = 2 * frames * bin; at < block.length; at += 2 * taps, turn += 2) {
        re += block[at] * turns[turn] - block[at + taps] * turns[turn + 1];
        im += block[at] * turns[turn + 1] + block[at + taps] * turns[turn];
      }
      powers[bin * taps + tap] += re * re + im * im;
    }
}

// In a fit, a row is `length` floats: each frame's I and Q in turn.

const kernelForRows = (length: number, floats: number) => (length % 4 ? null : kernelFor(length, floats));

/** Takes its mean from each row, in place. */
export function centreRows(values: Float32Array, length: number): void {
  const simd = kernelForRows(length, values.length);
  if (simd) {
    simd.wasm.centreRows(simd.inOut(values), values.length / length, length);
    return simd.done();
  }
  for (let start = 0; start < values.length; start += length)
    for (let first = start; first < start + 2; first++) {
      let sum = 0;
      for (let n = first; n < start + length; n += 2) sum += values[n];
      for (let n = first; n < start + length; n += 2) values[n] -= (2 * sum) / length;
    }
}

/** Most taps hold nothing that stands still, so a shape has less power than this in them. */
const NEGLIGIBLE = 1e-5;

/** Adds each row times the conjugate of its value in `shape` to row `row` of `sums`. The first row has value `first`. */
export function projectRows(
  sums: Float32Array,
  row: number,
  values: Float32Array,
  length: number,
  shape: Float32Array,
  first: number,
): void {
  const simd = kernelForRows(length, sums.length + values.length + shape.length);
  if (simd) {
    simd.wasm.projectRows(
      simd.skip(simd.inOut(sums), row * length),
      simd.input(values),
      values.length / length,
      length,
      simd.skip(simd.input(shape), 2 * first),
      NEGLIGIBLE,
    );
    return simd.done();
  }
  for (let start = 0, cell = 2 * first; start < values.length; start += length, cell += 2) {
    const re = shape[cell];
    const im = shape[cell + 1];
    if (re * re + im * im < NEGLIGIBLE) continue;
    for (let n = start, at = row * length; n < start + length; n += 2, at += 2) {
      sums[at] += re * values[n] + im * values[n + 1];
      sums[at + 1] += re * values[n + 1] - im * values[n];
    }
  }
}

/** What an echo is the product of, as pairs of rows. A real value stands in the places of both I and Q. */
export interface Factors {
  /** For each tap: the pulse, and its derivative by the delay. */
  byTap: Float32Array;
  /** For each antenna: the gain, and its derivative by the sine. */
  byAntenna: Float32Array;
  /** The time along the way, and the derivative of the lag by the time of the turn. */
  byFrame: Float32Array;
  tapsPerRadian: number;
}

/** Fills the patches of `out`: the echo alone, or also its derivatives by the phase and by all `KEYS`, or all but the last. */
export function echoRows(out: Float32Array[], factors: Factors): void {
  const { byTap, byAntenna, byFrame, tapsPerRadian } = factors;
  const length = byFrame.length / 2;
  const simd = kernelForRows(
    length,
    out.length * out[0].length + byTap.length + byAntenna.length + byFrame.length,
  );
  if (simd) {
    simd.wasm.echoRows(
      simd.asWords(out.map((patch) => simd.output(patch))),
      out.length,
      length,
      simd.input(byTap),
      byTap.length / byFrame.length,
      simd.input(byAntenna),
      byAntenna.length / byFrame.length,
      simd.input(byFrame),
      tapsPerRadian,
    );
    return simd.done();
  }
  for (let tap = 0, to = 0; tap < byTap.length; tap += 2 * length)
    for (let antenna = 0; antenna < byAntenna.length; antenna += 2 * length)
      for (let n = 0; n < length; n++, to++) {
        const pulse = byTap[tap + n];
        const own = (out[0][to] = pulse * byAntenna[antenna + n]);
        if (out.length === 1) continue;
        const along = byFrame[n];
        const byPhase = (n % 2 ? 1 : -1) * byTap[tap + (n ^ 1)] * byAntenna[antenna + (n ^ 1)];
        const byDelay = byTap[tap + length + n] * byAntenna[antenna + n];
        const byLag = tapsPerRadian * byDelay - byPhase;
        const bySine = pulse * byAntenna[antenna + length + n];
        out[1][to] = byPhase;
        out[2][to] = byDelay;
        out[3][to] = along * byLag;
        out[4][to] = along * along * byLag;
        out[5][to] = bySine;
        out[6][to] = along * bySine;
        out[7][to] = along * own;
        if (out.length > 8) out[8][to] = byFrame[length + n] * byLag;
      }
}

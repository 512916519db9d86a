import { clamp, indices, mod, sum } from '../../../core/collections';
import {
  angleOf,
  complexBuffer,
  energyOf,
  innerProduct,
  partOf,
  powerOf,
  rotate,
  type ComplexBuffer,
} from '../../../dsp/complex';
import { resample } from '../../../dsp/resample';
import { indexOfMax, median } from '../../../dsp/statistics';
import type { CirLog } from '../../../files/cir/log';
import { MAX_LOG_TAPS } from '../../../files/limits';
import { without } from '../../../radar/series';
import { TAP_NS } from '../../units';

/** The deviation of the low-pass filter's bell, in the taps of a report. A bell does not ring, so it makes no echoes. */
const BELL_TAPS = 0.7;

/** White noise turns no way, so by chance far less of it than this does. */
const LEAST_TURNING = 0.3;

/** Where the usual peak is put, so that any file fills a report's 16 bits. */
const PEAK_LSB = 2 ** 14;

/** A log's CIRs on the taps of a report. */
export interface Taps {
  cirAt(frame: number): ComplexBuffer;
  frameCount: number;
  isPeriodic: boolean;
  /** By how much the file's amplitudes are multiplied. */
  gain: number;
}

/** Up to `most` numbers under `count`, evenly spread. */
export function spreadOver(count: number, most: number): number[] {
  const some = Math.min(count, most);
  return indices(some).map((n) => Math.floor(((n + 0.5) * count) / some));
}

/** How some CIRs turn from tap to tap: by how many radians, and what share of their energy does. */
function turnOf(cirs: ComplexBuffer[]) {
  const turns = cirs.map((cir) => innerProduct(partOf(cir, 1, cir.re.length), cir));
  const turn = turns.reduce((a, b) => [a[0] + b[0], a[1] + b[1]]);
  return { radians: angleOf(turn), share: Math.hypot(...turn) / sum(cirs.map(energyOf)) };
}

/**
 * The middle of the band, in radians a tap. A file may be complex and still lie off 0 Hz. What stands still may be a
 * converter's pattern outside the band, so it counts only if all that changes is white noise.
 */
function bandCentre(cirs: ComplexBuffer[]): number {
  const sized = cirs.map((cir) => cut(cir, 0, cirs[0].re.length, false));
  const { mean } = momentsOf(sized);
  const changing = turnOf(sized.flatMap((cir) => without([cir], [mean])));
  return (changing.share > LEAST_TURNING ? changing : turnOf(cirs)).radians;
}

/** Keeps one in `step` taps, and of the band only what those can hold. */
function thinner(step: number, centre: number, hasPhase: boolean) {
  const reach = Math.ceil(3.5 * BELL_TAPS * step);
  const kernels: Float32Array[] = [];
  const kernelAt = (tap: number) =>
    (kernels[tap] ??= Float32Array.from(indices(2 * reach + 1), (n) =>
      Math.exp(-0.5 * ((Math.round(tap * step) - reach + n - tap * step) / (BELL_TAPS * step)) ** 2),
    ).map((weight) => weight / (BELL_TAPS * step * Math.sqrt(2 * Math.PI))));
  const whole = kernelAt(0).reduce((all, weight) => all + weight ** 2, 0);
  let work = complexBuffer(0);
  return (cir: ComplexBuffer, length: number) => {
    if (work.re.length !== cir.re.length) work = complexBuffer(cir.re.length);
    const { re, im } = work;
    re.set(cir.re);
    im.set(cir.im);
    // Real values may be a carrier, which the filter would wipe out.
    if (hasPhase) rotate(work, 0, -centre);
    else for (let n = 0; n < re.length; n++) re[n] = Math.abs(re[n]);
    const out = complexBuffer(length);
    for (let tap = 0; tap < length; tap++) {
      const kernel = kernelAt(tap);
      const first = Math.round(tap * step) - reach;
      let sumRe = 0;
      let sumIm = 0;
      let inside = 0;
      for (let at = Math.max(0, first), end = Math.min(re.length, first + kernel.length); at < end; at++) {
        sumRe += kernel[at - first] * re[at];
        sumIm += kernel[at - first] * im[at];
        inside += kernel[at - first] ** 2;
      }
      // At the ends a part of the bell lies outside, and a tap with less noise than the others would set the floor too low.
      const gain = Math.sqrt(whole / inside);
      out.re[tap] = gain * sumRe;
      out.im[tap] = gain * sumIm;
    }
    return out;
  };
}

/** Ranges are counted in the taps of a report, so a file with others is interpolated. */
export function tapsOf({ frames, tapNs, hasPhase, isPeriodic }: CirLog): Taps {
  const some = spreadOver(frames.length, 32).map((frame) => frames[frame].cir);
  const step = TAP_NS / tapNs;
  const thin = thinner(step, bandCentre(some), hasPhase);
  const converted = (cir: ComplexBuffer) => {
    if (Math.abs(step - 1) < 0.002) return cut(cir, 0, cir.re.length, false);
    const length = clamp(Math.floor((cir.re.length - 1) / step) + 1, 1, MAX_LOG_TAPS);
    return step > 1.1 ? thin(cir, length) : resample(cir, 0, step, length);
  };
  const peaks = Float32Array.from(some, (cir) => {
    const { re, im } = converted(cir);
    return re.reduce((peak, value, tap) => Math.max(peak, Math.hypot(value, im[tap])), 0);
  });
  const gain = PEAK_LSB / (median(peaks) || peaks[indexOfMax(peaks)] || PEAK_LSB);
  return {
    cirAt: (frame) => rotate(converted(frames[frame].cir), 0, 0, gain),
    frameCount: frames.length,
    isPeriodic,
    gain,
  };
}

/** `length` taps from `start`. Past the end of a CIR that is not periodic they are 0. */
export function cut({ re, im }: ComplexBuffer, start: number, length: number, isPeriodic: boolean) {
  const part = complexBuffer(length);
  const end = isPeriodic ? length : Math.min(length, re.length - start);
  for (let tap = 0, at = mod(start, re.length); tap < end; tap++, at = at + 1 < re.length ? at + 1 : 0) {
    part.re[tap] = re[at];
    part.im[tap] = im[at];
  }
  return part;
}

/** Each tap's mean over some CIRs of one length, the power of that, and the power of what differs from the mean. */
export function momentsOf(cirs: ComplexBuffer[]) {
  const taps = cirs[0].re.length;
  const mean = complexBuffer(taps);
  const moving = new Float32Array(taps);
  for (const { re, im } of cirs)
    for (let tap = 0; tap < taps; tap++) {
      mean.re[tap] += re[tap] / cirs.length;
      mean.im[tap] += im[tap] / cirs.length;
    }
  const share = 1 / Math.max(1, cirs.length - 1);
  for (const { re, im } of cirs)
    for (let tap = 0; tap < taps; tap++)
      moving[tap] += share * ((re[tap] - mean.re[tap]) ** 2 + (im[tap] - mean.im[tap]) ** 2);
  return { mean, still: powerOf(mean), moving };
}

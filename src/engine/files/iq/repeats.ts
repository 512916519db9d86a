import { indices } from '../../core/collections';
import { addConstant, partOf, type ComplexBuffer } from '../../dsp/complex';
import { BLOCK, kernelFor } from '../../dsp/kernel';
import { median } from '../../dsp/statistics';
import { convertInto } from '../../dsp/stored';
import { NARROW_HZ } from '../../wifi/rx/channelize';
import { STF_PERIOD } from '../../wifi/rx/detect';
import { readerOf } from './samples';
import type { Lanes } from './stored';

// Finds the places where samples repeat as an L-STF would, at any rate, scale and DC, and in either order of I and Q.

/** So many are looked at, from the start. */
export const TRIAL_SAMPLES = 2 ** 22;

const PROBE = { every: 512, length: 16 };
const BURSTS = 6;
const MIN_CONTRAST = 0.35;

/** Of the correlation, in periods of the L-STF. */
const WINDOW = 7;

/** A value so many times what most others stay under is no sample, but part of a header. */
const OUTLIER = 1e4;

function probe({ block }: Lanes, start: number, channel: number): number {
  const { i, q, step } = block(start, PROBE.length, channel);
  const firstI = i[0];
  const firstQ = q[0];
  let power = 0;
  let meanI = 0;
  let meanQ = 0;
  for (let at = 0; at < PROBE.length * step; at += step) {
    const a = i[at] - firstI;
    const b = q[at] - firstQ;
    power += a * a + b * b;
    meanI += a;
    meanQ += b;
  }
  return power - (meanI ** 2 + meanQ ** 2) / PROBE.length || 0;
}

/** The samples before which the power rises the most. */
function burstsIn(lanes: Lanes, channel: number): number[] {
  const probes = Math.floor(Math.min(TRIAL_SAMPLES, lanes.lengths[channel]) / PROBE.every);
  const powers = new Float64Array(probes);
  for (let n = 0; n < probes; n++) powers[n] = probe(lanes, n * PROBE.every, channel);
  const mean = (from: number, to: number) => {
    let all = 0;
    for (let n = Math.max(0, from); n < Math.min(to, probes); n++) all += powers[n];
    return all / (to - Math.max(0, from));
  };
  const floor = 1e-6 * median(powers) + 1e-30;
  const rises = new Float64Array(probes);
  for (let n = 1; n < probes; n++)
    rises[n] = Math.min(powers[n], mean(n, n + 2)) / (mean(n - 3, n) + floor) || 0;
  return indices(probes)
    .filter((n) => rises[n] > 2)
    .sort((a, b) => rises[b] - rises[a])
    .slice(0, BURSTS)
    .map((n) => n * PROBE.every);
}

/** For each period but the last: its energy, and its products with the samples one period and half a period later. */
export function repeatSums(samples: ComplexBuffer, period: number): Float32Array {
  const { re, im } = samples;
  const half = period >> 1;
  const periods = Math.max(0, Math.floor(re.length / period) - 1);
  const sums = new Float32Array(5 * periods);
  const simd = kernelFor(periods * period, 4 * period);
  if (simd) {
    for (let first = 0, most = Math.ceil(BLOCK / period); first < periods; first += most) {
      const count = Math.min(most, periods - first);
      const part = partOf(samples, first * period, (first + count + 1) * period);
      simd.wasm.repeatSums(
        simd.input(part.re),
        simd.input(part.im),
        period,
        count,
        simd.output(sums.subarray(5 * first, 5 * (first + count))),
      );
      simd.done();
    }
    return sums;
  }
  for (let p = 0, at = 0; p < periods; p++, at += 5) {
    for (let n = p * period, end = n + period; n < end; n++) {
      const a = re[n];
      const b = im[n];
      sums[at] += (a * a + b * b + re[n + period] ** 2 + im[n + period] ** 2) / 2;
      sums[at + 1] += a * re[n + period] + b * im[n + period];
      sums[at + 2] += a * im[n + period] - b * re[n + period];
      sums[at + 3] += a * re[n + half] + b * im[n + half];
      sums[at + 4] += a * im[n + half] - b * re[n + half];
    }
  }
  return sums;
}

/** Where the samples are most like themselves one period later, but not half a period later, as a tone would be. */
function bestRepeat(samples: ComplexBuffer, period: number) {
  const sums = repeatSums(samples, period);
  const periods = sums.length / 5;
  let best = { at: 0, contrast: 0 };
  for (let p = 0; p + WINDOW <= periods; p++) {
    let energy = 0;
    let re = 0;
    let im = 0;
    let halfRe = 0;
    let halfIm = 0;
    for (let at = 5 * p; at < 5 * (p + WINDOW); at += 5) {
      energy += sums[at];
      re += sums[at + 1];
      im += sums[at + 2];
      halfRe += sums[at + 3];
      halfIm += sums[at + 4];
    }
    const contrast = (Math.sqrt(re * re + im * im) - Math.sqrt(halfRe * halfRe + halfIm * halfIm)) / energy;
    // A PPDU's first STF is the one that is wanted.
    if (contrast > 1.05 * best.contrast) best = { at: p * period, contrast };
  }
  return best;
}

/** Without DC and outliers, and at a scale near 1. */
export function stretchOf(lanes: Lanes, channel: number, start: number, length: number): ComplexBuffer {
  const samples = readerOf(lanes, 1)(start, length, channel);
  const { re, im } = partOf(samples, Math.max(0, -start), Math.max(0, lanes.lengths[channel] - start));
  const some = (part: Float32Array) =>
    new Float32Array(Math.min(255, part.length)).map(
      (_, n, all) => part[Math.floor((n * part.length) / all.length)],
    );
  const middles = [re, im].map((part) => median(some(part)));
  const sizes = some(re)
    .map((value) => Math.abs(value - middles[0]))
    .filter(Boolean)
    .sort();
  const scale = 1 / (sizes[Math.floor(0.95 * sizes.length)] ?? 1);
  addConstant({ re, im }, -middles[0], -middles[1]);
  convertInto({ re, im }, { i: re, q: im, step: 1 }, 0, OUTLIER / scale, scale);
  return samples;
}

export const periodAt = (rateHz: number) => Math.round((STF_PERIOD * rateHz) / NARROW_HZ);

/** The likeliest rates, each with the place of its L-STF. It looks where the power rises, or `everywhere`, which is slow. */
export function repeatsIn(lanes: Lanes, channel: number, ratesHz: number[], everywhere: boolean) {
  const longest = periodAt(Math.max(...ratesHz));
  const lead = 2 * PROBE.every;
  // A generator's file starts with its PPDU, or after a short gap.
  const regions = [
    { start: 0, span: everywhere ? TRIAL_SAMPLES : 8 * PROBE.every },
    ...(everywhere ? [] : burstsIn(lanes, channel)).map((at) => ({ start: at - lead, span: lead })),
  ].map((region) => ({
    ...region,
    samples: stretchOf(
      lanes,
      channel,
      region.start,
      Math.min(region.span + 12 * longest, lanes.lengths[channel] - region.start),
    ),
  }));
  return ratesHz
    .flatMap((rateHz) =>
      regions.map(({ start, span, samples }) => {
        const { at, contrast } = bestRepeat(
          partOf(samples, 0, span + 12 * periodAt(rateHz)),
          periodAt(rateHz),
        );
        return { rateHz, at: start + at, contrast };
      }),
    )
    .filter(({ contrast }) => contrast > MIN_CONTRAST)
    .sort((a, b) => b.contrast - a.contrast);
}

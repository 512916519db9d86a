import { indices } from '../../core/collections';
import { hasError } from '../../core/finding';
import { addConstant, energyOf, partOf, type ComplexBuffer } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import { total } from '../../dsp/statistics';
import { NARROW_HZ } from '../../wifi/rx/channelize';
import { conditioned } from '../../wifi/rx/dc';
import { STF_PERIOD } from '../../wifi/rx/detect';
import { readAll } from '../../wifi/rx/scan';
import { SURE } from '../../wifi/rx/search';
import { constellationOf } from '../../wifi/rx/symbols';
import { recordingOf } from './recording';
import { readerOf } from './samples';
import type { Lanes } from './stored';

// Finds out under which reading some samples hold a PPDU. The receiver is the judge, but it is too slow to try every
// rate, so it only gets the places where something repeats as an L-STF would.

// prettier-ignore
export const COMMON_RATES_HZ = [
  20, 22, 25, 30, 30.72, 32, 40, 44, 50, 56, 60, 61.44, 80, 100, 120, 122.88, 125, 160, 200, 240, 245.76, 250, 320, 400, 480, 491.52,
  500, 640, 960, 1000, 1280,
].map((mhz) => Math.round(1e6 * mhz));

/** So many are looked at, from the start. */
export const TRIAL_SAMPLES = 2 ** 22;

const PROBE = { every: 512, length: 16 };
const [BURSTS, TRIED_RATES] = [3, 3];
const MIN_CONTRAST = 0.35;

/** In periods of the L-STF: the window of the correlation, and what the receiver gets on either side of its start. */
const [WINDOW, BEFORE, AFTER] = [7, 8, 44];

/** Up to the end of L-SIG. */
const LEGACY_PERIODS = 25;

function probe({ block, zero }: Lanes, start: number, channel: number): number {
  const { i, q, step } = block(start, PROBE.length, channel);
  const [firstI, firstQ] = [i[0] - zero, q[0] - zero];
  let [power, meanI, meanQ] = [0, 0, 0];
  for (let at = 0; at < PROBE.length * step; at += step) {
    const [a, b] = [i[at] - zero - firstI, q[at] - zero - firstQ];
    power += a * a + b * b;
    meanI += a;
    meanQ += b;
  }
  return power - (meanI ** 2 + meanQ ** 2) / PROBE.length || 0;
}

/** The samples before which the power rises the most. */
function burstsIn(lanes: Lanes, channel: number): number[] {
  const probes = Math.floor(Math.min(TRIAL_SAMPLES, lanes.lengths[channel]) / PROBE.every);
  const powers = indices(probes).map((n) => probe(lanes, n * PROBE.every, channel));
  const mean = (from: number, to: number) =>
    total(Float32Array.from(powers.slice(Math.max(0, from), to))) / (to - Math.max(0, from));
  const floor = 1e-6 * mean(0, probes);
  const rises = powers.map((power, n) =>
    n ? Math.min(power, mean(n, n + 2)) / (mean(n - 3, n) + floor) || 0 : 0,
  );
  return indices(probes)
    .filter((n) => rises[n] > 2)
    .sort((a, b) => rises[b] - rises[a])
    .slice(0, BURSTS)
    .map((n) => n * PROBE.every);
}

/** Where the samples are most like themselves one period later, but not half a period later, as a tone would be. */
function bestRepeat({ re, im }: ComplexBuffer, period: number) {
  const [half, window] = [period >> 1, WINDOW * period];
  const periods = Math.floor(re.length / period) - 1;
  const sums = new Float64Array(5 * (periods + 1));
  let [energy, wholeRe, wholeIm, halfRe, halfIm] = [0, 0, 0, 0, 0];
  for (let p = 0; p < periods; p++) {
    for (let n = p * period, end = n + period; n < end; n++) {
      const a = re[n];
      const b = im[n];
      energy += (a * a + b * b + re[n + period] ** 2 + im[n + period] ** 2) / 2;
      wholeRe += a * re[n + period] + b * im[n + period];
      wholeIm += a * im[n + period] - b * re[n + period];
      halfRe += a * re[n + half] + b * im[n + half];
      halfIm += a * im[n + half] - b * re[n + half];
    }
    sums.set([energy, wholeRe, wholeIm, halfRe, halfIm], 5 * (p + 1));
  }
  let best = { at: 0, contrast: 0 };
  for (let p = 0; p + WINDOW <= periods; p++) {
    const over = (part: number) => sums[5 * (p + WINDOW) + part] - sums[5 * p + part];
    const contrast =
      (Math.hypot(over(1), over(2)) - Math.hypot(over(3), over(4))) / (over(0) + 1e-9 * window);
    // A PPDU's first STF is the one that is wanted.
    if (contrast > 1.05 * best.contrast) best = { at: p * period, contrast };
  }
  return best;
}

/** Without DC, and at a mean power of 1. */
function stretchOf(lanes: Lanes, channel: number, start: number, length: number): ComplexBuffer {
  const samples = readerOf(lanes, 1, true)(start, length, channel);
  const held = partOf(samples, Math.max(0, -start), Math.max(0, lanes.lengths[channel] - start));
  addConstant(held, -total(held.re) / held.re.length, -total(held.im) / held.im.length);
  const scale = Math.sqrt(length / energyOf(samples));
  for (const part of Number.isFinite(scale) ? [samples.re, samples.im] : [])
    for (let n = 0; n < length; n++) part[n] *= scale;
  return samples;
}

const periodAt = (rateHz: number) => Math.round((STF_PERIOD * rateHz) / NARROW_HZ);

/** The likeliest rates, each with the place of its L-STF. */
function repeatsIn(lanes: Lanes, channel: number, ratesHz: number[]) {
  const longest = periodAt(Math.max(...ratesHz));
  const lead = 2 * PROBE.every;
  // A generator's file starts with its PPDU, or after a short gap.
  const regions = [
    { start: 0, span: 8 * PROBE.every },
    ...burstsIn(lanes, channel).map((at) => ({ start: at - lead, span: lead })),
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

/** How far the points of a sound L-SIG lie above their errors. Unlike the SNR of the L-LTF, this also sees distortion. */
function merOf(samples: ComplexBuffer, rateHz: number): number {
  for (const [{ quality }, { lSig, channels, modulated }] of readAll(
    conditioned(recordingOf('', samples, rateHz)),
  )) {
    if (!lSig || hasError(lSig.findings) || quality < SURE) continue;
    const { re, im } = constellationOf(
      '',
      channels,
      modulated[0].firstSymbol,
      modulated[0].mappings.slice(0, 1),
    ).points;
    return -dbOfPower(
      total(re.map((value, n) => (Math.abs(value) - 1) ** 2 + im[n] ** 2)) / re.length + 1e-9,
    );
  }
  return -Infinity;
}

export interface Trial {
  rateHz: number;
  isSwapped: boolean;
  merDb: number;
}

/** A later trial must be so much better than an earlier one, since what is likelier is tried first. */
const MARGIN_DB = 1;
const MIN_MER_DB = 2;

export const bestOf = <Kind extends Trial>(trials: Kind[]) =>
  trials.reduce<Kind | undefined>(
    (best, one) => (one.merDb > (best ? best.merDb + MARGIN_DB : MIN_MER_DB) ? one : best),
    undefined,
  );

/** The rate and the order of I and Q under which a PPDU decodes best, if any does. */
export function tryRates(lanes: Lanes, ratesHz: number[]): Trial | undefined {
  for (const channel of indices(Math.min(2, lanes.lengths.length))) {
    const possible = ratesHz.filter((rateHz) => lanes.lengths[channel] >= LEGACY_PERIODS * periodAt(rateHz));
    const repeats = possible.length ? repeatsIn(lanes, channel, possible) : [];
    const periods = [...new Set(repeats.map(({ rateHz }) => periodAt(rateHz)))].slice(0, TRIED_RATES);
    const trials = ratesHz.flatMap((rateHz) => {
      const period = periodAt(rateHz);
      const places = periods.includes(period) ? repeats.filter((repeat) => repeat.rateHz === rateHz) : [];
      for (const { at } of places.slice(0, 2)) {
        const { re, im } = stretchOf(lanes, channel, at - BEFORE * period, (BEFORE + AFTER) * period);
        const both = [false, true].map((isSwapped) => ({
          rateHz,
          isSwapped,
          merDb: merOf(isSwapped ? { re: im, im: re } : { re, im }, rateHz),
        }));
        if (bestOf(both)) return both;
      }
      return [];
    });
    const best = bestOf(trials);
    if (best) return best;
  }
  return undefined;
}

import { memoize } from '../../core/collections';
import { floats } from '../../core/scratch';
import {
  accumulate,
  addConstant,
  angleOf,
  complexBuffer,
  copyOf,
  energyOf,
  innerProduct,
  multiply,
  partOf,
  powerOf,
  rotate,
  type ComplexBuffer,
} from '../../dsp/complex';
import { fft, fftInto, inverseFft, inverseFftInPlace } from '../../dsp/fft';
import { indexOfMax, total } from '../../dsp/statistics';
import { L_LTF, L_LTF_TONES, LEGACY_FFT } from '../spec/ofdm/legacy';
import { STF_PERIOD, type Trigger } from './detect';

/** In samples from the PPDU's start. */
export const STF_END = 160;
export const LTF_START = 192;
export const LTF_END = 320;

/** How far from its guess the start is sought. */
export const SEARCH = 96;

/** The FFT window starts this early, inside the guard interval, so that an early path does no harm. */
export const BACK_OFF = 4;

const GUARD = 16;
const CLUSTER = 8;

const CORRELATOR_SIZE = 512;

/** The L-LTF by FFT bin. */
const ltfBins = memoize(() => {
  const bins = complexBuffer(LEGACY_FFT);
  for (const tone of L_LTF_TONES) bins.re[tone & (LEGACY_FFT - 1)] = L_LTF(tone);
  return bins;
});

/** The spectrum of one L-LTF symbol. */
const ltfSpectrum = memoize(() => fft(inverseFft(ltfBins()), CORRELATOR_SIZE));

/** A legacy preamble in one 20 MHz channel. */
export interface Acquisition {
  start: number;
  /** The frequency offset, in radians a sample. */
  step: number;
  /** The share of the L-LTF's power that a channel as short as the guard interval explains. Noise gives 0.1. */
  quality: number;
  power: number;
}

function firstPath(samples: ComplexBuffer): number {
  const spectrum = fft(partOf(samples, LTF_START, samples.re.length), CORRELATOR_SIZE);
  const power = powerOf(inverseFftInPlace(multiply(spectrum, ltfSpectrum(), true)));
  // Both symbols must match: one alone also does, 64 samples off.
  const both = floats(2 * SEARCH);
  for (let lag = 0; lag < both.length; lag++) both[lag] = Math.sqrt(power[lag] * power[lag + LEGACY_FFT]);
  const peak = indexOfMax(both);
  const from = Math.max(0, peak - CLUSTER);
  const isPath = (value: number, n: number) => value >= 0.3 * both[peak] && !(both[from + n + 1] > value);
  return from + both.subarray(from, peak + 1).findIndex(isPath);
}

/** The turn in each sample, from repeats `lag` apart in some stretches. */
function turnIn(samples: ComplexBuffer, lag: number, stretches: [from: number, to: number][]): number {
  const products = stretches.map(([from, to]) =>
    innerProduct(partOf(samples, from + lag, to), partOf(samples, from, to)),
  );
  return angleOf(products.reduce(([re, im], [a, b]) => [re + a, im + b])) / lag;
}

function qualityOf(ltfs: ComplexBuffer): { quality: number; power: number } {
  const mean = complexBuffer(LEGACY_FFT);
  for (const start of [0, LEGACY_FFT]) accumulate(mean, partOf(ltfs, start, start + LEGACY_FFT), 1 / 2);
  const response = inverseFftInPlace(multiply(fftInto(mean, mean), ltfBins()));
  const power = energyOf(ltfs) / ltfs.re.length;
  const explained = energyOf(partOf(response, 1, 1 + GUARD)) / LEGACY_FFT;
  return { quality: explained / power || 0, power };
}

const withoutMean = (samples: ComplexBuffer) =>
  addConstant(samples, -total(samples.re) / samples.re.length, -total(samples.im) / samples.im.length);

/** Finds the L-LTF after a trigger. The samples must reach `SEARCH` beyond the preamble on both sides. */
export function acquire(samples: ComplexBuffer, trigger: Trigger): Acquisition {
  const origin = trigger.end - STF_END - SEARCH;
  const around = rotate(
    withoutMean(copyOf(partOf(samples, origin, origin + LTF_END + 2 * SEARCH))),
    0,
    -trigger.step,
  );
  const offset = firstPath(around);
  const preamble = partOf(around, offset, offset + LTF_END);
  // A real radio is still settling in the first part of the L-STF.
  const coarse = turnIn(preamble, STF_PERIOD, [[2 * STF_PERIOD, STF_END - BACK_OFF]]);
  rotate(preamble, 0, -coarse);
  const fine = turnIn(preamble, LEGACY_FFT, [
    [3 * STF_PERIOD, STF_END - BACK_OFF],
    [LTF_START - GUARD, LTF_END - BACK_OFF],
  ]);
  rotate(preamble, 0, -fine);
  return {
    start: origin + offset,
    step: trigger.step + coarse + fine,
    ...qualityOf(partOf(preamble, LTF_START - BACK_OFF, LTF_END - BACK_OFF)),
  };
}

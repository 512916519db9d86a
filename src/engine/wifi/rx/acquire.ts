import {
  angleOf,
  complexBuffer,
  copyOf,
  innerProduct,
  partOf,
  powerOf,
  rotate,
  type ComplexBuffer,
} from '../../dsp/complex';
import { fft, inverseFft, inverseFftInPlace } from '../../dsp/fft';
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

function ltfSpectrum(): ComplexBuffer {
  const tones = complexBuffer(LEGACY_FFT);
  for (const tone of L_LTF_TONES) tones.re[tone & (LEGACY_FFT - 1)] = L_LTF(tone);
  return fft(inverseFftInPlace(tones), CORRELATOR_SIZE);
}

/** The spectrum of one L-LTF symbol. */
const LTF = ltfSpectrum();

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
  const { re, im } = fft(partOf(samples, LTF_START, samples.re.length), CORRELATOR_SIZE);
  for (let k = 0; k < CORRELATOR_SIZE; k++) {
    const product = re[k] * LTF.re[k] + im[k] * LTF.im[k];
    im[k] = im[k] * LTF.re[k] - re[k] * LTF.im[k];
    re[k] = product;
  }
  const power = powerOf(inverseFftInPlace({ re, im }));
  // Both symbols must match: one alone also does, 64 samples off.
  const both = power.slice(0, 2 * SEARCH).map((value, lag) => Math.sqrt(value * power[lag + LEGACY_FFT]));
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
  const [first, second] = [0, LEGACY_FFT].map((start) => fft(partOf(ltfs, start, start + LEGACY_FFT)));
  const response = complexBuffer(LEGACY_FFT);
  for (const tone of L_LTF_TONES) {
    const bin = tone & (LEGACY_FFT - 1);
    response.re[bin] = (L_LTF(tone) * (first.re[bin] + second.re[bin])) / 2;
    response.im[bin] = (L_LTF(tone) * (first.im[bin] + second.im[bin])) / 2;
  }
  const power = total(powerOf(ltfs)) / ltfs.re.length;
  const explained = total(powerOf(inverseFft(response)).subarray(1, 1 + GUARD)) / LEGACY_FFT;
  return { quality: explained / power || 0, power };
}

function withoutMean(samples: ComplexBuffer): ComplexBuffer {
  for (const part of [samples.re, samples.im]) {
    const mean = total(part) / part.length;
    for (let n = 0; n < part.length; n++) part[n] -= mean;
  }
  return samples;
}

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

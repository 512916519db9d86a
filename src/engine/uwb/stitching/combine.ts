import type { PulseShape } from '../../channel/multipath';
import { indices, mod } from '../../core/collections';
import {
  angleOf,
  complexBuffer,
  copyOf,
  innerProduct,
  partOf,
  rotate,
  type ComplexBuffer,
} from '../../dsp/complex';
import { fft } from '../../dsp/fft';
import { resample } from '../../dsp/resample';
import { hann, total } from '../../dsp/statistics';
import { directPathTap } from '../../radar/series';
import { TAP_NS } from '../units';
import { SUB_BAND_MHZ } from './channels';

/** It makes every grid step a whole number of bins. */
const FFT_SIZE = 256;
const SUB_BAND_BINS = FFT_SIZE / 2;
const BIN_MHZ = SUB_BAND_MHZ / SUB_BAND_BINS;

/** The taper's height at the band's edges. It keeps sidelobes 30 dB down and widens a peak less than a Hann window. */
const TAPER_EDGE = 0.2;

/** One sub-band's CIR at OSR 2. Its direct path must lie in its first eight taps. */
export interface SubBand {
  cir: ComplexBuffer;
  centerMhz: number;
}

/** From the lower edge of the sub-band to the upper. */
function spectrumOf(cir: ComplexBuffer): ComplexBuffer {
  const { re, im } = fft(cir, FFT_SIZE);
  const inBand = (part: Float32Array) =>
    Float32Array.from(indices(SUB_BAND_BINS + 1), (bin) => part[mod(bin - SUB_BAND_BINS / 2, FFT_SIZE)]);
  return { re: inBand(re), im: inBand(im) };
}

/** Where two sub-bands overlap they see the same channel, so what differs is their oscillators' phase. */
function phaseFromOverlap(next: SubBand, last: SubBand): number {
  const shift = Math.round((next.centerMhz - last.centerMhz) / BIN_MHZ);
  const from = (band: SubBand, bin: number) =>
    partOf(spectrumOf(band.cir), Math.max(0, bin), SUB_BAND_BINS + 1);
  return angleOf(innerProduct(from(next, -shift), from(last, shift)));
}

/** Without overlap, the direct path serves: its delay says how far its phase turns from one carrier to the next. */
function phaseFromDirectPath(next: SubBand, last: SubBand, tap: number): number {
  const turn = (2 * Math.PI * (next.centerMhz - last.centerMhz) * tap * TAP_NS) / 1000;
  return angleOf(innerProduct(resample(next.cir, tap, 1, 1), resample(last.cir, tap, 1, 1))) + turn;
}

/** Each sub-band's own phase, against the first's. */
export function estimatePhases(bands: SubBand[]): number[] {
  const directTap = directPathTap(bands.map(({ cir }) => cir));
  const phases = [0];
  for (let n = 1; n < bands.length; n++) {
    const overlaps = Math.abs(bands[n].centerMhz - bands[n - 1].centerMhz) < SUB_BAND_MHZ - BIN_MHZ;
    phases.push(
      phases[n - 1] +
        (overlaps
          ? phaseFromOverlap(bands[n], bands[n - 1])
          : phaseFromDirectPath(bands[n], bands[n - 1], directTap)),
    );
  }
  return phases;
}

/**
 * The CIR of the whole band, at twice its bandwidth. The pulse's own spectrum is divided out, with overlapping
 * bins weighted by it, and a taper keeps the sidelobes low. A path keeps the peak that it has in one sub-band.
 */
export function stitch(bands: SubBand[], phases: number[], pulse: PulseShape, taps: number): ComplexBuffer {
  const centres = bands.map(({ centerMhz }) => centerMhz);
  const lowest = Math.min(...centres);
  const bins = Math.round((Math.max(...centres) - lowest) / BIN_MHZ) + SUB_BAND_BINS;
  const shape = complexBuffer(FFT_SIZE);
  for (let n = -3; n <= 3; n++) shape.re[mod(n, FFT_SIZE)] = pulse.at(n * TAP_NS);
  const gains = spectrumOf(shape).re;

  const whole = complexBuffer(bins + 1);
  const weights = new Float32Array(bins + 1);
  bands.forEach(({ cir, centerMhz }, n) => {
    const { re, im } = rotate(spectrumOf(cir), -phases[n]);
    const first = Math.round((centerMhz - lowest) / BIN_MHZ);
    gains.forEach((gain, bin) => {
      whole.re[first + bin] += gain * re[bin];
      whole.im[first + bin] += gain * im[bin];
      weights[first + bin] += gain * gain;
    });
  });
  const taper = weights.map((_, bin) => TAPER_EDGE + (1 - TAPER_EDGE) * hann(bin, bins + 1));
  const taperSum = total(taper);
  for (const part of [whole.re, whole.im])
    part.forEach((value, bin) => (part[bin] = (value * taper[bin]) / weights[bin] / taperSum));

  // The number of bins is no power of two, and only the first taps are wanted, so each is summed directly.
  const ones = { re: weights.map(() => 1), im: weights.map(() => 0) };
  const cir = complexBuffer(taps);
  for (const tap of indices(taps)) {
    [cir.re[tap], cir.im[tap]] = innerProduct(
      rotate(copyOf(whole), (-Math.PI * tap) / 2, (Math.PI * tap) / bins),
      ones,
    );
  }
  return cir;
}

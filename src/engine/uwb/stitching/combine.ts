import type { PulseShape } from '../../channel/multipath';
import { mod } from '../../core/collections';
import { stage } from '../../core/stage';
import {
  accumulate,
  angleOf,
  complexBuffer,
  copyOf,
  innerProduct,
  multiply,
  partOf,
  rotate,
  type ComplexBuffer,
} from '../../dsp/complex';
import { fft, inverseFftInPlace } from '../../dsp/fft';
import { withScratch } from '../../dsp/kernel';
import { resample } from '../../dsp/resample';
import { hann, total } from '../../dsp/statistics';
import { addWindowed } from '../../dsp/window';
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

const FLAT = new Float32Array(SUB_BAND_BINS + 1).fill(1);

/** From the lower edge of the sub-band to the upper. */
function spectrumOf(cir: ComplexBuffer): ComplexBuffer {
  const spectrum = complexBuffer(SUB_BAND_BINS + 1);
  withScratch(() => void addWindowed(spectrum, 0, fft(cir, FFT_SIZE), -SUB_BAND_BINS / 2, FLAT));
  return spectrum;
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

/** exp(j π n² / (2 bins)) for n up to `length`, and the spectrum of its conjugate from n = -bins to `length`. */
const chirpsOf = stage((bins: number, length: number) => {
  const size = 2 ** Math.ceil(Math.log2(bins + length));
  const [chirp, filter] = [complexBuffer(length), complexBuffer(size)];
  for (let n = 0; n < length; n++) {
    const phase = (Math.PI * n * n) / (2 * bins);
    chirp.re[n] = Math.cos(phase);
    chirp.im[n] = Math.sin(phase);
  }
  for (let n = -bins; n < length; n++) {
    filter.re[n & (size - 1)] = chirp.re[Math.abs(n)];
    filter.im[n & (size - 1)] = -chirp.im[Math.abs(n)];
  }
  return { size, chirp, response: fft(filter) };
});

/** Of the CIR with this spectrum, at twice its bandwidth. The number of bins is no power of two, so it takes Bluestein's chirps. */
function firstTapsOf(spectrum: ComplexBuffer, taps: number): ComplexBuffer {
  const bins = spectrum.re.length - 1;
  const { size, chirp, response } = chirpsOf(bins, Math.max(taps, bins + 1));
  const cir = complexBuffer(taps);
  withScratch(() => {
    const chirped = fft(multiply(copyOf(spectrum), chirp), size);
    accumulate(cir, inverseFftInPlace(multiply(chirped, response)));
  });
  return rotate(multiply(cir, chirp), 0, -Math.PI / 2);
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
  return firstTapsOf(whole, taps);
}

import { clamp, memoize } from '../core/collections';
import { complexBuffer, rotate, type ComplexBuffer } from './complex';
import { fft, fftInto, inverseFftInPlace } from './fft';

/** The rate is taken to suit a plain FFT if no tone is then further off than this share of the spacing. */
const TOLERANCE = 1e-4;

const scratchOf = memoize((size: number) => complexBuffer(size));

/** exp(j `angleAt(n)`), from n = 0. */
function phasors(length: number, angleAt: (n: number) => number): ComplexBuffer {
  const values = complexBuffer(length);
  for (let n = 0; n < length; n++) {
    const angle = angleAt(n);
    values.re[n] = Math.cos(angle);
    values.im[n] = Math.sin(angle);
  }
  return values;
}

function multiply(values: ComplexBuffer, by: ComplexBuffer): ComplexBuffer {
  const { re, im } = values;
  for (let n = 0, end = Math.min(re.length, by.re.length); n < end; n++) {
    const product = re[n] * by.re[n] - im[n] * by.im[n];
    im[n] = re[n] * by.im[n] + im[n] * by.re[n];
    re[n] = product;
  }
  return values;
}

/**
 * Takes the tones of an OFDM symbol from samples at any rate, with no resampling. The period need not be a whole number
 * of samples: the window fades in and out over a part of the guard interval, which keeps the tones orthogonal, and a
 * chirp-z transform evaluates it at exactly their frequencies.
 */
export class ToneWindow {
  /** How many samples `tonesOf` takes. */
  readonly length: number;
  private readonly window: Float32Array;
  private readonly size: number;
  private readonly chirps?: { before: ComplexBuffer; kernel: ComplexBuffer; after: ComplexBuffer };

  /** `period` and `taper` are in samples. The tones run from `lowest` to `highest`. */
  constructor(
    private readonly period: number,
    taper: number,
    private readonly lowest: number,
    private readonly highest: number,
  ) {
    const fade = (x: number) => Math.sin((Math.PI / 2) * clamp(x / taper, 0, 1)) ** 2;
    const whole = 2 ** Math.round(Math.log2(period));
    const isPlain = Math.abs(period / whole - 1) * Math.max(-lowest, highest) < TOLERANCE;
    const used = isPlain ? whole : period;
    this.length = Math.ceil(used + taper);
    this.window = Float32Array.from(
      { length: this.length },
      (_, n) => (fade(n + 0.5) - fade(n + 0.5 - used)) / used,
    );
    const count = highest - lowest + 1;
    this.size = isPlain ? whole : 2 ** Math.ceil(Math.log2(this.length + count));
    if (isPlain) return;
    const chirp = (n: number) => (Math.PI * n * n) / period;
    this.chirps = {
      before: phasors(this.length, (n) => -chirp(n) - (2 * Math.PI * lowest * n) / period),
      kernel: fft(phasors(this.size, (n) => chirp(n < count ? n : this.size - n))),
      after: phasors(count, (k) => -chirp(k)),
    };
  }

  /**
   * The amplitude of each tone from the lowest, with the phase that it has `origin` samples after the first.
   * It overwrites the samples.
   */
  tonesOf(samples: ComplexBuffer, origin: number): ComplexBuffer {
    const { window, size, chirps, lowest, highest, period } = this;
    const spectrum = scratchOf(size);
    spectrum.re.fill(0);
    spectrum.im.fill(0);
    if (chirps) multiply(samples, chirps.before);
    for (let n = 0; n < window.length; n++) {
      spectrum.re[n & (size - 1)] += window[n] * samples.re[n];
      spectrum.im[n & (size - 1)] += window[n] * samples.im[n];
    }
    fftInto(spectrum, spectrum);
    if (chirps) multiply(inverseFftInPlace(multiply(spectrum, chirps.kernel)), chirps.after);
    const tones = complexBuffer(highest - lowest + 1);
    for (let k = 0, first = chirps ? 0 : lowest; k < tones.re.length; k++) {
      tones.re[k] = spectrum.re[(first + k) & (size - 1)];
      tones.im[k] = spectrum.im[(first + k) & (size - 1)];
    }
    const turn = (2 * Math.PI * origin) / period;
    return rotate(tones, turn * lowest, turn);
  }
}

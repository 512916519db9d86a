import { clamp } from '../core/collections';
import { complexBuffer, multiply, rotate, type ComplexBuffer } from './complex';
import { fft, fftInto, inverseFftInPlace } from './fft';
import { addWindowed } from './window';

/** The rate is taken to suit a plain FFT if no tone is then further off than this share of the spacing. */
const TOLERANCE = 1e-4;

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

/**
 * Takes the tones of an OFDM symbol from samples at any rate, with no resampling. The period need not be a whole number
 * of samples: the window fades in and out over a part of the guard interval, which keeps the tones orthogonal, and a
 * chirp-z transform evaluates it at exactly their frequencies.
 */
export class ToneWindow {
  /** How many samples `takeTones` takes, and how many tones it gives. */
  readonly length: number;
  readonly tones: number;
  private readonly window: Float32Array;
  private readonly ones: Float32Array;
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
    this.window = new Float32Array(this.length).fill(1 / used);
    for (let n = 0; n < taper; n++) this.window[n] = fade(n + 0.5) / used;
    for (let n = Math.floor(used); n < this.length; n++) this.window[n] -= fade(n + 0.5 - used) / used;
    const count = (this.tones = highest - lowest + 1);
    this.ones = new Float32Array(count).fill(1);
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
   * Sets `tones` to the amplitude of each from the lowest, with the phase that it has `origin` samples after the first.
   * It overwrites the samples.
   */
  takeTones(tones: ComplexBuffer, samples: ComplexBuffer, origin: number): void {
    const { window, ones, size, chirps, lowest, period } = this;
    if (chirps) multiply(samples, chirps.before);
    const spectrum = addWindowed(complexBuffer(size), 0, samples, 0, window);
    fftInto(spectrum, spectrum);
    if (chirps) multiply(inverseFftInPlace(multiply(spectrum, chirps.kernel)), chirps.after);
    const turn = (2 * Math.PI * origin) / period;
    const { re, im } = rotate(
      addWindowed(complexBuffer(this.tones), 0, spectrum, chirps ? 0 : lowest, ones),
      turn * lowest,
      turn,
    );
    tones.re.set(re);
    tones.im.set(im);
  }
}

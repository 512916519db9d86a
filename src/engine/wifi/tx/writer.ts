import { indices, memoize } from '../../core/collections';
import { complexBuffer, type ComplexBuffer } from '../../dsp/complex';
import { inverseFftInPlace } from '../../dsp/fft';
import type { Bandwidth } from '../spec/band';
import { channelRotation, legacyCentre } from '../spec/ofdm/legacy';

/** Values on some of a symbol's tones. */
export interface ToneValues {
  tones: number[];
  values: ComplexBuffer;
  /** Turns them all. */
  phase?: number;
  /** Scales them all. */
  gain?: number;
  /** The cyclic shift. */
  shiftNs?: number;
}

export interface SymbolShape {
  /** 3,200 before the STF, and 12,800 from there on. */
  fftNs: number;
  /** The cyclic prefix. */
  giNs: number;
  durationNs: number;
  /** Of each tone. */
  amplitude: number;
  /** A cyclic shift of the whole symbol. It is rounded to samples. */
  shiftNs?: number;
}

/** Real values, such as a training sequence or pilots, on their tones. */
export function realOn(tones: number[], values: ArrayLike<number>): ToneValues {
  const buffer = complexBuffer(tones.length);
  buffer.re.set(values);
  return { tones, values: buffer };
}

/** Moves the tones of a 20 MHz symbol into one channel of a PPDU, and gives them its rotation. */
export const inChannel = (
  bandwidth: Bandwidth,
  channel: number,
  part: ToneValues,
  shiftNs = 0,
): ToneValues => ({
  tones: part.tones.map((tone) => tone + legacyCentre(bandwidth, channel)),
  values: part.values,
  phase: (part.phase ?? 0) + channelRotation(bandwidth, channel),
  shiftNs,
});

/** The samples of one transmit chain, written symbol after symbol. The rate must be 20 MS/s times a power of two. */
export class Chain {
  readonly samples: ComplexBuffer;
  private at = 0;
  /** IEEE 802.11, 17.3.2.5: how a symbol fades in around its start, while the one before fades out. */
  private readonly ramp: number[];

  constructor(
    durationNs: number,
    private readonly rateMhz: number,
    windowNs = 0,
  ) {
    this.samples = complexBuffer(this.samplesIn(durationNs));
    const length = 2 * this.samplesIn(windowNs / 2);
    this.ramp = indices(length).map((n) => Math.sin((Math.PI * n) / (2 * length)) ** 2);
  }

  private samplesIn = (ns: number) => Math.round((ns * this.rateMhz) / 1000);

  write(parts: ToneValues[], shape: SymbolShape): this {
    const { samples, ramp, at } = this;
    const size = this.samplesIn(shape.fftNs);
    const period = inverseFftInPlace(spectrumOf(parts, size, shape.fftNs));
    const [length, half, gain] = [this.samplesIn(shape.durationNs), ramp.length / 2, size * shape.amplitude];
    const lead = this.samplesIn(shape.giNs + (shape.shiftNs ?? 0));
    for (let n = Math.max(-half, -at), end = Math.min(length + half, samples.re.length - at); n < end; n++) {
      const weight =
        gain * (n < half ? ramp[n + half] : n >= length - half ? 1 - ramp[n - length + half] : 1);
      samples.re[at + n] += weight * period.re[(n - lead) & (size - 1)];
      samples.im[at + n] += weight * period.im[(n - lead) & (size - 1)];
    }
    this.at += length;
    return this;
  }
}

const scratchOf = memoize((size: number) => complexBuffer(size));

/** The next one of its size overwrites it. */
function spectrumOf(parts: ToneValues[], size: number, fftNs: number): ComplexBuffer {
  const spectrum = scratchOf(size);
  spectrum.re.fill(0);
  spectrum.im.fill(0);
  for (const { tones, values, phase = 0, shiftNs = 0, gain = 1 } of parts) {
    let [c, s] = [gain * Math.cos(phase), gain * Math.sin(phase)];
    for (let k = 0; k < tones.length; k++) {
      if (shiftNs) {
        const angle = phase - (2 * Math.PI * tones[k] * shiftNs) / fftNs;
        c = gain * Math.cos(angle);
        s = gain * Math.sin(angle);
      }
      const bin = tones[k] & (size - 1);
      spectrum.re[bin] += values.re[k] * c - values.im[k] * s;
      spectrum.im[bin] += values.re[k] * s + values.im[k] * c;
    }
  }
  return spectrum;
}

/** One OFDM symbol by itself. */
export const ofdmSymbol = (parts: ToneValues[], shape: SymbolShape, rateMhz: number) =>
  new Chain(shape.durationNs, rateMhz).write(parts, shape).samples;

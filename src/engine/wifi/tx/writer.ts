import { indices } from '../../core/collections';
import { floats } from '../../core/scratch';
import { complexBuffer, copyOf, partOf, type ComplexBuffer } from '../../dsp/complex';
import { inverseFftInPlace } from '../../dsp/fft';
import { withScratch } from '../../dsp/kernel';
import { turnTones } from '../../dsp/tones';
import { addWindowed } from '../../dsp/window';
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
    const [length, half] = [this.samplesIn(shape.durationNs), ramp.length / 2];
    const lead = this.samplesIn(shape.giNs + (shape.shiftNs ?? 0));
    const [from, to] = [Math.max(-half, -at), Math.min(length + half, samples.re.length - at)];
    withScratch(() => {
      const weights = floats(length + ramp.length).fill(1);
      ramp.forEach((weight, n) => (weights[length + n] = 1 - weight));
      weights.set(ramp);
      const period = inverseFftInPlace(spectrumOf(parts, size, shape.fftNs));
      const own = weights.subarray(half + from, half + Math.max(from, to));
      addWindowed(partOf(samples, at + from, at + to), 0, period, from - lead, own, size * shape.amplitude);
    });
    this.at += length;
    return this;
  }
}

function spectrumOf(parts: ToneValues[], size: number, fftNs: number): ComplexBuffer {
  const spectrum = complexBuffer(size);
  for (const { tones, values, phase = 0, shiftNs = 0, gain = 1 } of parts) {
    const { re, im } = shiftNs
      ? turnTones(copyOf(values), tones, 0, (-2 * Math.PI * shiftNs) / fftNs)
      : values;
    const c = gain * Math.cos(phase);
    const s = gain * Math.sin(phase);
    for (let k = 0; k < tones.length; k++) {
      const bin = tones[k] & (size - 1);
      spectrum.re[bin] += re[k] * c - im[k] * s;
      spectrum.im[bin] += re[k] * s + im[k] * c;
    }
  }
  return spectrum;
}

/** One OFDM symbol by itself. */
export const ofdmSymbol = (parts: ToneValues[], shape: SymbolShape, rateMhz: number) =>
  new Chain(shape.durationNs, rateMhz).write(parts, shape).samples;

import { mod } from '../../core/collections';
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

/** One OFDM symbol, with no windowing. The rate must be 20 MS/s times a power of two. */
export function ofdmSymbol(parts: ToneValues[], shape: SymbolShape, rateMhz: number): ComplexBuffer {
  const samplesIn = (ns: number) => Math.round((ns * rateMhz) / 1000);
  const size = samplesIn(shape.fftNs);
  const spectrum = complexBuffer(size);
  for (const { tones, values, phase = 0, shiftNs = 0 } of parts) {
    let [c, s] = [Math.cos(phase), Math.sin(phase)];
    for (let k = 0; k < tones.length; k++) {
      if (shiftNs) {
        const angle = phase - (2 * Math.PI * tones[k] * shiftNs) / shape.fftNs;
        c = Math.cos(angle);
        s = Math.sin(angle);
      }
      const bin = mod(tones[k], size);
      spectrum.re[bin] += values.re[k] * c - values.im[k] * s;
      spectrum.im[bin] += values.re[k] * s + values.im[k] * c;
    }
  }
  const period = inverseFftInPlace(spectrum);
  const samples = complexBuffer(samplesIn(shape.durationNs));
  const gain = size * shape.amplitude;
  for (let n = 0, at = mod(-samplesIn(shape.giNs), size); n < samples.re.length; n++, at = (at + 1) % size) {
    samples.re[n] = gain * period.re[at];
    samples.im[n] = gain * period.im[at];
  }
  return samples;
}

import { indices } from '../../core/collections';
import {
  accumulate,
  complexBuffer,
  copyOf,
  joined,
  partOf,
  rotate,
  type ComplexBuffer,
} from '../../dsp/complex';
import type { MimoChannel } from '../../dsp/mimo';
import { turnTones } from '../../dsp/tones';
import type { RuTones, SymbolGrid } from '../ppdu/tones';
import { L_LTF_TONES } from '../spec/ofdm/legacy';
import { ltfGain, type Sequence } from '../spec/ofdm/training';
import { LEGACY_FFT_NS } from '../spec/timing';
import type { Tones } from './demodulator';
import { interpolateChannel, meanSlope, smoothChannel } from './estimate';

/** Multiplies each value by its sign, in place. */
export function applySigns(values: ComplexBuffer, signs: number[]): ComplexBuffer {
  for (let k = 0; k < signs.length; k++) {
    values.re[k] *= signs[k];
    values.im[k] *= signs[k];
  }
  return values;
}

/**
 * An LTF's signs from the LTF itself, but for one that they all share: a channel changes little from tone to tone,
 * so each takes the sign that continues those before it.
 */
export function learnSigns(tones: number[], values: ComplexBuffer): Sequence {
  const squares = complexBuffer(tones.length);
  for (let k = 0; k < tones.length; k++) {
    squares.re[k] = values.re[k] ** 2 - values.im[k] ** 2;
    squares.im[k] = 2 * values.re[k] * values.im[k];
  }
  const { re, im } = turnTones(copyOf(values), tones, 0, -meanSlope(tones, squares) / 2);
  const signs = new Map<number, number>();
  let [heldRe, heldIm] = [0, 0];
  tones.forEach((tone, k) => {
    const sign = re[k] * heldRe + im[k] * heldIm < 0 ? -1 : 1;
    signs.set(tone, sign);
    heldRe = heldRe / 2 + sign * re[k];
    heldIm = heldIm / 2 + sign * im[k];
  });
  return (tone) => signs.get(tone) ?? 0;
}

/** What the LTF tells of one RU. */
export class Training {
  /** The error of an estimate that is not smoothed, over the noise of a data tone. */
  readonly errorShare: number;
  private readonly step: number;

  constructor(
    private readonly ltfs: Tones[][],
    private readonly grid: SymbolGrid,
    private readonly tones: RuTones,
    private readonly streams: number,
  ) {
    this.step = grid.fftNs / grid.ltf.fftNs;
    this.errorShare = 1 / (grid.ltf.count * grid.ltf.boost ** 2);
  }

  /** By antenna: one row of the P matrix, at some tones. `rate` is the turn that the phase makes in a µs. */
  private despread(wanted: number[], stream: number, rate: number): ComplexBuffer[] {
    const { ltf } = this.grid;
    const signs = wanted.map(this.tones.ltf);
    const gain = 1 / (ltf.count * ltf.boost * ltfGain(4 / this.step));
    return this.ltfs[0].map((_, antenna) => {
      const mean = complexBuffer(wanted.length);
      this.ltfs.forEach((symbol, n) => {
        const drift = (rate * (n - (ltf.count - 1) / 2) * ltf.stepNs) / 1000;
        accumulate(mean, rotate(symbol[antenna](wanted), -ltf.phaseOf(stream, n) - drift), gain);
      });
      return applySigns(mean, signs);
    });
  }

  /** By antenna, then stream. With a `noise` of 0 it is not smoothed. */
  channelAt(targets: number[], noise: number, rate = 0): MimoChannel {
    const { tones, dataTones, ltf } = this.tones;
    // On the pilots all streams are alike, and cannot be told apart.
    const trained = (this.streams > 1 ? dataTones : tones).filter(ltf);
    const byStream = indices(this.streams).map((stream) =>
      this.despread(trained, stream, rate).map((estimates) =>
        this.fill(trained, estimates, noise * this.errorShare, targets),
      ),
    );
    return byStream[0].map((_, antenna) => byStream.map((antennas) => antennas[antenna]));
  }

  private fill(
    trained: number[],
    estimates: ComplexBuffer,
    variance: number,
    targets: number[],
  ): ComplexBuffer {
    // The channels of a non-HT duplicate are turned against each other, so each is smoothed by itself.
    const pieces = this.grid.fftNs === LEGACY_FFT_NS ? trained.length / L_LTF_TONES.length : 1;
    const size = trained.length / pieces;
    return joined(
      indices(pieces).map((piece) => {
        const own = trained.slice(piece * size, (piece + 1) * size);
        const values = partOf(estimates, piece * size, (piece + 1) * size);
        const wanted =
          pieces > 1 ? targets.filter((tone) => tone >= own[0] && tone <= own[size - 1]) : targets;
        return interpolateChannel(own, variance ? smoothChannel(own, values, variance) : values, wanted);
      }),
    );
  }

  /** By antenna: the sum of all streams, as the pilots go through it. Without smoothing, and good at any frequency offset. */
  get roughPilots(): ComplexBuffer[] {
    const { pilots } = this.tones;
    return this.step < 4 ? this.despread(pilots, 0, 0) : this.channelAt(pilots, 0).map(sumOfStreams);
  }
}

export function sumOfStreams(streams: ComplexBuffer[]): ComplexBuffer {
  const all = complexBuffer(streams[0].re.length);
  for (const stream of streams) accumulate(all, stream);
  return all;
}

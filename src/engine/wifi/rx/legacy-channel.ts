import { steps } from '../../core/collections';
import { complexBuffer, energyOf, type ComplexBuffer } from '../../dsp/complex';
import {
  EDGE_TONES,
  EDGE_VALUES,
  L_LTF,
  L_LTF_TONES,
  LEGACY_FFT,
  LEGACY_PILOTS,
  PILOT_PATTERN,
  polarity,
} from '../spec/ofdm/legacy';
import type { Matched } from '../spec/ofdm/qam';
import { BACK_OFF, LTF_END, LTF_START } from './acquire';
import { NARROW_HZ } from './channelize';
import { match, picked, smoothChannel, tonesAt } from './estimate';
import { PilotTracker } from './tracker';

export const SYMBOL = 80;

const TONES = steps(-28, 1, 28);
const positionsOf = (tones: number[]) => tones.map((tone) => tone + 28);
const [LTF_POSITIONS, EDGE_POSITIONS, PILOT_POSITIONS] = [L_LTF_TONES, EDGE_TONES, LEGACY_PILOTS].map(
  positionsOf,
);
const LTF_SIGNS = L_LTF_TONES.map(L_LTF);

/** No recording is taken to be cleaner than 60 dB. */
const NOISE_FLOOR = 1e-6;

/** One 20 MHz channel of a PPDU: its estimate from the L-LTF, and its SIG symbols. */
export class LegacyChannel {
  /** In one tone. */
  readonly noise: number;
  /** Of the L-LTF, without the noise. */
  readonly power: number;
  private readonly tracker: PilotTracker;
  /** After each symbol: the frequency offset that the pilots have found, in radians a µs. */
  private readonly rates: number[] = [];
  private readonly response: ComplexBuffer;
  private readonly symbols: Matched[] = [];

  /** The samples begin with the PPDU, and their frequency offset of `step` radians a sample is taken out. They may be replaced by more. */
  constructor(
    readonly centreMhz: number,
    readonly step: number,
    public samples: ComplexBuffer,
  ) {
    const [first, second] = [0, LEGACY_FFT].map((lag) =>
      tonesAt(samples, LTF_START + lag - BACK_OFF, LEGACY_FFT, L_LTF_TONES),
    );
    const [mean, half] = [complexBuffer(LTF_SIGNS.length), complexBuffer(LTF_SIGNS.length)];
    for (let k = 0; k < LTF_SIGNS.length; k++) {
      mean.re[k] = (LTF_SIGNS[k] * (first.re[k] + second.re[k])) / 2;
      mean.im[k] = (LTF_SIGNS[k] * (first.im[k] + second.im[k])) / 2;
      half.re[k] = (first.re[k] - second.re[k]) / 2;
      half.im[k] = (first.im[k] - second.im[k]) / 2;
    }
    const [signal, error] = [energyOf(mean), energyOf(half)];
    this.power = Math.max(signal - error, 0.01 * signal);
    this.noise = (2 * Math.max(error, NOISE_FLOOR * signal)) / L_LTF_TONES.length;

    const smooth = smoothChannel(L_LTF_TONES, mean, this.noise / 2);
    this.response = complexBuffer(TONES.length);
    LTF_POSITIONS.forEach((at, k) => {
      this.response.re[at] = smooth.re[k];
      this.response.im[at] = smooth.im[k];
    });
    // Any real value passes the edge tones on to `learnEdges`.
    EDGE_POSITIONS.forEach((at) => (this.response.re[at] = Math.sqrt(this.power / L_LTF_TONES.length)));

    const ltfUs = 3.2;
    const rateVariance = this.noise / this.power / ltfUs ** 2 + 1e-5;
    this.tracker = new PilotTracker(TONES, PILOT_POSITIONS, 20 / LEGACY_FFT, rateVariance);
  }

  /** Over the noise in 20 MHz, for a field as strong as L-SIG would be without a boost of the L-LTF. */
  get snr(): number {
    return (this.power * 56) / 52 / (LEGACY_FFT * this.noise);
  }

  /** From the preamble and so many symbols from L-SIG on. What follows them has other pilots, and must not count. */
  offsetHzAfter(symbols: number): number {
    const rate = this.rates[Math.min(symbols, this.rates.length) - 1] ?? 0;
    return (this.step * NARROW_HZ + 1e6 * rate) / (2 * Math.PI);
  }

  /** Some tones of a symbol, counted from L-SIG. */
  symbol(index: number, tones: number[]): Matched {
    for (let n = this.symbols.length; n <= index; n++) {
      const received = tonesAt(
        this.samples,
        LTF_END + (n + 1) * SYMBOL - LEGACY_FFT - BACK_OFF,
        LEGACY_FFT,
        TONES,
      );
      const pilots = PILOT_PATTERN.map((value) => value * polarity(n));
      this.symbols.push(this.tracker.follow(match(received, this.response, this.noise), pilots, n ? 4 : 5.6));
      this.rates.push(this.tracker.offset.rate);
      if (n === 1) this.learnEdges();
    }
    return picked(this.symbols[index], tones, 28);
  }

  /** Takes the channel of the edge tones from L-SIG and RL-SIG. In older formats it is noise, and unused. */
  private learnEdges(): void {
    const [first, second] = this.symbols;
    EDGE_POSITIONS.forEach((at, k) => {
      const scale = (EDGE_VALUES[k] * this.noise) / this.response.re[at] / 2;
      this.response.re[at] = scale * (first.re[at] + second.re[at]);
      this.response.im[at] = scale * (first.im[at] + second.im[at]);
    });
  }
}

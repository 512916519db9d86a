import { indices } from '../../core/collections';
import { lasting } from '../../core/scratch';
import { complexBuffer, rotate, type ComplexBuffer } from '../../dsp/complex';
import { withScratch } from '../../dsp/kernel';
import { ToneWindow } from '../../dsp/tone-window';
import type { Recording } from '../../files/iq/recording';
import type { SymbolGrid } from '../ppdu/tones';

/** Where a PPDU lies in a recording, and how its transmitter's clock runs against the recording's. */
export interface Arrival {
  startSample: number;
  /** Of the PPDU's centre, from the recording's. */
  frequencyHz: number;
  /** The share by which the transmitter's sample clock is fast. */
  stretch: number;
}

/** Of the guard interval: the window ends this early, for early paths, and fades over twice as much. */
const MARGIN = 1 / 8;

/** The tones of one symbol at one antenna. */
export type Tones = (wanted: number[]) => ComplexBuffer;

/** Takes a PPDU's symbols from a recording at any rate, for one guess of its arrival. */
export class Demodulator {
  private readonly perNs: number;
  private readonly windows = new Map<number, ToneWindow>();

  /** `span` has the lowest and the highest tone that is wanted. `gains` scale the antennas. */
  constructor(
    private readonly recording: Recording,
    readonly arrival: Arrival,
    private readonly grid: SymbolGrid,
    private readonly span: [number, number],
    private readonly gains: number[] = [],
  ) {
    this.perNs = recording.rateHz / 1e9 / (1 + arrival.stretch);
  }

  private symbolStartNs = (symbol: number) => this.grid.firstNs + symbol * (this.grid.fftNs + this.grid.giNs);

  /** From the middle of the LTF to that of a symbol after it. */
  usAfterLtf(symbol: number): number {
    const { ltf, giNs, fftNs } = this.grid;
    const middleNs = ltf.firstNs + ((ltf.count - 1) * ltf.stepNs) / 2 + ltf.giNs + ltf.fftNs / 2;
    return (this.symbolStartNs(symbol) + giNs + fftNs / 2 - middleNs) / 1000;
  }

  /** How many of the symbols after the LTF the recording holds. */
  get symbolsHeld(): number {
    const { firstNs, fftNs, giNs } = this.grid;
    const heldNs = (this.recording.length - this.arrival.startSample) / this.perNs;
    return Math.max(0, Math.floor((heldNs - firstNs + 3 * MARGIN * giNs) / (fftNs + giNs)));
  }

  /** By antenna. An LTF that is shorter than a data symbol has only every second or fourth tone. */
  private read(startNs: number, { fftNs, giNs }: { fftNs: number; giNs: number }): Tones[] {
    const { recording, arrival, perNs } = this;
    const step = this.grid.fftNs / fftNs;
    const lowest = Math.floor(this.span[0] / step);
    const window =
      this.windows.get(fftNs) ??
      lasting(
        () =>
          new ToneWindow(fftNs * perNs, 2 * MARGIN * giNs * perNs, lowest, Math.ceil(this.span[1] / step)),
      );
    this.windows.set(fftNs, window);
    const origin = arrival.startSample + (startNs + giNs) * perNs;
    const first = Math.round(origin - 3 * MARGIN * giNs * perNs);
    const turn = (-2 * Math.PI * arrival.frequencyHz) / recording.rateHz;
    return indices(recording.channels).map((antenna) => {
      const tones = lasting(() => complexBuffer(window.tones));
      withScratch(() => {
        const samples = recording.read(first, window.length, antenna);
        rotate(samples, turn * (first - arrival.startSample), turn, this.gains[antenna]);
        window.takeTones(tones, samples, origin - first);
      });
      const { re, im } = tones;
      return (wanted) => {
        const values = complexBuffer(wanted.length);
        for (let k = 0; k < wanted.length; k++) {
          const at = (step === 1 ? wanted[k] : wanted[k] / step) - lowest;
          values.re[k] = re[at];
          values.im[k] = im[at];
        }
        return values;
      };
    });
  }

  private ltfSymbols?: Tones[][];
  private readonly symbols = new Map<number, Tones[]>();

  /** By symbol, then antenna. */
  get ltfs(): Tones[][] {
    const { ltf } = this.grid;
    return (this.ltfSymbols ??= indices(ltf.count).map((n) => this.read(ltf.firstNs + n * ltf.stepNs, ltf)));
  }

  /** By antenna. Symbols count from the first after the LTF, and are kept. */
  symbol(n: number): Tones[] {
    const tones = this.symbols.get(n) ?? this.read(this.symbolStartNs(n), this.grid);
    this.symbols.set(n, tones);
    return tones;
  }
}

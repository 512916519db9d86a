import type { Bits } from '../../../bits/bits';
import { indices, sum } from '../../../core/collections';
import { complexBuffer, type ComplexBuffer } from '../../../dsp/complex';
import { infoBitsOf, RATES } from '../mcs';
import { demapQam, mapQam, matchedBuffer, type Matched } from '../ofdm/qam';
import { descramble, scramble } from '../ofdm/scrambler';
import { capacityOf, codewordsOf, SERVICE_BITS, type DataLength, type Load } from '../padding';
import { bcc, ldpc, type Fec } from './fec';
import { symbolLayout, type SymbolLayout } from './layout';

/** By symbol, then stream: a value for each data tone. */
export type Symbols<T = ComplexBuffer> = T[][];

/** One user's Data field, from PSDU to tones and back. */
export class DataCodec {
  readonly symbols: number;
  /** The whole octets between SERVICE and any tail. */
  readonly psduOctets: number;
  /** With LDPC. */
  readonly codewordBits: number | null;
  private readonly infoBits: number;
  private readonly fec: Fec;
  private readonly bitsPerSymbol: number;
  /** With BCC and DCM, an odd last bit of a symbol is filler. */
  private readonly usedPerSymbol: number;

  constructor(
    load: Load,
    length: DataLength,
    readonly layout: SymbolLayout = symbolLayout(load),
  ) {
    const { rate } = load.mcs;
    const isBcc = load.coding === 'bcc';
    this.symbols = length.symbols;
    this.infoBits = capacityOf(load, isBcc ? length : length.initial).infoBits;
    const codewords = codewordsOf(load, length.initial, length);
    this.fec = isBcc ? bcc(this.infoBits, rate) : ldpc(codewords, rate);
    this.codewordBits = isBcc ? null : codewords.length;
    this.psduOctets = Math.max(0, Math.floor((this.infoBits - SERVICE_BITS - this.fec.tailBits) / 8));
    this.bitsPerSymbol = sum(this.layout.streams.map(({ sources }) => sources.length));
    this.usedPerSymbol = isBcc
      ? Math.round(infoBitsOf(this.bitsPerSymbol, rate) / RATES[rate])
      : this.bitsPerSymbol;
  }

  /** The information bits: SERVICE, the PSDU and padding, scrambled. */
  frame(psdu: Bits, seed: Bits): Bits {
    const bits = new Uint8Array(this.infoBits);
    bits.set(psdu, SERVICE_BITS);
    return scramble(bits, seed);
  }

  psduOf = (bits: Bits): Bits => descramble(bits).subarray(SERVICE_BITS, SERVICE_BITS + 8 * this.psduOctets);

  /** Each stream's points have a mean power of 1. */
  modulate(bits: Bits): Symbols {
    const coded = this.fec.encode(bits);
    const { streams, points, signs } = this.layout;
    return indices(this.symbols).map((symbol) =>
      streams.map(({ bitsPerTone, sources }) => {
        const own = new Uint8Array(sources.length);
        for (let n = 0, first = symbol * this.usedPerSymbol; n < own.length; n++)
          own[n] = coded[(first + sources[n]) % coded.length];
        const { re, im } = mapQam(own, bitsPerTone);
        const tones = complexBuffer(points.length);
        for (let k = 0; k < points.length; k++) {
          tones.re[k] = signs[k] * re[points[k]];
          tones.im[k] = signs[k] * im[points[k]];
        }
        return tones;
      }),
    );
  }

  /** The most likely information bits. */
  demodulate(symbols: Symbols<Matched>): Bits {
    const { streams, points, signs } = this.layout;
    const soft = new Float32Array(this.symbols * this.usedPerSymbol + 1);
    symbols.forEach((received, symbol) =>
      streams.forEach(({ bitsPerTone, sources }, stream) => {
        const { re, im, weights } = received[stream];
        const matched = matchedBuffer(sources.length / bitsPerTone);
        for (let k = 0; k < points.length; k++) {
          matched.re[points[k]] += signs[k] * re[k];
          matched.im[points[k]] += signs[k] * im[k];
          matched.weights[points[k]] += signs[k] * signs[k] * weights[k];
        }
        const values = demapQam(matched, bitsPerTone);
        // A filler bit lands on the first of the next symbol, which then overwrites it.
        for (let n = 0, first = symbol * this.usedPerSymbol; n < values.length; n++)
          soft[first + sources[n]] = values[n];
      }),
    );
    return this.fec.decode(soft);
  }
}

/** The error power of received points against `wanted`. With `byWeight`, a faded tone counts less, and cannot hide the others. */
export function errorShare(received: Symbols<Matched>, wanted: Symbols, byWeight: boolean): number {
  let [total, error] = [0, 0];
  received.forEach((streams, symbol) =>
    streams.forEach(({ re, im, weights }, stream) => {
      const points = wanted[symbol][stream];
      for (let k = 0; k < re.length; k++) {
        const weight = byWeight ? weights[k] : 1;
        total += weight;
        error +=
          weight * ((re[k] / weights[k] - points.re[k]) ** 2 + (im[k] / weights[k] - points.im[k]) ** 2) || 0;
      }
    }),
  );
  return error / total;
}

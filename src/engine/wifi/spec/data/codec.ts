import { readUnsigned, type Bits } from '../../../bits/bits';
import { TAIL_BITS } from '../../../coding/convolutional';
import { finish, type Work } from '../../../core/work';
import { complexBuffer, type ComplexBuffer } from '../../../dsp/complex';
import { infoBitsOf, RATES } from '../mcs';
import { demapQam, mapQam, matchedBuffer, type Matched } from '../ofdm/qam';
import { scramble, SCRAMBLERS, type Scrambler } from '../ofdm/scrambler';
import {
  codedBitsPerSymbol,
  codewordsOf,
  infoBitsIn,
  psduOctetsOf,
  SERVICE_BITS,
  type DataLength,
  type Load,
} from '../padding';
import { bcc, ldpc, type Fec } from './fec';
import { symbolLayout, type SymbolLayout } from './layout';

/** By symbol, then stream: a value for each data tone. */
export type Symbols<T = ComplexBuffer> = T[][];

/** The post-FEC padding may hold anything. PN9 from all ones keeps the symbol's peaks like those of any other. */
const fillWithPadding = (bits: Bits) => scramble(bits.fill(0), 511, { near: 5, seedBits: 9 });

/** One user's Data field, from PSDU to tones and back. Coded bits are held a symbol and a codeword at a time. */
export class DataCodec {
  readonly symbols: number;
  /** The whole octets between SERVICE and any tail. */
  readonly psduOctets: number;
  /** With LDPC. */
  readonly codewordBits: number | null;
  readonly layout: SymbolLayout;
  readonly scrambler: Scrambler;
  readonly fec: Fec;
  /** Coded bits in a symbol. With BCC and DCM, an odd last bit is filler, and not counted. */
  readonly usedPerSymbol: number;
  private readonly infoBits: number;
  /** With BCC. */
  private readonly tailEnd?: number;
  private readonly roomForBits: number;

  constructor(load: Load, length: DataLength) {
    const { rate } = load.mcs;
    const isBcc = load.coding === 'bcc';
    const [perSymbol] = codedBitsPerSymbol(load);
    this.symbols = length.symbols;
    this.layout = symbolLayout(load);
    this.scrambler = load.older ? SCRAMBLERS.narrow : SCRAMBLERS.wide;
    this.infoBits = infoBitsIn(load, length);
    this.psduOctets = psduOctetsOf(load, length);
    if (isBcc)
      this.tailEnd = load.older === 'non-HT' ? SERVICE_BITS + 8 * this.psduOctets + TAIL_BITS : this.infoBits;
    const codewords = codewordsOf(load, length.initial, length);
    this.fec = isBcc ? bcc(this.infoBits, rate, this.tailEnd) : ldpc(codewords, rate);
    this.codewordBits = isBcc ? null : codewords.length;
    this.usedPerSymbol = isBcc ? Math.round(infoBitsOf(perSymbol, rate) / RATES[rate]) : perSymbol;
    // No block is more than one bit longer than the first or the last.
    const longest = Math.max(...[0, -1].map((n) => this.fec.blocks.at(n)?.sent ?? 0));
    this.roomForBits = 2 * (longest + perSymbol + 2);
  }

  /** The information bits: SERVICE, the PSDU and padding, scrambled. `seed` is their first bits, the first lowest. */
  frame(psdu: Uint8Array, seed: number): Bits {
    const bits = new Uint8Array(this.infoBits);
    for (let n = 0, end = 8 * Math.min(psdu.length, this.psduOctets); n < end; n++)
      bits[SERVICE_BITS + n] = (psdu[n >> 3] >> (n & 7)) & 1;
    scramble(bits, seed, this.scrambler);
    return this.tailEnd ? bits.fill(0, Math.max(0, this.tailEnd - TAIL_BITS), this.tailEnd) : bits;
  }

  /** The SERVICE field starts with zeros, so the first bits are the seed. */
  seedOf = (bits: Bits) => readUnsigned(bits, 0, this.scrambler.seedBits);

  psduOf(bits: Bits): Uint8Array {
    const seed = this.seedOf(bits);
    const psdu = new Uint8Array(this.psduOctets);
    scramble(bits, seed, this.scrambler);
    for (let n = 0; n < 8 * psdu.length; n++) psdu[n >> 3] |= bits[SERVICE_BITS + n] << (n & 7);
    scramble(bits, seed, this.scrambler);
    return psdu;
  }

  /** Each symbol's coded bits in turn, in a buffer that the next reuses. */
  *codedSymbols(bits: Bits): Generator<Bits, void> {
    const { fec, usedPerSymbol } = this;
    const buffer = new Uint8Array(this.roomForBits);
    let [block, start, end] = [0, 0, 0];
    for (let symbol = 0; symbol < this.symbols; symbol++, start += usedPerSymbol) {
      if (end - start < usedPerSymbol) {
        buffer.copyWithin(0, start, end);
        [start, end] = [0, Math.max(0, end - start)];
      }
      for (; end - start < usedPerSymbol && block < fec.blocks.length; end += fec.blocks[block++].sent) {
        const { firstInfo, info } = fec.blocks[block];
        fec.encode(block, bits.subarray(firstInfo, firstInfo + info), buffer.subarray(end));
      }
      const known = Math.min(usedPerSymbol, end - start);
      if (block === fec.blocks.length && symbol === this.symbols - 1 && known)
        fillWithPadding(buffer.subarray(start + known, start + usedPerSymbol + 1));
      yield buffer.subarray(start, start + usedPerSymbol + 1);
    }
  }

  /** The tones of one symbol. Each stream's points have a mean power of 1. */
  map(coded: Bits): ComplexBuffer[] {
    const { streams, points, signs } = this.layout;
    return streams.map(({ bitsPerTone, sources, inverted }) => {
      const own = new Uint8Array(sources.length);
      for (let n = 0; n < own.length; n++) own[n] = coded[sources[n]];
      for (let n = 0; inverted && n < own.length; n++) own[n] ^= inverted[n];
      const { re, im } = mapQam(own, bitsPerTone);
      const tones = complexBuffer(points.length);
      for (let k = 0; k < points.length; k++) {
        tones.re[k] = signs[k] * re[points[k]];
        tones.im[k] = signs[k] * im[points[k]];
      }
      return tones;
    });
  }

  modulate = (bits: Bits): Symbols => Array.from(this.codedSymbols(bits), (coded) => this.map(coded));

  /** Sets `soft` to what one symbol says of each of its coded bits, any filler included. */
  demap(received: Matched[], soft = new Float32Array(this.usedPerSymbol + 1)): Float32Array {
    const { streams, points, signs } = this.layout;
    soft.fill(0, 0, this.usedPerSymbol + 1);
    streams.forEach(({ bitsPerTone, sources, inverted }, stream) => {
      const { re, im, weights } = received[stream];
      const matched = matchedBuffer(sources.length / bitsPerTone);
      for (let k = 0; k < points.length; k++) {
        matched.re[points[k]] += signs[k] * re[k];
        matched.im[points[k]] += signs[k] * im[k];
        matched.weights[points[k]] += signs[k] * signs[k] * weights[k];
      }
      const values = demapQam(matched, bitsPerTone);
      for (let n = 0; inverted && n < values.length; n++) values[n] *= 1 - 2 * inverted[n];
      for (let n = 0; n < values.length; n++) soft[sources[n]] += values[n];
    });
    return soft;
  }

  /** The most likely information bits. It asks for each symbol once, in turn. */
  *decode(symbolAt: (symbol: number) => Matched[]): Work<Bits> {
    const { fec, usedPerSymbol } = this;
    const bits = new Uint8Array(this.infoBits);
    const soft = new Float32Array(this.roomForBits);
    let [block, end] = [0, 0];
    for (let symbol = 0; symbol < this.symbols; symbol++) {
      this.demap(symbolAt(symbol), soft.subarray(end));
      end += usedPerSymbol;
      let start = 0;
      for (; block < fec.blocks.length && fec.blocks[block].sent <= end - start; block++) {
        const { firstInfo, info, sent } = fec.blocks[block];
        fec.decode(block, soft.subarray(start, start + sent), bits.subarray(firstInfo, firstInfo + info));
        start += sent;
      }
      if (start) soft.copyWithin(0, start, end);
      end -= start;
      yield symbol / this.symbols;
    }
    return bits;
  }

  demodulate = (symbols: Symbols<Matched>): Bits => finish(this.decode((symbol) => symbols[symbol]));
}

import { readUnsigned, type Bits } from '../../../bits/bits';
import { TAIL_BITS } from '../../../coding/convolutional';
import { bytes, floats } from '../../../core/scratch';
import { finish, type Work } from '../../../core/work';
import type { ComplexBuffer } from '../../../dsp/complex';
import { withScratch } from '../../../dsp/kernel';
import { packBits, unpackBits } from '../../../dsp/packing';
import { infoBitsOf, RATES } from '../mcs';
import type { Matched } from '../ofdm/qam';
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
import { demapTones, mapTones } from './tones';

/** By symbol, then stream: a value for each data tone. */
export type Symbols<T = ComplexBuffer> = T[][];

/** The post-FEC padding may hold anything. PN9 from all ones keeps the symbol's peaks like those of any other. */
const fillWithPadding = (bits: Bits) =>
  unpackBits(scramble(bytes(Math.ceil(bits.length / 8)), 511, { near: 5, seedBits: 9 }), bits);

const SERVICE_OCTETS = SERVICE_BITS / 8;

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
    const octets = bytes(Math.ceil(this.infoBits / 8));
    octets.set(psdu.subarray(0, this.psduOctets), Math.min(SERVICE_OCTETS, octets.length));
    const bits = unpackBits(scramble(octets, seed, this.scrambler), bytes(this.infoBits));
    return this.tailEnd ? bits.fill(0, Math.max(0, this.tailEnd - TAIL_BITS), this.tailEnd) : bits;
  }

  /** The SERVICE field starts with zeros, so the first bits are the seed. */
  seedOf = (bits: Bits) => readUnsigned(bits, 0, this.scrambler.seedBits);

  psduOf(bits: Bits): Uint8Array {
    if (this.psduOctets <= 0) return new Uint8Array(0);
    const octets = packBits(bits, bytes(SERVICE_OCTETS + this.psduOctets));
    return scramble(octets, this.seedOf(bits), this.scrambler).subarray(SERVICE_OCTETS);
  }

  /** Each symbol's coded bits in turn, in a buffer that the next reuses. */
  *codedSymbols(bits: Bits): Generator<Bits, void> {
    const { fec, usedPerSymbol } = this;
    const buffer = bytes(this.roomForBits);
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
    return this.layout.streams.map((_, stream) => mapTones(this.layout, stream, coded));
  }

  modulate = (bits: Bits): Symbols => Array.from(this.codedSymbols(bits), (coded) => this.map(coded));

  /** Sets `soft` to what one symbol says of each of its coded bits, any filler included. */
  demap(received: Matched[], soft = floats(this.usedPerSymbol + 1)): Float32Array {
    const own = soft.subarray(0, this.usedPerSymbol + 1).fill(0);
    this.layout.streams.forEach((_, stream) => demapTones(this.layout, stream, received[stream], own));
    return soft;
  }

  /** The most likely information bits. It asks for each symbol once, in turn. */
  *decode(symbolAt: (symbol: number) => Matched[]): Work<Bits> {
    const { fec, usedPerSymbol } = this;
    const bits = bytes(this.infoBits);
    const soft = floats(this.roomForBits);
    let [block, end] = [0, 0];
    for (let symbol = 0; symbol < this.symbols; symbol++) {
      withScratch(() => void this.demap(symbolAt(symbol), soft.subarray(end)));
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

import { TAIL_BITS } from '../../coding/convolutional';
import { clamp, sum } from '../../core/collections';
import { carrierOf, segmentsOf } from './data/segments';
import { needsExtraSegment, planCodewords } from './ldpc/plan';
import { infoBitsOf, type Mcs } from './mcs';
import { dataToneCount, shortToneCount, type RuSize } from './ru-sizes';

export const SERVICE_BITS = 16;

export type Coding = 'bcc' | 'ldpc' | '2xldpc';

/** What one user sends in the Data field. */
export interface Load {
  size: RuSize;
  mcs: Mcs;
  /** Bits a tone, on each stream. */
  streamBits: number[];
  coding: Coding;
  payloadOctets: number;
  /** Interference mitigation takes some data tones. */
  hasImPilots?: boolean;
  /** The RU's part in each 80 MHz, from the lowest. By default any hole is at the top. */
  parts?: RuSize[];
  /** Before EHT the scrambler has seven bits, and in non-HT the tail follows the PSDU at once. */
  older?: 'non-HT' | 'HE';
  /** If the same data is on several RUs or channels: for each, the sign of each of its data tones. */
  copies?: number[][];
}

/** A length of the Data field: whole symbols, of whose last only `segments` quarters carry coded bits. */
export interface Extent {
  symbols: number;
  segments: number;
}

export interface DataLength extends Extent {
  /** Before the extra LDPC segment. */
  initial: Extent;
  hasExtraSegment: boolean;
}

/** Coded bits in a whole symbol and in a quarter. */
export function codedBitsPerSymbol(
  load: Omit<Load, 'coding' | 'payloadOctets'>,
): [whole: number, short: number] {
  const { mcs, streamBits } = load;
  const size = carrierOf(load);
  const tones = sum(segmentsOf(load).map((segment) => segment.tones));
  const short = Math.round((shortToneCount(size, mcs.isDcm) * tones) / dataToneCount(size));
  return [Math.floor(tones / (mcs.isDcm ? 2 : 1)) * sum(streamBits), short * sum(streamBits)];
}

/** The coded bits and the information bits that fit. */
export function capacityOf(
  load: Load,
  { symbols, segments }: Extent,
): { codedBits: number; infoBits: number } {
  const coded = codedBitsPerSymbol(load);
  const total = ([whole, short]: number[]) =>
    (symbols - 1) * whole + (segments < 4 ? segments * short : whole);
  return { codedBits: total(coded), infoBits: total(coded.map((bits) => infoBitsOf(bits, load.mcs.rate))) };
}

export const quartersOf = ({ symbols, segments }: Extent) => 4 * (symbols - 1) + segments;
export const extentOf = (quarters: number): Extent => ({
  symbols: Math.ceil(quarters / 4),
  segments: ((quarters - 1) % 4) + 1,
});

/** The bits that are sent beside the PSDU. */
const overheadBitsOf = ({ coding }: Load) => SERVICE_BITS + (coding === 'bcc' ? TAIL_BITS : 0);

export const payloadBitsOf = (load: Load) => 8 * load.payloadOctets + overheadBitsOf(load);

/** The quarter symbols that a payload of any length needs, before the extra LDPC segment. */
export function quartersNeededBy(load: Load): (octets: number) => number {
  const [whole, short] = codedBitsPerSymbol(load).map((bits) => infoBitsOf(bits, load.mcs.rate));
  const overhead = overheadBitsOf(load);
  return (octets) => {
    const bits = 8 * octets + overhead;
    return 4 * Math.floor(bits / whole) + Math.min(4, Math.ceil((bits % whole) / short));
  };
}

export const psduOctetsIn = (load: Load, extent: Extent) =>
  Math.max(0, (capacityOf(load, extent).infoBits - overheadBitsOf(load)) >> 3);

export function codewordsOf(load: Load, initial: Extent, sent = initial) {
  const { infoBits, codedBits } = capacityOf(load, initial);
  return planCodewords(
    infoBits,
    codedBits,
    load.mcs.rate,
    load.coding === '2xldpc',
    capacityOf(load, sent).codedBits,
  );
}

/**
 * The pre-FEC padding of IEEE 802.11be: all users take the length of the longest.
 * Co-BF and Co-SR fill the last symbol (Motion #308), and Co-BF always has the extra LDPC segment (Motion #433).
 */
export function dataLengthOf(loads: Load[], coordination: 'none' | 'co-bf' | 'co-sr' = 'none'): DataLength {
  const needed = Math.max(1, ...loads.map((load) => quartersNeededBy(load)(load.payloadOctets)));
  const filled = (quarters: number) => (coordination === 'none' ? quarters : 4 * Math.ceil(quarters / 4));
  const hasExtraSegment = loads.some(
    (load) =>
      load.coding !== 'bcc' &&
      (coordination === 'co-bf' ||
        needsExtraSegment(codewordsOf(load, extentOf(filled(needed))), load.mcs.rate)),
  );
  const quarters = filled(needed + Number(hasExtraSegment));
  return { ...extentOf(quarters), initial: extentOf(quarters - Number(hasExtraSegment)), hasExtraSegment };
}

/** The packet extension: the nominal padding less 4 µs for each quarter that the last symbol leaves empty. */
export const extensionUsOf = (nominalUs: number, { segments }: Extent) =>
  Math.max(0, nominalUs - 4 * (4 - segments));

/** The length that a SIG field or a Trigger announces. */
export function signalledLength(symbols: number, segments: number, hasExtraSegment: boolean): DataLength {
  const initial = extentOf(Math.max(1, quartersOf({ symbols, segments }) - Number(hasExtraSegment)));
  return { symbols, segments, initial, hasExtraSegment };
}

/** That of a non-HT or ELR PPDU, which knows no quarters. LDPC may add a whole symbol. */
export const wholeSymbols = (symbols: number, hasExtraSegment = false): DataLength => ({
  symbols,
  segments: 4,
  initial: { symbols: Math.max(1, symbols - Number(hasExtraSegment)), segments: 4 },
  hasExtraSegment,
});

/** The information bits of a Data field. BCC fills the extra LDPC segment too. */
export const infoBitsIn = (load: Load, length: DataLength) =>
  capacityOf(load, load.coding === 'bcc' ? length : length.initial).infoBits;

/** The whole octets between SERVICE and any tail. In non-HT, padding follows the tail instead. */
export function psduOctetsOf(load: Load, length: DataLength): number {
  const bits = infoBitsIn(load, length) - SERVICE_BITS - (load.coding === 'bcc' ? TAIL_BITS : 0);
  return clamp(Math.floor(bits / 8), 0, load.older === 'non-HT' ? load.payloadOctets : Infinity);
}

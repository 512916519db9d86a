import { keyOfBits, type Bits } from '../../bits/bits';
import { decode } from '../../bits/decode';
import type { Decoded, Format } from '../../bits/format';
import { TAIL_BITS } from '../../coding/convolutional';
import { viterbiDecode } from '../../coding/viterbi';
import { recent } from '../../core/collections';
import { bytes } from '../../core/scratch';
import { joined, type ComplexBuffer } from '../../dsp/complex';
import { demapField, type Mapping } from '../spec/ofdm/mapping';
import { combine, equalized, type Matched } from '../spec/ofdm/qam';
import type { LegacyChannel } from './legacy-channel';

/** A symbol that several channels carry, with their copies combined. */
export const combinedSymbol = (channels: LegacyChannel[], index: number, tones: number[]): Matched =>
  channels.map((channel) => channel.symbol(index, tones)).reduce((total, copy) => combine(total, copy));

export const softBitsOf = (channels: LegacyChannel[], firstSymbol: number, mappings: Mapping[]) =>
  demapField(
    mappings,
    mappings.map(({ tones }, n) => combinedSymbol(channels, firstSymbol + n, tones)),
  );

/** For a word that ends in its tail. The decoder relies on the tail, so it always reads as zeros. */
export function decodeTerminated(soft: Float32Array): Uint8Array {
  const body = viterbiDecode(soft);
  const bits = bytes(body.length + TAIL_BITS);
  bits.set(body);
  return bits;
}

const keptWords = recent<Decoded>(256);

/** The PPDUs of a recording repeat most of their words. Nobody may change the result. */
const decodeKnown = (format: Format, bits: Bits) =>
  keptWords(format.id + keyOfBits(bits), () => decode(format, bits));

export const readWord = (
  format: Format,
  channels: LegacyChannel[],
  firstSymbol: number,
  mappings: Mapping[],
): Decoded => decodeKnown(format, decodeTerminated(softBitsOf(channels, firstSymbol, mappings)));

export interface Constellation {
  name: string;
  points: ComplexBuffer;
}

const MAX_SYMBOLS_SHOWN = 12;

/** The points of single channels, before any combining. */
export function constellationOf(
  name: string,
  channels: LegacyChannel[],
  firstSymbol: number,
  mappings: Mapping[],
): Constellation {
  const copies = channels.flatMap((channel) => mappings.map(({ tones }, n) => ({ channel, tones, n })));
  const shown = copies.slice(0, MAX_SYMBOLS_SHOWN);
  return {
    name,
    points: joined(shown.map(({ channel, tones, n }) => equalized(channel.symbol(firstSymbol + n, tones)))),
  };
}

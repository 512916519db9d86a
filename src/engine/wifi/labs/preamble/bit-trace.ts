import { bitsOfWords, bitText, type Bits } from '../../../bits/bits';
import { indices } from '../../../core/collections';
import type { ComplexBuffer } from '../../../dsp/complex';
import type { PlannedUser } from '../../ppdu/loads';
import { codecOf, type Plan } from '../../ppdu/plan';
import { tonesOf } from '../../ppdu/tones';
import { DataCodec } from '../../spec/data/codec';
import { DELIMITER_OCTETS, FCS_OCTETS, mpdusIn } from '../../spec/frames/a-mpdu';
import { SERVICE_BITS } from '../../spec/padding';
import type { Payload } from '../../tx/transmit';

const OCTETS_AROUND = 8;

/** Where one coded bit lands. `bitOfPoint` counts the bits of its point from 0: the first half give I, the second Q. */
function landingsOf(codec: DataCodec, dataTones: number[], coded: number) {
  const { streams, points, signs } = codec.layout;
  const [symbol, inSymbol] = [Math.floor(coded / codec.usedPerSymbol), coded % codec.usedPerSymbol];
  const stream = streams.findIndex(({ sources }) => sources.includes(inSymbol));
  const { sources, bitsPerTone } = streams[stream];
  const at = sources.indexOf(inSymbol);
  const point = Math.floor(at / bitsPerTone);
  const positions = indices(points.length).filter((k) => signs[k] && points[k] === point);
  return {
    coded,
    symbol,
    inSymbol,
    stream,
    bitsPerTone,
    bitOfPoint: at % bitsPerTone,
    positions,
    tones: positions.map((k) => dataTones[k]),
  };
}

/** One bit of a PSDU, through the scrambler, the code, the parsers and the mapper to its subcarriers. Null if there is none. */
export function* traceBit(plan: Plan, user: PlannedUser, { psdu, seed }: Payload, wanted: number) {
  const codec = codecOf(plan, user);
  if (!codec || !psdu.length) return null;
  const bit = Math.min(wanted, 8 * psdu.length - 1);
  const [octet, info] = [bit >> 3, SERVICE_BITS + bit];
  const bits = codec.frame(psdu, seed);
  const { dataTones } = tonesOf(plan, user);
  const places = codec.fec.reachOf(info).map((coded) => landingsOf(codec, dataTones, coded));
  const values = new Map<number, { coded: Bits; streams: ComplexBuffer[] }>();
  let symbol = 0;
  for (const coded of codec.codedSymbols(bits)) {
    if (places.some((place) => place.symbol === symbol))
      values.set(symbol, { coded: coded.slice(), streams: codec.map(coded) });
    if (symbol++ >= (places.at(-1)?.symbol ?? 0)) break;
    yield symbol / codec.symbols;
  }
  const { mpdus } = mpdusIn(psdu, plan.vector.ppdu !== 'non-ht');
  const mpdu = mpdus.findIndex(({ offset, bytes }) => octet < offset + bytes.length);
  const inMpdu = mpdu < 0 ? NaN : octet - mpdus[mpdu].offset;
  const block = codec.fec.blocks.findLastIndex(({ firstInfo }) => firstInfo <= info);
  const firstOctet = octet - (octet % OCTETS_AROUND);
  return {
    position: user.position,
    bit,
    psduBits: 8 * psdu.length,
    value: (psdu[octet] >> (bit & 7)) & 1,
    /** What its octet belongs to, and the MPDU of that, from 0. */
    part:
      inMpdu >= 0
        ? inMpdu >= mpdus[mpdu].bytes.length - FCS_OCTETS
          ? 'FCS'
          : 'MPDU'
        : inMpdu >= -DELIMITER_OCTETS
          ? 'Delimiter'
          : 'Padding',
    mpdu: inMpdu >= -DELIMITER_OCTETS ? mpdu : null,
    /** The octets around it, before and after the scrambler, each with its lowest bit first. */
    firstOctet,
    plain: bitText(bitsOfWords(psdu.subarray(firstOctet, firstOctet + OCTETS_AROUND), 8)),
    scrambled: bitText(
      bits.subarray(
        SERVICE_BITS + 8 * firstOctet,
        SERVICE_BITS + 8 * Math.min(psdu.length, firstOctet + OCTETS_AROUND),
      ),
    ),
    seed,
    /** With LDPC: its codeword from 0, and its place in it. */
    codeword: codec.codewordBits
      ? {
          index: block,
          count: codec.fec.blocks.length,
          length: codec.codewordBits,
          at: info - codec.fec.blocks[block].firstInfo,
          info: codec.fec.blocks[block].info,
        }
      : null,
    symbols: codec.symbols,
    codedBitsPerSymbol: codec.usedPerSymbol,
    dataTones,
    landings: places.map(({ positions, ...place }) => {
      const { coded, streams } = values.get(place.symbol) as { coded: Bits; streams: ComplexBuffer[] };
      const { re, im } = streams[place.stream];
      return {
        ...place,
        value: coded[place.inSymbol],
        points: positions.map((k) => ({ re: re[k], im: im[k] })),
      };
    }),
  };
}

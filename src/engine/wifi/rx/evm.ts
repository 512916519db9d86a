import type { Bits } from '../../bits/bits';
import { clamp, indices } from '../../core/collections';
import type { Work } from '../../core/work';
import { joined, type ComplexBuffer } from '../../dsp/complex';
import { total } from '../../dsp/statistics';
import { DataCodec } from '../spec/data/codec';
import { imPilotsOf } from '../spec/data/layout';
import { equalized, type Matched } from '../spec/ofdm/qam';
import { picked } from './estimate';

/** Of the first stream, for finding the transmitter's faults. */
const PROBE_SYMBOLS = 64;
/** Of the squared distance between two points. With less error, hardly any is taken for its neighbour. */
const SAFE_SHARE = 1 / 16;
const SHOWN_POINTS = 16_384;

/** The error of one user's equalised data tones, as a share of the constellation's mean power. */
export interface Errors {
  total: number;
  /** By data tone. An IM pilot has NaN. */
  byTone: Float32Array;
  bySymbol: Float32Array;
  /** By stream: its first points. */
  points: ComplexBuffer[];
  /** The first symbols of its first stream, beside what they should be. */
  probe: { received: ComplexBuffer; sent: ComplexBuffer }[];
}

/** Replaces the coded bits from `first` on by what the symbol itself suggests. */
function decided(codec: DataCodec, received: Matched[], coded: Bits, first: number): Bits {
  const soft = codec.demap(received);
  const bits = coded.slice();
  for (let n = first; n < bits.length; n++) bits[n] = Number(soft[n] < 0);
  return bits;
}

/**
 * Against the points that `bits` encode to, or without them against the nearest ones. Padding may hold anything,
 * so it is always held against the nearest.
 */
export function* measureErrors(
  codec: DataCodec,
  symbolAt: (symbol: number) => Matched[],
  symbols: number,
  bits?: Bits,
): Work<Errors> {
  const { signs, streams } = codec.layout;
  const [byTone, bySymbol] = [new Float32Array(signs.length), new Float32Array(symbols)];
  const used = signs.length - imPilotsOf(codec.layout).length;
  const hasFiller = streams[0].sources.length * streams.length === codec.usedPerSymbol + 1;
  const source = bits && codec.codedSymbols(bits);
  const unknown = new Uint8Array(codec.usedPerSymbol + 1);
  const shown: ComplexBuffer[][] = [];
  const probe: Errors['probe'] = [];
  const leastDistanceSquared = Math.min(4, 6 / (2 ** streams[0].bitsPerTone - 1));
  for (let n = 0; n < symbols; n++) {
    const matched = symbolAt(n);
    const coded = source?.next().value ?? unknown;
    const known = source ? clamp(codec.fec.sureBits - n * codec.usedPerSymbol, 0, codec.usedPerSymbol) : 0;
    const sent = codec.map(
      known < codec.usedPerSymbol || hasFiller ? decided(codec, matched, coded, known) : coded,
    );
    const received = matched.map(equalized);
    received.forEach(({ re, im }, stream) => {
      const wanted = sent[stream];
      for (let k = 0; k < re.length; k++) {
        if (!signs[k]) re[k] = wanted.re[k] = Number(!stream);
        if (!signs[k]) im[k] = 0;
        const error = (re[k] - wanted.re[k]) ** 2 + (im[k] - wanted.im[k]) ** 2;
        byTone[k] += error / (symbols * streams.length);
        bySymbol[n] += error / (used * streams.length);
      }
    });
    if (n * signs.length * streams.length < SHOWN_POINTS) shown.push(received);
    // The points of padding are only the nearest ones, which hide a part of any large error.
    const isSure = known === codec.usedPerSymbol || bySymbol[n] < SAFE_SHARE * leastDistanceSquared;
    if (n < PROBE_SYMBOLS && n === probe.length && isSure)
      probe.push({ received: received[0], sent: sent[0] });
    yield n / symbols;
  }
  const carrying = indices(signs.length).filter((k) => signs[k]);
  return {
    total: total(bySymbol) / symbols,
    byTone: byTone.map((error, k) => (signs[k] ? error : NaN)),
    bySymbol,
    points: streams.map((_, stream) => joined(shown.map((all) => picked(all[stream], carrying)))),
    probe,
  };
}

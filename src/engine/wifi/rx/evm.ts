import type { Bits } from '../../bits/bits';
import { clamp, indices } from '../../core/collections';
import { bytes, lasting } from '../../core/scratch';
import type { Work } from '../../core/work';
import { copyOf, joined, type ComplexBuffer } from '../../dsp/complex';
import { withScratch } from '../../dsp/kernel';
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
  const bits = bytes(coded.length);
  bits.set(coded);
  for (let n = first; n < bits.length; n++) bits[n] = Number(soft[n] < 0);
  return bits;
}

/** Adds a share of each tone's error to `byTone`, and gives their sum. */
function addErrors(
  byTone: Float32Array,
  { re, im }: ComplexBuffer,
  wanted: ComplexBuffer,
  share: number,
): number {
  let sum = 0;
  for (let k = 0; k < re.length; k++) {
    const error = (re[k] - wanted.re[k]) ** 2 + (im[k] - wanted.im[k]) ** 2;
    byTone[k] += share * error;
    sum += error;
  }
  return sum;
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
  const imPilots = imPilotsOf(codec.layout);
  const used = signs.length - imPilots.length;
  const hasFiller = streams[0].sources.length * streams.length === codec.usedPerSymbol + 1;
  const source = bits && codec.codedSymbols(bits);
  const unknown = new Uint8Array(codec.usedPerSymbol + 1);
  const shown: ComplexBuffer[][] = [];
  const probe: Errors['probe'] = [];
  const leastDistanceSquared = Math.min(4, 6 / (2 ** streams[0].bitsPerTone - 1));
  for (let n = 0; n < symbols; n++) {
    const coded = source?.next().value ?? unknown;
    const known = source ? clamp(codec.fec.sureBits - n * codec.usedPerSymbol, 0, codec.usedPerSymbol) : 0;
    withScratch(() => {
      const matched = symbolAt(n);
      const sent = codec.map(
        known < codec.usedPerSymbol || hasFiller ? decided(codec, matched, coded, known) : coded,
      );
      const received = matched.map(equalized);
      received.forEach((points, stream) => {
        for (const k of imPilots)
          [points.re[k], points.im[k], sent[stream].re[k]] = [Number(!stream), 0, Number(!stream)];
        bySymbol[n] +=
          addErrors(byTone, points, sent[stream], 1 / (symbols * streams.length)) / (used * streams.length);
      });
      // The points of padding are only the nearest ones, which hide a part of any large error.
      const isSure = known === codec.usedPerSymbol || bySymbol[n] < SAFE_SHARE * leastDistanceSquared;
      lasting(() => {
        if (n * signs.length * streams.length < SHOWN_POINTS) shown.push(received.map(copyOf));
        if (n < PROBE_SYMBOLS && n === probe.length && isSure)
          probe.push({ received: shown.at(n)?.[0] ?? copyOf(received[0]), sent: copyOf(sent[0]) });
      });
    });
    yield n / symbols;
  }
  const carrying = indices(signs.length).filter((k) => signs[k]);
  return {
    total: total(bySymbol) / symbols,
    byTone: byTone.map((error, k) => (signs[k] ? error : NaN)),
    bySymbol,
    points: streams.map((_, stream) =>
      joined(shown.map((all) => (imPilots.length ? picked(all[stream], carrying) : all[stream]))),
    ),
    probe,
  };
}

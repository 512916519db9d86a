import { indices, mod, recent, sum } from '../../../core/collections';
import { bccInterleaver } from '../ofdm/interleaver';
import type { Load } from '../padding';
import type { RuSize } from '../ru-sizes';
import { carrierOf, segmentsOf, type Segment } from './segments';

/** Where the coded bits of one data symbol go. */
export interface SymbolLayout {
  /** For each stream: the coded bit behind each bit of each of its points, and whether it is sent inverted. */
  streams: { bitsPerTone: number; sources: Int32Array; inverted?: Uint8Array }[];
  /** For each data tone, from the lowest: the point that it carries, and with which sign. An IM pilot has the sign 0. */
  points: Int32Array;
  signs: Int8Array;
}

/** IEEE 802.11be: the columns of the BCC interleaver without and with DCM, and its rotation between streams. */
// prettier-ignore
const INTERLEAVERS: Partial<Record<RuSize, [plain: number, dcm: number, rotation: number]>> = {
  '26': [8, 4, 2], '52': [16, 8, 11], '52+26': [18, 12, 18], '106': [17, 17, 29], '106+26': [21, 21, 31], '242': [26, 13, 58],
};

export const takesBcc = (size: RuSize) => size in INTERLEAVERS;

/** Deals items to hands in turn, so many at a time. A hand that is full is passed over. */
function deal(items: number[], hands: { share: number; room: number }[]): number[][] {
  const dealt = hands.map((): number[] => []);
  for (let next = 0; next < items.length;) {
    hands.forEach(({ share, room }, n) => {
      for (let taken = 0; taken < share && dealt[n].length < room; taken++) dealt[n].push(items[next++]);
    });
  }
  return dealt;
}

const axisBits = (bitsPerTone: number) => Math.max(1, bitsPerTone / 2);

function spread(
  { size, distance }: Segment,
  bits: number[],
  bitsPerTone: number,
  stream: number,
  load: Load,
): number[] {
  const points = bits.length / bitsPerTone;
  const placed = new Array<number>(bits.length);
  const interleaver = load.coding === 'bcc' && INTERLEAVERS[size];
  if (interleaver) {
    const turn = (((2 * stream) % 3) + 3 * Math.floor(stream / 3)) * interleaver[2] * bitsPerTone;
    bccInterleaver(points, interleaver[Number(load.mcs.isDcm)], bitsPerTone).forEach(
      (to, k) => (placed[mod(to - turn, bits.length)] = bits[k]),
    );
    return placed;
  }
  bits.forEach((bit, n) => {
    const k = Math.floor(n / bitsPerTone);
    const tone = distance * (k % (points / distance)) + Math.floor((k * distance) / points);
    placed[tone * bitsPerTone + (n % bitsPerTone)] = bit;
  });
  return placed;
}

/** The tones of one segment, as [point, sign]. */
function tonesOf(
  { tones, distance, imSpacing }: Segment,
  firstPoint: number,
  { mcs, coding }: Load,
): [number, number][] {
  const points = mcs.isDcm ? tones / 2 : tones;
  return indices(tones).flatMap((tone): [number, number][] => {
    const at = tone % points;
    // The sign of a DCM copy goes by the point's number before the tone mapper.
    const k = coding === 'bcc' ? at : (at % distance) * (points / distance) + Math.floor(at / distance);
    const carried: [number, number] = [firstPoint + at, tone >= points && (k + points) % 2 ? -1 : 1];
    return imSpacing && tone % distance === distance - 1 ? [carried, [0, 0]] : [carried];
  });
}

/** IEEE 802.11ax-2021, 27.3.12.9: the copy of a QPSK point is its conjugate, and that of 16-QAM has its bits swapped in pairs. */
function withQamCopies({ streams }: SymbolLayout, counts: number[]): SymbolLayout {
  const tones = 2 * sum(counts);
  const doubled = streams.map(({ bitsPerTone, sources }) => {
    const bits = counts.flatMap((count, segment) => {
      const first = sum(counts.slice(0, segment)) * bitsPerTone;
      const own = indices(count * bitsPerTone);
      return [
        ...own.map((n) => [sources[first + n], 0]),
        ...own.map((n) => (bitsPerTone === 2 ? [sources[first + n], n % 2] : [sources[first + (n ^ 1)], 0])),
      ];
    });
    return {
      bitsPerTone,
      sources: Int32Array.from(bits, ([source]) => source),
      inverted: Uint8Array.from(bits, ([, isInverted]) => isInverted),
    };
  });
  return { streams: doubled, points: Int32Array.from(indices(tones)), signs: new Int8Array(tones).fill(1) };
}

/** The stream parser (802.11bn Motion #201), then the segment parser (#203), then the interleaver or tone mapper. */
function layOut(load: Load): SymbolLayout {
  const segments = segmentsOf(load);
  const counts = segments.map(({ tones }) => (load.mcs.isDcm ? tones / 2 : tones));
  const total = sum(counts);
  const byStream = deal(
    indices(total * sum(load.streamBits)),
    load.streamBits.map((bits) => ({ share: axisBits(bits), room: total * bits })),
  );
  const streams = load.streamBits.map((bitsPerTone, stream) => {
    const hands = segments.map(({ share }, n) => ({
      share: share * axisBits(bitsPerTone),
      room: counts[n] * bitsPerTone,
    }));
    const sources = deal(byStream[stream], hands).flatMap((bits, n) =>
      spread(segments[n], bits, bitsPerTone, stream, load),
    );
    return { bitsPerTone, sources: Int32Array.from(sources) };
  });
  const once = segments.flatMap((segment, n) => tonesOf(segment, sum(counts.slice(0, n)), load));
  const again =
    carrierOf(load) === load.size
      ? []
      : once.map(([point, sign], k) => [point, k < once.length / 2 ? -sign : sign]);
  const copies = load.copies?.flatMap((signs) => once.map(([point, sign], k) => [point, sign * signs[k]]));
  const tones = copies ?? [...once, ...again];
  const layout = {
    streams,
    points: Int32Array.from(tones, ([point]) => point),
    signs: Int8Array.from(tones, ([, sign]) => sign),
  };
  return load.mcs.isDcm && load.mcs.bitsPerTone > 1 ? withQamCopies(layout, counts) : layout;
}

const keptLayouts = recent<SymbolLayout>(64);

/** The PPDUs of a recording share a few layouts, and a wide one takes longer to work out than to use. */
export const symbolLayout = (load: Load): SymbolLayout =>
  keptLayouts(JSON.stringify({ ...load, payloadOctets: 0 }), () => layOut(load));

/** Which of the data tones are IM pilots instead. They are +1 on the RU's first stream. */
export const imPilotsOf = ({ signs }: SymbolLayout) =>
  signs.includes(0) ? indices(signs.length).filter((k) => signs[k] === 0) : [];

import { indices, memoize } from '../../core/collections';
import { channelCount, CHANNELS_PER_SUBBLOCK, subblockCentre, subblockOf, type Bandwidth } from './band';
import type { Block } from './dru/modes';
import { regularUnits } from './ru';
import { isLarge, RU_SIZES, type RuSize } from './ru-sizes';
import { nonOfdmaPatterns } from './u-sig/puncturing';

/** An RU or MRU at its place in a PPDU. */
export interface Ru {
  size: RuSize;
  /** From 1, over the whole PPDU. */
  index: number;
  /** The 20 MHz channels that it lies in, from 0. */
  channels: number[];
  /** The plain RUs that it is made of, from the lowest. */
  parts: { size: number; channel: number }[];
  /** Data and pilots, ascending. */
  tones: number[];
  pilots: number[];
  /** Set for a DRU. Its index counts inside its block, and its channels are those of its DBW. */
  dru?: Block & { shift: number; csdStart: number };
}

type Part = [size: number, channel: number, inChannel: number];

/** The parts of each small RU of a channel, as size and index inside the channel. */
// prettier-ignore
const SMALL: Partial<Record<RuSize, [size: number, index: number][][]>> = {
  '26': indices(9).map((i) => [[26, i + 1]]),
  '52': indices(4).map((i) => [[52, i + 1]]),
  '106': indices(2).map((i) => [[106, i + 1]]),
  '52+26': [[[26, 2], [52, 2]], [[52, 2], [26, 5]], [[52, 3], [26, 8]]],
  '106+26': [[[106, 1], [26, 5]], [[26, 5], [106, 2]]],
};

/** IEEE 802.11be: the large RUs are the non-OFDMA puncturing rows of the width that they span. */
// prettier-ignore
const LARGE: Partial<Record<RuSize, [spanMhz: number, rows: number[]]>> = {
  '242': [20, [0]], '484': [40, [0]], '996': [80, [0]], '2x996': [160, [0]], '4x996': [320, [0]],
  '484+242': [80, [1, 2, 3, 4]],
  '996+484': [160, [9, 10, 11, 12]],
  '996+484+242': [160, [1, 2, 3, 4, 5, 6, 7, 8]],
  '2x996+484': [320, [19, 20, 21, 22, 23, 24, 13, 14, 15, 16, 17, 18]],
  '3x996': [320, [9, 10, 11, 12]],
  '3x996+484': [320, [1, 2, 3, 4, 5, 6, 7, 8]],
};

const CHANNELS_OF_SIZE: Record<number, number> = { 996: 4, 484: 2, 242: 1 };

/** The fewest plain RUs that cover the channels. */
function cover(channels: number[]): Part[] {
  if (!channels.length) return [];
  const [first] = channels;
  const fits = (width: number) => first % width === 0 && channels[width - 1] === first + width - 1;
  const size = [996, 484].find((candidate) => fits(CHANNELS_OF_SIZE[candidate])) ?? 242;
  return [[size, first, 1], ...cover(channels.slice(CHANNELS_OF_SIZE[size]))];
}

function assemble(bandwidth: Bandwidth, size: RuSize, index: number, channels: number[], parts: Part[]): Ru {
  const widthMhz = Math.min(bandwidth, 80);
  const placed = parts.map(([partSize, channel, inChannel]) => {
    const units = regularUnits(widthMhz, partSize);
    const perChannel = units.length / (widthMhz / 20);
    const { tones, pilots } = units[(channel % CHANNELS_PER_SUBBLOCK) * perChannel + inChannel - 1];
    const shift = subblockCentre(bandwidth, subblockOf(channel));
    return { tones: tones.map((tone) => tone + shift), pilots: pilots.map((tone) => tone + shift) };
  });
  return {
    size,
    index,
    channels,
    parts: parts.map(([partSize, channel]) => ({ size: partSize, channel })),
    tones: placed.flatMap(({ tones }) => tones),
    pilots: placed.flatMap(({ pilots }) => pilots),
  };
}

/** Every RU of one size in a PPDU, from the lowest index. The same place always gives the same object. */
export const rusOf = memoize((bandwidth: Bandwidth, size: RuSize): Ru[] => {
  const small = SMALL[size];
  if (small) {
    return indices(channelCount(bandwidth)).flatMap((channel) =>
      small.map((parts, i) => {
        // The 26-tone index at the centre of each 80 MHz is counted, but has no RU.
        const skipped = size === '26' ? Math.floor((channel + 2) / CHANNELS_PER_SUBBLOCK) : 0;
        const inChannel = parts.map(([partSize, index]): Part => [partSize, channel, index]);
        return assemble(bandwidth, size, channel * small.length + i + 1 + skipped, [channel], inChannel);
      }),
    );
  }
  const [spanMhz, rows] = LARGE[size] ?? [Infinity, []];
  return indices(bandwidth / spanMhz).flatMap((span) =>
    rows.map((row, i) => {
      const pattern = nonOfdmaPatterns(spanMhz)[row];
      const channels = pattern.flatMap((isSent, n) => (isSent ? [span * pattern.length + n] : []));
      return assemble(bandwidth, size, span * rows.length + i + 1, channels, cover(channels));
    }),
  );
});

export const ruAt = (bandwidth: Bandwidth, size: RuSize, index: number) =>
  rusOf(bandwidth, size).find((ru) => ru.index === index);

/** The RU that fills exactly these channels, if there is one. */
export function ruFilling(bandwidth: Bandwidth, channels: number[]): Ru | undefined {
  const key = channels.join();
  for (const size of RU_SIZES.filter(isLarge)) {
    const ru = rusOf(bandwidth, size).find((candidate) => candidate.channels.join() === key);
    if (ru) return ru;
  }
  return undefined;
}

export const wholeBand = (bandwidth: Bandwidth) =>
  ruFilling(bandwidth, indices(channelCount(bandwidth))) as Ru;

export const ruName = ({ size, index, dru }: Pick<Ru, 'size' | 'index' | 'dru'>) =>
  `${size}-tone ${dru ? 'DRU ' : ''}#${index}`;

export function dataTonesOf({ tones, pilots }: Pick<Ru, 'tones' | 'pilots'>): number[] {
  const taken = new Set(pilots);
  return tones.filter((tone) => !taken.has(tone));
}

export function overlap(a: Ru, b: Ru): boolean {
  if (!a.channels.some((channel) => b.channels.includes(channel))) return false;
  const fills = (ru: Ru) => !ru.dru && isLarge(ru.size);
  return fills(a) || fills(b) || a.tones.some((tone) => b.tones.includes(tone));
}

/** An RU as its parts in each 80 MHz, from the lowest. */
export function subblockParts({ size, parts }: Ru): RuSize[] {
  if (!size.includes('996')) return [size];
  return [...new Set(parts.map(({ channel }) => subblockOf(channel)))].map((subblock) => {
    const own = parts.filter(({ channel }) => subblockOf(channel) === subblock);
    return own.length > 1 ? '484+242' : (String(own[0].size) as RuSize);
  });
}

import { indices, memoize, sum } from '../../../core/collections';
import { count } from '../../../core/words';
import { channelCount, type Bandwidth } from '../band';
import { rusOf, type Ru } from '../mru';
import { isLarge, type RuSize } from '../ru-sizes';

export const PUNCTURED = 26;
export const UNASSIGNED = 27;
export const MAX_MU_MIMO_USERS = 8;

/** For a channel of a large RU whose users are listed elsewhere, by the size of the RU's part there. */
const NO_USERS_HERE: Record<number, number> = { 242: 28, 484: 29, 996: 30 };

const FIRST_LARGE = 64;
const FIRST_DISREGARD = 304;

/** IEEE 802.11be, Table 36-34, by value: the small RUs of a channel from the lowest. `-` is an unused middle RU. */
// prettier-ignore
const SMALL_ROWS: Record<number, string> = {
  // In 0 to 15, each bit joins one pair of 26-tone RUs.
  ...indices(16).map((value) => [8, 4, 0, 2, 1].map((bit) => (!bit ? '26' : value & bit ? '52' : '26 26')).join(' ')),
  16: '26 26 26 26 26 106', 17: '26 26 52 26 106', 18: '52 26 26 26 106', 19: '52 52 26 106',
  20: '106 26 26 26 26 26', 21: '106 26 26 26 52', 22: '106 26 52 26 26', 23: '106 26 52 52',
  24: '52 52 - 52 52', 25: '106 26 106',
  32: '26 26 26 26 26 52+26 26', 33: '26 26 52 26 52+26 26', 34: '52 26 26 26 52+26 26', 35: '52 52 26 52+26 26',
  36: '26 52+26 26 26 26 26 26', 37: '26 52+26 26 26 26 52', 38: '26 52+26 26 52 26 26', 39: '26 52+26 26 52 52',
  40: '26 26 26 26 106+26', 41: '26 26 52 106+26', 42: '52 26 26 106+26', 43: '52 52 106+26',
  44: '106+26 26 26 26 26', 45: '106+26 26 26 52', 46: '106+26 52 26 26', 47: '106+26 52 52',
  48: '106+26 106', 49: '106+26 52+26 26', 50: '106 106+26', 51: '26 52+26 106+26',
  52: '106 26 52+26 26', 53: '26 52+26 26 106', 54: '26 52+26 26 52+26 26', 55: '52 52+26 52 52',
};

/** In ninths of a channel: how wide each small RU is, and where its first, second and later ones start. */
const NINTHS: Record<string, { width: number; starts: number[] }> = {
  '26': { width: 1, starts: indices(9) },
  '52': { width: 2, starts: [0, 2, 5, 7] },
  '52+26': { width: 3, starts: [1, 2, 5] },
  '106': { width: 4, starts: [0, 5] },
  '106+26': { width: 5, starts: [0, 4] },
};

/** From value 64, eight values each, for 1 to 8 users: a size, and which of its `shapes` it is. */
const LARGE_ROWS = (
  [
    ['242', 1],
    ['484', 1],
    ['996', 1],
    ['2x996', 1],
    ['484+242', 4],
    ['996+484', 4],
    ['3x996', 4],
    ['3x996+484', 8],
    ['2x996+484', 6],
  ] as const
).flatMap(([size, shapes]) => indices(shapes).map((shape) => ({ size: size as RuSize, shape, shapes })));

const largeRowOf = (value: number) =>
  value < FIRST_LARGE ? undefined : LARGE_ROWS[(value - FIRST_LARGE) >> 3];

export const isValidate = (value: number) => value === 31 || (value >= 56 && value < FIRST_LARGE);
export const isDisregard = (value: number) => value >= FIRST_DISREGARD;

const smallRus = memoize((bandwidth: Bandwidth, channel: number, value: number): Ru[] => {
  let ninth = 0;
  return SMALL_ROWS[value].split(' ').flatMap((size) => {
    const start = ninth;
    ninth += NINTHS[size]?.width ?? 1;
    if (!NINTHS[size]) return [];
    const { starts } = NINTHS[size];
    return [rusOf(bandwidth, size as RuSize)[channel * starts.length + starts.indexOf(start)]];
  });
});

/**
 * The RU of each User field that a channel's value brings. It is undefined for a field to skip,
 * and where the RU does not exist in this PPDU.
 */
export function rusOfValue(bandwidth: Bandwidth, channel: number, value: number): (Ru | undefined)[] {
  if (value in SMALL_ROWS) return smallRus(bandwidth, channel, value);
  if (value < FIRST_LARGE) return [];
  const row = largeRowOf(value);
  // The two 2x996+484-tone MRUs of one shape overlap, and the channel that names one is taken to be in its own half.
  const matches = row && rusOf(bandwidth, row.size).filter((ru) => (ru.index - 1) % row.shapes === row.shape);
  const inReach = matches?.filter((ru) => ru.channels.includes(channel)) ?? [];
  const ru = inReach.length > 1 && channel >= channelCount(bandwidth) / 2 ? inReach[1] : inReach[0];
  return indices((value % 8) + 1).map(() => ru);
}

export function describeValue(value: number): string {
  const row = largeRowOf(value);
  if (value in SMALL_ROWS) return SMALL_ROWS[value];
  if (row)
    return `${row.size}${row.shapes > 1 ? ` (MRU ${row.shape + 1})` : ''}, ${count((value % 8) + 1, 'user')}`;
  if (isDisregard(value)) return `Disregard, ${count((value % 8) + 1, 'user')}`;
  const part = Object.keys(NO_USERS_HERE).find((size) => NO_USERS_HERE[Number(size)] === value);
  if (part) return `${part}, no users here`;
  return { [PUNCTURED]: 'Punctured', [UNASSIGNED]: 'Unassigned' }[value] ?? 'Validate';
}

/** Content channels count from 1. The first has the lowest 20 MHz channel and every second one from there. */
export const contentChannelOf = (channel: number) => (channel % 2) + 1;

export const channelsOfContent = (bandwidth: Bandwidth, contentChannel: number) =>
  indices(channelCount(bandwidth)).filter((channel) => contentChannelOf(channel) === contentChannel);

/** The value with the fewest User fields that has all these small RUs of one channel. */
export function smallValueFor(bandwidth: Bandwidth, channel: number, rus: Ru[]): number | undefined {
  const rowOf = (value: number) => smallRus(bandwidth, channel, value);
  return Object.keys(SMALL_ROWS)
    .map(Number)
    .filter((value) => rus.every((ru) => rowOf(value).includes(ru)))
    .sort((a, b) => rowOf(a).length - rowOf(b).length)[0];
}

/** The value that lists one user of a large RU. Some RUs are for non-OFDMA PPDUs only, and have none. */
export function largeValueFor({ size, index }: Ru): number | undefined {
  const row = LARGE_ROWS.findIndex((one) => one.size === size && one.shape === (index - 1) % one.shapes);
  return row < 0 ? undefined : FIRST_LARGE + 8 * row;
}

/**
 * The RU Allocation value of each channel, for the RUs of all users; an RU stands once for each of its users.
 * The users of a large RU go to the content channel that has fewer so far, and four or more are split over both.
 */
export function allocate(bandwidth: Bandwidth, punctured: number[], rus: Ru[]): number[] {
  const values = indices(channelCount(bandwidth)).map((channel) => {
    const small = rus.filter((ru) => !isLarge(ru.size) && ru.channels[0] === channel);
    if (small.length) return smallValueFor(bandwidth, channel, small) ?? UNASSIGNED;
    return punctured.includes(channel) ? PUNCTURED : UNASSIGNED;
  });
  const loadOf = (contentChannel: number) =>
    sum(
      channelsOfContent(bandwidth, contentChannel).map(
        (channel) => rusOfValue(bandwidth, channel, values[channel]).length,
      ),
    );

  for (const ru of [...new Set(rus.filter(({ size }) => isLarge(size)))].sort(
    (a, b) => a.tones.length - b.tones.length,
  )) {
    for (const channel of ru.channels)
      values[channel] = NO_USERS_HERE[ru.parts.findLast((part) => part.channel <= channel)?.size ?? 242];
    const value = largeValueFor(ru) ?? FIRST_LARGE;
    // The outermost channels leave no doubt about which RU a value names.
    const outermost = ru.channels[0] < 4 ? ru.channels : ru.channels.toReversed();
    const homes = [1, 2]
      .flatMap(
        (contentChannel) => outermost.find((channel) => contentChannelOf(channel) === contentChannel) ?? [],
      )
      .sort((a, b) => loadOf(contentChannelOf(a)) - loadOf(contentChannelOf(b)));
    const users = rus.filter((other) => other === ru).length;
    const second = users >= 4 && homes.length > 1 ? users >> 1 : 0;
    values[homes[0]] = value + users - second - 1;
    if (second) values[homes[1]] = value + second - 1;
  }
  return values;
}

/** What one User field is for. */
export interface Seat {
  ru?: Ru;
  /** How many users have the RU, and which of them this is, from 0. */
  sharers: number;
  rank: number;
}

/** The User fields of both content channels, from the value of each channel. A value may be unknown. */
export function seatsOf(bandwidth: Bandwidth, values: (number | undefined)[]): Seat[][] {
  const lists = [1, 2].map((contentChannel) =>
    channelsOfContent(bandwidth, contentChannel).flatMap((channel) =>
      rusOfValue(bandwidth, channel, values[channel] ?? UNASSIGNED),
    ),
  );
  const sharers = new Map<Ru | undefined, number>();
  const ranks = lists.map((list) =>
    list.map((ru) => sharers.set(ru, (sharers.get(ru) ?? 0) + 1).get(ru) ?? 1),
  );
  return lists.map((list, c) =>
    list.map((ru, n) =>
      ru ? { ru, sharers: sharers.get(ru) ?? 1, rank: ranks[c][n] - 1 } : { sharers: 1, rank: 0 },
    ),
  );
}

import { indices } from '../../core/collections';

// Simulated time is in whole microseconds.

export const SLOT_US = 9;
export const SIFS_US = 16;
export const PIFS_US = SIFS_US + SLOT_US;

/** After so long without a preamble, an answer is not coming. */
export const TIMEOUT_US = SIFS_US + SLOT_US + 20;

export const BEACON_INTERVAL_US = 102_400;

/** Traffic starts after so long, so that agreements are made on a quiet medium. */
export const SETUP_US = 15_000;

/** By the end of U-SIG a station knows the BSS color, the bandwidth and the TXOP. */
export const U_SIG_END_US = 32;

/** What a message between two APs takes by wire, and what a radio takes to change its channel. */
export const [DS_US, SWITCH_US] = [1000, 256];

/** Later than any run ends, and still a small integer to the JavaScript engine. */
export const NEVER = 2 ** 30 - 1;

/** `Math.max` goes by way of floating point. */
export const later = (a: number, b: number) => (a > b ? a : b);

/** In rising priority. */
export const ACS = ['BK', 'BE', 'VI', 'VO'] as const;
export const [BE, VI, VO] = [1, 2, 3];

/** A set of 20 MHz channels, one bit each. Channels 0 to 15 are the first link's band, and 16 to 19 the second's. */
export type Channels = number;

export const SECOND_LINK = { channel: 16, bandwidth: 80 };
export const CHANNEL_COUNT = 20;

/** The aligned block of so many channels that holds one channel. */
export const blockOf = (channel: number, count: number): Channels => ((1 << count) - 1) << (channel & -count);

export function countOf(channels: Channels): number {
  let count = 0;
  for (let rest = channels; rest; rest &= rest - 1) count++;
  return count;
}

export const lowestOf = (channels: Channels) => 31 - Math.clz32(channels & -channels);

/** The widest aligned block around a channel that lies inside `allowed`. It always has that channel. */
export function widestIn(allowed: Channels, channel: number): Channels {
  let count = 1;
  while (count < 16 && !(blockOf(channel, 2 * count) & ~allowed)) count *= 2;
  return blockOf(channel, count);
}

/** The narrowest aligned block that holds all the channels. */
export function spanOf(channels: Channels): Channels {
  let count = 1;
  while (channels & ~blockOf(lowestOf(channels), count)) count *= 2;
  return blockOf(lowestOf(channels), count);
}

/** A block cut into equal parts, from the lowest. */
export function partsOf(block: Channels, parts: number): Channels[] {
  const each = countOf(block) / parts;
  return Array.from({ length: parts }, (_, n) => blockOf(lowestOf(block) + n * each, each));
}

export const withoutChannel = (channels: Channels, channel: number | null): Channels =>
  channel === null ? channels : channels & ~(1 << channel);

/** As `widestIn`, but from 80 MHz on a block may lack a punctured channel: in 320 MHz, the pair that holds it. */
export function widestAround(allowed: Channels, channel: number, punctured: number | null): Channels {
  if (punctured === null) return widestIn(allowed, channel);
  for (let count = 16; count > 2; count /= 2) {
    const rest = blockOf(channel, count) & ~blockOf(punctured, count === 16 ? 2 : 1);
    if ((rest >> channel) & 1 && !(rest & ~allowed)) return rest;
  }
  return widestIn(withoutChannel(allowed, punctured), channel);
}

export const channelsIn = (channels: Channels) => indices(CHANNEL_COUNT).filter((n) => (channels >> n) & 1);

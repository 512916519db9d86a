import { BANDWIDTHS_MHZ } from './u-sig/puncturing';

const START_MHZ = { 5: 5000, 6: 5950 };
const BANDWIDTH_320_2 = 5;

/** The runs of 20 MHz channels that wider ones are bonded from, as first and last number. */
// prettier-ignore
const RUNS = { 5: [[36, 64], [100, 144], [149, 177]], 6: [[1, 233]] };

export const frequencyOf6GhzChannel = (channel: number) => START_MHZ[6] + 5 * channel;

/**
 * IEEE 802.11be, 36.3.24: the number of the channel that a U-SIG's Bandwidth code gives around a primary 20 MHz
 * channel. 320 MHz-2 lies 160 MHz above 320 MHz-1. Null if the frequency is no such primary, or has no such channel.
 */
export function centreChannel(primaryMhz: number, bandwidthCode: number): number | null {
  const band = primaryMhz > START_MHZ[6] ? 6 : 5;
  const primary = (primaryMhz - START_MHZ[band]) / 5;
  const [start, last] = RUNS[band].find(([from, to]) => primary >= from && primary <= to) ?? [NaN, NaN];
  const first = start + (bandwidthCode === BANDWIDTH_320_2 ? 32 : 0);
  const span = BANDWIDTHS_MHZ[bandwidthCode] / 5;
  const lowest = first + span * Math.floor((primary - first) / span);
  return (primary - first) % 4 === 0 && primary >= first && lowest + span - 4 <= last
    ? lowest + span / 2 - 2
    : null;
}

/** The band and the number of the channel at a frequency, from 2.4 to 6 GHz. */
export function channelAt(frequencyMhz?: number | null): { bandGhz: number | null; channel: number | null } {
  const mhz = frequencyMhz ?? 0;
  // Channel 14 of 2.4 GHz and channel 2 of 6 GHz lie off their band's grid.
  if (mhz > 2400 && mhz < 2500)
    return { bandGhz: 2.4, channel: mhz === 2484 ? 14 : Math.round((mhz - 2407) / 5) };
  if (mhz === 5935) return { bandGhz: 6, channel: 2 };
  if (mhz <= START_MHZ[5] || mhz > 7125) return { bandGhz: null, channel: null };
  const bandGhz = mhz > START_MHZ[6] ? 6 : 5;
  return { bandGhz, channel: Math.round((mhz - START_MHZ[bandGhz]) / 5) };
}

import { lfsr } from '../../../coding/lfsr';
import { chipsOf } from '../../../core/chips';
import { indices, steps } from '../../../core/collections';
import type { Bandwidth } from '../band';
import { channelCount } from '../band';
import type { Sequence } from './training';

/** The fields before the STF have 64 tones in each 20 MHz, 312.5 kHz apart. */
export const LEGACY_FFT = 64;

const sequence = (letters: string): Sequence => {
  const values = chipsOf(letters);
  return (tone) => values[tone + 26] ?? 0;
};

/** IEEE 802.11. The L-STF is also turned by 45°. */
export const L_STF = sequence('00+000-000+000-000-000+0000000-000-000+000+000+000+00');
export const L_LTF = sequence('++--++-+-++++++--++-+-++++0+--++-+-+-----++--+-+-++++');

export const LEGACY_PILOTS = [-21, -7, 7, 21];
export const PILOT_PATTERN = [1, 1, 1, -1];

/** L-SIG and RL-SIG carry these, so that a receiver knows the channel on the four tones that U-SIG adds. */
export const EDGE_TONES = [-28, -27, 27, 28];
export const EDGE_VALUES = [-1, -1, -1, 1];

const tonesUpTo = (edge: number) => steps(-edge, 1, edge).filter((tone) => tone !== 0);
const withoutPilots = (tones: number[]) => tones.filter((tone) => !LEGACY_PILOTS.includes(tone));

export const L_LTF_TONES = tonesUpTo(26);
export const L_SIG_DATA_TONES = withoutPilots(L_LTF_TONES);
export const U_SIG_DATA_TONES = withoutPilots(tonesUpTo(28));

const nextPolarityBit = lfsr(new Uint8Array(7).fill(1), 4, 7);
const POLARITIES = indices(127).map(() => 1 - 2 * nextPolarityBit());

/** IEEE 802.11, 17.3.5.10: the sign of all pilots of a symbol. L-SIG is symbol 0. */
export const polarity = (symbol: number) => POLARITIES[symbol % POLARITIES.length];

/** The pilots of a 52-tone RU, which move on by one place with each symbol after the LTF. */
export const movingPilots = (pattern: number[], dataSymbol: number, sign: number) =>
  pattern.map((_, m) => sign * pattern[(m + dataSymbol) % pattern.length]);

/** At 320 MHz the transmitter picks a sign for each 80 MHz. */
const SUBBLOCK_SIGNS = [1, 1, -1, -1];

/** The turn of a 20 MHz channel that keeps the peaks of a duplicated field low, in radians. */
export function channelRotation(bandwidth: Bandwidth, channel: number): number {
  if (bandwidth === 40) return (channel * Math.PI) / 2;
  const sign = (channel % 4 ? -1 : 1) * SUBBLOCK_SIGNS[channel >> 2];
  return sign < 0 ? Math.PI : 0;
}

/** The tone that a 20 MHz channel is centred on. */
export const legacyCentre = (bandwidth: Bandwidth, channel: number) =>
  (LEGACY_FFT / 2) * (2 * channel + 1 - channelCount(bandwidth));

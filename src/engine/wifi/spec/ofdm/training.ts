import { chipsOf } from '../../../core/chips';
import { memoize } from '../../../core/collections';
import { subblockCentre, TONE_LIMITS, type Bandwidth } from '../band';
import { LTF_1X, LTF_SEQUENCES, LTF_SIGN_CHANGES } from './ltf-tables';

/** A training sequence: +1, -1 or 0 for each tone. */
export type Sequence = (tone: number) => number;

const SUBBLOCK_TONES = 1024;

/** Whether `ltfSequence` is the standard's. The 1x LTF above 20 MHz is not held, and the 2x of 320 MHz is in doubt. */
export const isLtfKnown = (bandwidth: Bandwidth, size: 1 | 2 | 4) =>
  size === 4 || bandwidth === 20 || (size === 2 && bandwidth < 320);

export const ltfSequence = memoize((bandwidth: Bandwidth, size: 1 | 2 | 4): Sequence => {
  if (size === 1)
    return (tone) =>
      tone % 4 ? 0 : bandwidth === 20 ? (LTF_1X[tone / 4 + 30] ?? 0) : ltfSequence(bandwidth, 4)(tone);
  const step = 4 / size;
  const values = LTF_SEQUENCES[size][bandwidth] ?? LTF_SEQUENCES[size][80];
  const { edge } = TONE_LIMITS[Math.min(bandwidth, 80) as Bandwidth];
  const base: Sequence = (tone) => (tone % step || Math.abs(tone) > edge ? 0 : values[(tone + edge) / step]);
  const changes = LTF_SIGN_CHANGES[size][bandwidth];
  if (!changes) return base;
  return (tone) => {
    const subblock = Math.floor(tone / SUBBLOCK_TONES + changes.length / 2);
    const inSubblock = tone - subblockCentre(bandwidth, subblock);
    return changes[subblock].reduce((value, at) => (inSubblock >= at ? -value : value), base(inSubblock));
  };
});

const M = '---+++-+++-++-+';
const MINUS_M = M.replace(/./g, (sign) => (sign === '+' ? '-' : '+'));

/** IEEE 802.11ax-2021, Equations 27-23 to 27-34, and 802.11be, 36-29 and 36-34. `W` is -M. */
const STF_RECIPES: Record<number, Record<Bandwidth, string>> = {
  16: { 20: 'M', 40: 'M0W', 80: 'M+W0W+W', 160: 'M+W0W+W0W-M0W+W', 320: 'M+W0W+W0M+W0W+W0W-M0M-M0W-M0M-M' },
  8: {
    20: 'M0W',
    40: 'M-W0M-M',
    80: 'M-M-W-M0W+M+W+W',
    160: 'M-M-W-M0W+M+W+W0W+W+M+W0W+M+W+W',
    320: 'M-M-W-M0W+M+W+W0M-M-W-M0W+M+W+W0W+W+M+W0M-W-M-M0W+W+M+W0M-W-M-M',
  },
};

/** The EHT-STF and UHR-STF, before the turn by 45°: on every 16th tone, or every 8th in a TB PPDU. Tones outside every RU are left to the RU to drop. */
export const stfSequence = memoize((bandwidth: Bandwidth, step: 8 | 16): Sequence => {
  const values = chipsOf(STF_RECIPES[step][bandwidth].replaceAll('M', M).replaceAll('W', MINUS_M));
  return (tone) => (tone % step ? 0 : (values[tone / step + (values.length - 1) / 2] ?? 0));
});

// prettier-ignore
const P4 = [[1, -1, 1, 1], [1, 1, -1, 1], [1, 1, 1, -1], [-1, 1, 1, 1]];
const P6_SIGNS = [1, -1, 1, 1, 1, -1];

/** The phase of an entry of the P matrix, which tells streams apart over `count` LTF symbols. Both count from 0. */
export function ltfPhase(stream: number, symbol: number, count: number): number {
  if (count === 6) return (P6_SIGNS[symbol] < 0 ? Math.PI : 0) - (2 * Math.PI * stream * symbol) / 6;
  const sign = P4[stream % 4][symbol % 4] * (stream >= 4 && symbol >= 4 ? -1 : 1);
  return sign < 0 ? Math.PI : 0;
}

/** An LTF on every second or fourth tone keeps the power of the data, so its tones are that much stronger. */
export const ltfGain = (size: number) => Math.sqrt(4 / size);

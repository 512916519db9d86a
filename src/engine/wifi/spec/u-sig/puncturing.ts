import type { Field, Scope } from '../../../bits/format';
import { indices, memoize } from '../../../core/collections';
import { info, warning, type Finding } from '../../../core/finding';
import { numbered } from '../../../core/words';
import { ASSUMED, BE } from '../sources';

export const BANDWIDTHS_MHZ = [20, 40, 80, 160, 320, 320];

export const OFDMA_PATTERNS = ['1111', '0111', '1011', '1101', '1110', '0011', '1100', '1001'];
const SOURCE = BE.at('U-SIG, Punctured Channel Indication');

/** The 802.11be table for non-OFDMA PPDUs: a row for each field value, with a 1 for each 20 MHz that is sent. */
export const nonOfdmaPatterns = memoize((bandwidthMhz: number): number[][] => {
  const channels = bandwidthMhz / 20;
  const run = (first: number, width: number) => indices(width).map((i) => first + i);
  const runs = (width: number) => indices(channels / width).map((i) => run(i * width, width));
  const holesByBandwidth: Record<number, () => number[][]> = {
    80: () => runs(1),
    160: () => [...runs(1), ...runs(2)],
    320: () => [
      ...runs(2),
      ...runs(4),
      ...runs(2)
        .slice(2)
        .map((hole) => [...run(0, 4), ...hole]),
      ...runs(2)
        .slice(0, 6)
        .map((hole) => [...hole, ...run(12, 4)]),
    ],
  };
  const holes = [[], ...(holesByBandwidth[bandwidthMhz]?.() ?? [])];
  return holes.map((hole) => indices(channels).map((channel) => Number(!hole.includes(channel))));
});

const isOfdma = (s: Scope) => s.ppduType === 0;
const isIndexed = (s: Scope) =>
  (s.ppduType === 1 || (s.ppduType === 2 && !s.ulDl)) && s.bandwidth in BANDWIDTHS_MHZ;
const subblockMap = (value: number) => indices(4).map((bit) => (value >> bit) & 1);

/** For OFDMA, the channels of this 80 MHz; otherwise those of the whole PPDU. */
export function puncturingPattern(value: number, s: Scope): number[] | undefined {
  const bandwidthMhz = BANDWIDTHS_MHZ[s.bandwidth];
  if (isOfdma(s)) return subblockMap(value).slice(0, (bandwidthMhz ?? 80) / 20);
  return isIndexed(s) ? nonOfdmaPatterns(bandwidthMhz)[value]?.slice() : undefined;
}

export function describePuncturing(pattern: number[]): string {
  const holes = pattern.flatMap((sent, channel) => (sent ? [] : [channel]));
  if (!holes.length) return 'No puncturing';
  return `${numbered('Channel', holes)} punctured`;
}

const common = {
  name: 'puncturedInfo',
  label: 'Punctured Channel Information',
  short: 'Puncturing',
  bits: 5,
  fill: (s: Scope) => (isOfdma(s) ? 31 : 0),
  pattern: puncturingPattern,
  source: SOURCE,
};

const asIndex: Field = {
  ...common,
  codes: (s) => nonOfdmaPatterns(BANDWIDTHS_MHZ[s.bandwidth]).map(describePuncturing),
};

const asMap: Field = {
  ...common,
  meaning: (value, s) =>
    isOfdma(s) ? `${describePuncturing(subblockMap(value))} in this 80 MHz` : 'Cannot be read',
};

export const PUNCTURING = [
  { when: isIndexed, then: [asIndex] },
  { when: (s: Scope) => !isIndexed(s), then: [asMap] },
];

export function ofdmaPuncturingRules(s: Scope): Finding[] {
  if (!isOfdma(s)) return [];
  const map = subblockMap(s.puncturedInfo).join('');
  if (BANDWIDTHS_MHZ[s.bandwidth] < 80 && map !== '1111') {
    return [
      warning(common.name, `A PPDU of 20 or 40 MHz cannot be punctured, but its map is ${map}.`, SOURCE),
    ];
  }
  if (OFDMA_PATTERNS.includes(map))
    return s.puncturedInfo >> 4
      ? []
      : [
          info(
            common.name,
            'In OFDMA, the bit after the four of the map is 1, but here it is 0. A receiver ignores it.',
            BE.at('Table 34-18'),
          ),
        ];
  return [warning(common.name, `${map} is not one of the OFDMA puncturing patterns.`, ASSUMED.ofdmaPatterns)];
}

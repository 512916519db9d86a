import {
  disregard,
  flag,
  type Field,
  type Format,
  type Layout,
  type Scope,
  type Values,
} from '../../../bits/format';
import { error, info, type Finding } from '../../../core/finding';
import { count } from '../../../core/words';
import type { Bandwidth } from '../band';
import { BE, BE_BASE, motion } from '../sources';
import { GI_LTF, giLtfName, LTF_COUNTS } from '../timing';
import { sigCrc, spatialReuse } from '../u-sig/fields';
import { nameOfLayout, type SigLayout } from './layouts';
import {
  channelsOfContent,
  describeValue,
  isDisregard,
  isValidate,
  rusOfValue,
  seatsOf,
  type Seat,
} from './ru-allocation';
import { ASSUMED, EHT_SIG, RU_ALLOCATION } from './sources';
import type { Phy } from './spatial';
import { BEAMFORMED, muMimoUserField, singleUserField, streamsField, USER_BITS } from './user-field';

/** What a receiver must know before it can read a content channel of EHT-SIG or UHR-SIG. */
export interface SigContext extends SigLayout {
  isCoBf?: boolean;
  /** The RU Allocation of the other content channel, by 20 MHz channel. Users of one RU may be listed in both. */
  otherValues?: (number | undefined)[];
}

/** Ends a block of `bitsOf` bits. */
export const blockEnd = (
  suffix: string,
  bitsOf: (s: Scope) => number,
  source = BE.at('34.3.11.7.3'),
): Field[] => [
  {
    name: `crc${suffix}`,
    label: 'CRC',
    bits: 4,
    role: 'check',
    compute: (before, s) => sigCrc(before.subarray(-bitsOf(s))),
    source,
  },
  { name: `tail${suffix}`, label: 'Tail', bits: 6, role: 'tail' },
];

const training = (phy: Phy): Field[] => [
  { ...spatialReuse(1), name: 'spatialReuse', label: 'Spatial Reuse', short: 'SR' },
  { name: 'giLtf', label: 'GI+LTF Size', short: 'GI', bits: 2, codes: GI_LTF.map(giLtfName) },
  {
    name: 'ltfSymbols',
    label: `Number Of ${phy}-LTF Symbols`,
    short: 'LTFs',
    bits: 3,
    codes: LTF_COUNTS.map((symbols) => count(symbols, 'symbol')),
  },
];

/** B0 to B12, which did not fit into U-SIG. */
const overflow = (phy: Phy): Field[] => [
  ...training(phy),
  flag('ldpcExtra', 'LDPC Extra Symbol Segment', 'Extra'),
  {
    name: 'preFecPadding',
    label: 'Pre-FEC Padding Factor',
    short: 'Pad',
    bits: 2,
    codes: [4, 1, 2, 3].map((a) => `a = ${a}`),
  },
  flag('peDisambiguity', 'PE Disambiguity', 'PE'),
];

/** User fields go in blocks of two. The first block may open with `commonBits` of the Common field and hold only one. */
function users(
  context: SigContext,
  total: (s: Scope) => number,
  sharersOf: (s: Scope) => number,
  commonBits = 0,
): Layout {
  const { phy, isCoBf } = context;
  const isSecond = (s: Scope) => (s.position + Number(commonBits > 0)) % 2 === 1;
  const blockBits = (s: Scope) =>
    USER_BITS[phy] + (!isSecond(s) ? 0 : s.position ? USER_BITS[phy] : commonBits);
  return [
    {
      repeat: 'users',
      label: 'User',
      times: total,
      each: [
        { when: (s) => sharersOf(s) === 1, then: singleUserField(phy) },
        { when: (s) => sharersOf(s) > 1, then: muMimoUserField(phy, sharersOf, isCoBf) },
        { when: (s) => isSecond(s) || s.position === total(s) - 1, then: blockEnd('', blockBits) },
      ],
    },
  ];
}

/** Of a non-OFDMA PPDU's users, the first content channel has the larger half. */
export const usersInContent = (all: number, bandwidth: Bandwidth, contentChannel: number) =>
  bandwidth === 20 ? all : Math.max(1, (contentChannel === 1 ? Math.ceil : Math.floor)(all / 2));

function nonOfdma(context: SigContext): Layout {
  const { phy, bandwidth, contentChannel } = context;
  const mitigation: Field = {
    name: 'interferenceMitigationOff',
    label: 'Interference Mitigation',
    short: 'IM',
    bits: 1,
    fill: 1,
    codes: ['On', 'Off'],
    source: motion(177),
  };
  const all = (s: Scope) => s.usersMinus1 + 1;
  return [
    ...overflow(phy),
    ...(phy === 'EHT' ? [disregard('disregard', 4)] : [mitigation, disregard('disregard', 2)]),
    {
      name: 'usersMinus1',
      label: 'Number Of Non-OFDMA Users',
      short: 'Users',
      bits: 3,
      meaning: (n) => count(n + 1, 'user'),
    },
    ...users(context, (s) => usersInContent(all(s), bandwidth, contentChannel), all, 42 - USER_BITS[phy]),
  ];
}

export const allocationName = (position: number) => `ruAllocation${position + 1}`;

/** A content channel's RU Allocation values by 20 MHz channel, over those already known. */
export function allocationIn({ bandwidth, contentChannel, otherValues = [] }: SigContext, fields: Values) {
  const values = [...otherValues];
  channelsOfContent(bandwidth, contentChannel).forEach(
    (channel, n) => (values[channel] = fields[allocationName(n)] as number),
  );
  return values;
}

function ofdma(context: SigContext): Layout {
  const { phy, bandwidth, contentChannel } = context;
  const allocations = channelsOfContent(bandwidth, contentChannel).map((_, n): Field => ({
    name: allocationName(n),
    label: `RU Allocation ${n + 1}`,
    short: `RU ${n + 1}`,
    bits: 9,
    meaning: describeValue,
    source: RU_ALLOCATION,
  }));
  const [first, second] = [allocations.slice(0, 2), allocations.slice(2)];
  // Every field of every user asks for these, so the last answer is kept.
  let last = { key: '', seats: [] as Seat[] };
  const seatsIn = (s: Scope) => {
    const key = allocations.map(({ name }) => s[name]).join();
    if (key !== last.key)
      last = { key, seats: seatsOf(bandwidth, allocationIn(context, s))[contentChannel - 1] };
    return last.seats;
  };
  return [
    ...overflow(phy),
    disregard('disregard', 4),
    ...first,
    ...blockEnd('1', () => 17 + 9 * first.length),
    ...(second.length ? [...second, ...blockEnd('2', () => 9 * second.length)] : []),
    ...users(
      context,
      (s) => seatsIn(s).length,
      (s) => seatsIn(s)[s.position].sharers,
    ),
  ];
}

/** Motion #196 makes the rows of these RUs with two or more users Validate. */
const SINGLE_USER_IN_UHR = ['242', '484', '3x996+484'];

function allocationRules({ phy, bandwidth, contentChannel }: SigContext, s: Scope): Finding[] {
  return channelsOfContent(bandwidth, contentChannel).flatMap((channel, n) => {
    const path = allocationName(n);
    const value = s[path];
    const rus = rusOfValue(bandwidth, channel, value);
    const about = `RU Allocation ${n + 1} is ${value}`;
    if (isDisregard(value))
      return [info(path, `${about}, whose User fields a receiver skips.`, ASSUMED.disregardRows)];
    if (isValidate(value))
      return [error(path, `${about}, a Validate value, so a receiver stops decoding.`, RU_ALLOCATION)];
    if (rus.includes(undefined))
      return [
        error(path, `${about}, but channel ${channel} of ${bandwidth} MHz has no such RU.`, RU_ALLOCATION),
      ];
    if (
      phy === 'UHR' &&
      rus.length > 1 &&
      rus[0] === rus[1] &&
      SINGLE_USER_IN_UHR.includes(rus[0]?.size ?? '')
    )
      return [
        error(path, `${about}, MU-MIMO on ${rus[0]?.size} tones, which UHR treats as Validate.`, motion(196)),
      ];
    return [];
  });
}

const NDP: Layout = [
  ...training('EHT'),
  streamsField(4),
  BEAMFORMED,
  disregard('disregard', 2),
  ...blockEnd('', () => 16),
];

export function contentChannelFormat(context: SigContext): Format {
  const { phy, kind } = context;
  const isOfdma = kind === 'ofdma';
  const ehtSource = isOfdma ? BE_BASE.at('Table 36-33') : EHT_SIG;
  const { id, title } = nameOfLayout(context);
  return {
    id,
    title,
    isPadded: kind !== 'ndp',
    rows: { bits: 26, names: [] },
    example: kind === 'non-ofdma' && context.bandwidth > 20 ? { usersMinus1: 3, ltfSymbols: 2 } : {},
    variants: [
      {
        title: title.split(',')[0],
        source: phy === 'EHT' ? ehtSource : motion(isOfdma ? 166 : 165),
        layout: kind === 'ndp' ? NDP : (isOfdma ? ofdma : nonOfdma)(context),
        rules: (s) => (isOfdma ? allocationRules(context, s) : []),
      },
    ],
  };
}

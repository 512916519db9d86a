import { flag, reserved, type Field, type Layout, type Scope, type Values } from '../../../bits/format';
import { count } from '../../../core/words';
import { subblockCount, type Bandwidth } from '../band';
import { UNAVAILABILITY } from '../frames/fields';
import { ASSUMED as FRAMES } from '../frames/sources';
import { MCS, mcsName } from '../mcs';
import { rusOf } from '../mru';
import type { RuSize } from '../ru-sizes';
import { CODING, codingOf, LDPC_2X, mcsField } from '../sig/user-field';
import { BN, motion } from '../sources';
import { opaque } from '../u-sig/fields';
import { DBW_CODES, druOf, regularRuOf, SUBBLOCKS } from './ru-codes';
import { ASSUMED } from './sources';

export type Variant = 'HE' | 'EHT' | 'UHR';

export const [BASIC, BFRP, MU_BAR, MU_RTS, GCR_MU_BAR, NFRP] = [0, 1, 2, 3, 5, 7];

const MULTI_TID = 3;

const AIDS: Record<number, string> = {
  0: 'Random access, associated',
  2045: 'Random access, unassociated',
  2046: 'Unallocated RU',
};

/** AID12 values from here to 2044 mark fields of other layouts. */
const FIRST_SPECIAL_AID = 2007;

/** How the User Info fields of a Trigger are read. */
export interface Reader {
  variant: Variant;
  /** The primary 80 MHz, from the lowest. */
  primary: number;
}

const segmentOf = (s: Scope) => 2 * (s.ps160 ?? 0) + s.ruB0;

/** An EHT or UHR Trigger may ask for HE PPDUs in the primary 160 MHz. */
const variantOf = ({ variant }: Reader, s: Scope): Variant => (s.p160 && !s.ps160 ? 'HE' : variant);

const isDru = (reader: Reader, s: Scope) =>
  variantOf(reader, s) === 'UHR' &&
  s.triggerType !== MU_RTS &&
  !((s.druRru >> SUBBLOCKS[reader.primary][segmentOf(s)]) & 1);

const isOther = (s: Scope) => s.triggerType === NFRP || (s.aid12 >= FIRST_SPECIAL_AID && s.aid12 < 2045);

export const ruOf = (reader: Reader, s: Scope) =>
  isDru(reader, s)
    ? druOf(s.ruB7B1, DBW_CODES[s.dbw])
    : regularRuOf(s.ruB7B1, segmentOf(s), variantOf(reader, s) === 'HE');

function ruFields(reader: Reader): Layout {
  const meaning = (_: number, s: Scope) => {
    const ru = ruOf(reader, s);
    return ru
      ? `${ru.size}-tone ${isDru(reader, s) ? 'DRU' : 'RU'} ${ru.index}${ru.block ? `, block ${ru.block}` : ''}`
      : 'Reserved';
  };
  const code: Field = { name: 'ruB7B1', label: 'RU Allocation B7-B1', short: 'RU', bits: 7, meaning };
  const halves = (s: Scope) =>
    s.ps160 ? ['Lower 80 MHz', 'Upper 80 MHz'] : ['Primary 80 MHz', 'Secondary 80 MHz'];
  return [
    { name: 'ruB0', label: 'RU Allocation B0', short: 'B0', bits: 1, codes: halves },
    { preview: 'dbw', offset: 14, bits: 2 },
    { when: (s) => !isDru(reader, s), then: [code] },
    { when: (s) => isDru(reader, s) && DBW_CODES[s.dbw] === 60, then: [{ ...code, source: motion(320) }] },
    {
      when: (s) => isDru(reader, s) && DBW_CODES[s.dbw] !== 60,
      then: [{ ...code, source: ASSUMED.druCodes }],
    },
  ];
}

const streams = (name: string, bits: number): Field => ({
  name,
  label: 'Number Of Spatial Streams',
  short: 'NSS',
  bits,
  meaning: (value) => count(value + 1, 'stream'),
});

const firstStream = (name: string, bits: number): Field => ({
  name,
  label: 'Starting Spatial Stream',
  short: 'Start',
  bits,
  meaning: (value) => `Stream ${value + 1}`,
});

const TARGET_POWER: Field = {
  name: 'targetRxPower',
  label: 'UL Target Receive Power',
  short: 'Target',
  bits: 7,
  meaning: (value) => (value === 127 ? 'Full power' : value > 90 ? 'Reserved' : `${value - 110} dBm`),
  source: ASSUMED.baseline,
};

const PS160: Field = {
  name: 'ps160',
  label: 'PS160',
  short: 'PS',
  bits: 1,
  codes: ['Primary 160 MHz', 'Secondary 160 MHz'],
};

const HE_MCS: Field = {
  name: 'mcs',
  label: 'MCS',
  bits: 4,
  meaning: (index) => (index < 12 ? `MCS ${index}, ${mcsName(MCS[index])}` : 'Reserved'),
};

function rateFields(reader: Reader): Layout {
  const is = (variant: Variant) => (s: Scope) => variantOf(reader, s) === variant;
  const ofUhr = (field: Field): Field => ({ source: motion(188), ...field });
  const dbw: Field = {
    name: 'dbw',
    label: 'Distribution BW',
    short: 'DBW',
    bits: 2,
    codes: DBW_CODES.map((mhz) => `${mhz} MHz`),
  };
  return [
    {
      when: is('HE'),
      then: [
        HE_MCS,
        flag('dcm', 'DCM'),
        firstStream('startStreamMinus1', 3),
        streams('nssMinus1', 3),
        TARGET_POWER,
        reserved('reserved', 1),
      ],
    },
    {
      when: is('EHT'),
      then: [
        mcsField('EHT'),
        reserved('reserved', 1),
        firstStream('startStreamMinus1', 4),
        streams('nssMinus1', 2),
        TARGET_POWER,
        PS160,
      ],
    },
    {
      when: is('UHR'),
      then: [
        { ...mcsField('UHR'), source: motion(187) },
        { when: (s) => s.ldpc === 1, then: [LDPC_2X] },
        { when: (s) => s.ldpc === 0, then: [{ ...reserved('ldpc2x', 1), fill: 1, source: motion(174) }] },
        {
          when: (s) => isDru(reader, s),
          then: [
            { when: (s) => s.dbw === 3, then: [{ ...dbw, source: motion(240) }] },
            { when: (s) => s.dbw !== 3, then: [{ ...dbw, source: ASSUMED.dbwCodes }] },
            ofUhr(reserved('reserved', 2)),
            ofUhr(streams('nss', 1)),
          ],
        },
        {
          when: (s) => !isDru(reader, s),
          then: [firstStream('startStream', 3), streams('nss', 2)].map((field) => ({
            ...field,
            source: BN.at('Figure 4-2'),
          })),
        },
        TARGET_POWER,
        PS160,
      ],
    },
  ];
}

const DEPENDENT: Layout = [
  {
    when: (s) => s.triggerType === BASIC,
    then: [
      { name: 'mpduSpacingFactor', label: 'MPDU MU Spacing Factor', short: 'Space', bits: 2 },
      { name: 'tidLimit', label: 'TID Aggregation Limit', short: 'TIDs', bits: 3 },
      reserved('dependentReserved', 1),
      {
        name: 'preferredAc',
        label: 'Preferred AC',
        short: 'AC',
        bits: 2,
        codes: ['Best effort', 'Background', 'Video', 'Voice'],
      },
    ].map((field) => ({ ...field, source: ASSUMED.baseline })),
  },
  {
    when: (s) => s.triggerType === BFRP,
    then: [
      {
        name: 'retransmissionBitmap',
        label: 'Feedback Segment Retransmission Bitmap',
        short: 'Segments',
        bits: 8,
      },
    ],
  },
  {
    when: (s) => s.triggerType === MU_BAR,
    then: [
      { name: 'barControl', label: 'BAR Control', bits: 16 },
      {
        name: 'barInformation',
        label: 'BAR Information',
        bits: 16,
        count: ({ barControl }) =>
          ((barControl >> 1) & 15) === MULTI_TID ? 2 * ((barControl >> 12) + 1) : 1,
      },
    ],
  },
];

export const FEEDBACK_AID = 2008;

const FEEDBACK: Layout = [
  {
    name: 'feedbackType',
    label: 'Feedback Type',
    short: 'Type',
    bits: 4,
    meaning: (type) => ({ 0: 'Unavailability', 2: 'Co-BF' })[type] ?? 'Not laid out',
    source: FRAMES.feedbackUser,
  },
  { when: (s) => s.feedbackType === 0, then: [...UNAVAILABILITY, reserved('reserved', 6)] },
  {
    when: (s) => s.feedbackType === 2,
    then: [
      {
        name: 'extendedTimeout',
        label: 'Extended Timeout Duration',
        short: 'Timeout',
        bits: 12,
        meaning: (value) => (value ? `${4 * value} µs` : 'The default'),
        source: FRAMES.feedbackUser,
      },
      reserved('reserved', 12),
    ],
  },
  {
    when: (s) => s.feedbackType !== 0 && s.feedbackType !== 2,
    then: [opaque('content', 'Content', 24, 'Not read')],
  },
];

const sharesTxop = (s: Scope) => s.triggerType === MU_RTS && s.giLtfOrTxopSharing > 0 && s.specialAid12 > 0;

const ALLOCATION: Layout = [
  {
    name: 'allocationDuration',
    label: 'Allocation Duration',
    short: 'Allocation',
    bits: 9,
    meaning: (value) => `${16 * value} µs`,
    source: FRAMES.allocation,
  },
  reserved('reserved', 10),
  PS160,
];

export const userInfo = (reader: Reader): Layout => [
  {
    name: 'aid12',
    label: 'AID12',
    bits: 12,
    fill: 1,
    meaning: (aid) => AIDS[aid] ?? (aid < FIRST_SPECIAL_AID ? `Station ${aid}` : 'A special field'),
  },
  {
    when: (s) => isOther(s) && s.aid12 !== FEEDBACK_AID,
    then: [opaque('content', 'Content', 28, 'Not read')],
  },
  { when: (s) => s.aid12 === FEEDBACK_AID, then: FEEDBACK },
  {
    when: (s) => !isOther(s),
    then: [
      ...(reader.variant === 'HE' ? [] : [{ preview: 'ps160', offset: 27, bits: 1 }]),
      ...ruFields(reader),
      { when: sharesTxop, then: ALLOCATION },
      { when: (s) => !sharesTxop(s), then: [{ ...CODING, fill: 1 }, ...rateFields(reader)] },
    ],
  },
  ...DEPENDENT,
];

/** What a User Info field means. `s` has its fields and those of Common Info. */
export function deriveUser(reader: Reader, s: Scope): Values {
  const variant = variantOf(reader, s);
  if (isOther(s)) return { variant };
  const ru = ruOf(reader, s);
  return {
    variant,
    type: isDru(reader, s) ? 'dru' : 'rru',
    dbwMhz: isDru(reader, s) ? DBW_CODES[s.dbw] : null,
    size: ru ? Number(ru.size) || ru.size : null,
    index: ru?.index ?? null,
    subblock: SUBBLOCKS[reader.primary][segmentOf(s)],
    blockInSubblock: ru?.block ?? null,
    streams: (s.nss ?? s.nssMinus1 ?? 0) + 1,
    firstStream: (s.startStream ?? s.startStreamMinus1 ?? 0) + 1,
    coding: codingOf(s.ldpc, s.ldpc2x),
    targetRxPowerDbm: s.targetRxPower <= 90 ? s.targetRxPower - 110 : null,
  };
}

export const isPastBand = (bandwidth: Bandwidth, { size, subblock }: Values) =>
  typeof size === 'number' && Number(subblock) >= subblockCount(bandwidth);

/** Whether a band holds the RU that `deriveUser` gave. It is asked of every code, also one that makes no user of a TB PPDU. */
export function liesIn(bandwidth: Bandwidth, user: Values): boolean {
  const { type, size, index, dbwMhz, blockInSubblock } = user;
  if (isPastBand(bandwidth, user)) return false;
  if (type === 'dru') return (Number(blockInSubblock) + 1) * Number(dbwMhz) <= bandwidth;
  const all = rusOf(bandwidth, String(size) as RuSize);
  return bandwidth < 80 ? all.some((ru) => ru.index === index) : all.length > 0;
}

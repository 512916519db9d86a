import { flag, reserved, type Field, type Layout, type Scope, type Values } from '../../../bits/format';
import { indices } from '../../../core/collections';
import type { Source } from '../../../core/source';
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
import { firstStream, streams, TARGET_POWER, targetPowerDbm } from './fields';
import { codeOf, DBW_CODES, druOf, regularRuOf, SUBBLOCKS } from './ru-codes';
import { ASSUMED, HE_TRIGGER } from './sources';
import { DEPENDENT_USER, deriveWithoutRu, givesNoRus, MU_RTS, NFRP, WITHOUT_RU } from './types';

export type Variant = 'HE' | 'EHT' | 'UHR';

const AIDS: Record<number, string> = {
  0: 'Random access, associated',
  2045: 'Random access, unassociated',
  2046: 'Unallocated RU',
};

/** In 80 MHz. */
const MAX_RUS_OF_A_SIZE = 37;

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

/** In an NFRP the first field is the lowest AID of a range. */
const isSpecial = (s: Scope) => s.triggerType !== NFRP && s.aid12 >= FIRST_SPECIAL_AID && s.aid12 < 2045;

/** These give RUs to any station that wins the contention for them. */
export const RANDOM_ACCESS_AIDS = [0, 2045];
const isForAny = (s: Scope) => RANDOM_ACCESS_AIDS.includes(s.aid12) && s.triggerType !== MU_RTS;

/** It stands where the streams would. UHR has one bit fewer there, and no layout for it. */
const streamsOrRaRus = (fields: Field[], source: Source): Layout => [
  { when: (s) => !isForAny(s), then: fields },
  {
    when: isForAny,
    then: [
      {
        name: 'raRusMinus1',
        label: 'Number Of RA-RU',
        short: 'RA-RUs',
        bits: 5,
        meaning: (value) => count(value + 1, 'adjacent RU'),
        source,
      },
      { ...flag('moreRaRu', 'More RA-RU', 'More'), source },
    ],
  },
];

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
        ...streamsOrRaRus([firstStream('startStreamMinus1', 3), streams('nssMinus1', 3)], HE_TRIGGER),
        TARGET_POWER,
        reserved('reserved', 1),
      ],
    },
    {
      when: is('EHT'),
      then: [
        mcsField('EHT'),
        reserved('reserved', 1),
        ...streamsOrRaRus([firstStream('startStreamMinus1', 4), streams('nssMinus1', 2)], ASSUMED.raRus),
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
    meaning: (aid, s) =>
      s.triggerType === NFRP
        ? `Stations from ${aid} on`
        : (AIDS[aid] ?? (aid < FIRST_SPECIAL_AID ? `Station ${aid}` : 'A special field')),
  },
  {
    when: (s) => isSpecial(s) && s.aid12 !== FEEDBACK_AID,
    then: [opaque('content', 'Content', 28, 'Not read')],
  },
  { when: (s) => isSpecial(s) && s.aid12 === FEEDBACK_AID, then: FEEDBACK },
  { when: (s) => !isSpecial(s) && givesNoRus(s), then: WITHOUT_RU },
  {
    when: (s) => !isSpecial(s) && !givesNoRus(s),
    then: [
      ...(reader.variant === 'HE' ? [] : [{ preview: 'ps160', offset: 27, bits: 1 }]),
      ...ruFields(reader),
      { when: sharesTxop, then: ALLOCATION },
      { when: (s) => !sharesTxop(s), then: [{ ...CODING, fill: 1 }, ...rateFields(reader)] },
    ],
  },
  ...DEPENDENT_USER,
];

/** What a User Info field means. `s` has its fields and those of Common Info. */
export function deriveUser(reader: Reader, s: Scope): Values {
  const variant = variantOf(reader, s);
  if (isSpecial(s)) return { variant };
  if (givesNoRus(s)) return { variant, ...deriveWithoutRu(s) };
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
    targetRxPowerDbm: targetPowerDbm(s.targetRxPower),
    ...('raRusMinus1' in s && { raRuCount: s.raRusMinus1 + 1 }),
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

/** The RUs of a user that `deriveUser` gave, from the lowest: its own, or as many of its random-access RUs as the band holds. */
export function rusOfUser(bandwidth: Bandwidth, user: Values): Values[] {
  const { raRuCount = 1, size, ruB7B1, variant } = user;
  if (raRuCount === 1 || typeof size !== 'number') return [user];
  const first = codeOf({ size: String(size) as RuSize, index: 1, block: 0 });
  const ownSize = indices(MAX_RUS_OF_A_SIZE).flatMap((n) => {
    const ru = regularRuOf(first + n, 0, variant === 'HE');
    return ru?.size === String(size) ? [{ code: first + n, index: ru.index }] : [];
  });
  return indices(subblockCount(bandwidth))
    .flatMap((subblock) =>
      ownSize
        .filter(
          ({ code }) =>
            subblock > Number(user.subblock) || (subblock === user.subblock && code >= Number(ruB7B1)),
        )
        .map(({ index }) => ({ ...user, index, subblock })),
    )
    .filter((one) => liesIn(bandwidth, one))
    .slice(0, Number(raRuCount));
}

import type { Bits } from '../../../bits/bits';
import {
  flag,
  reserved,
  type Ahead,
  type Field,
  type Format,
  type Layout,
  type Scope,
  type Values,
  type Variant,
} from '../../../bits/format';
import { frameCheck, frameCheckSuspects } from '../../../coding/crc';
import { indices } from '../../../core/collections';
import { error, info, warning, type Finding } from '../../../core/finding';
import { count } from '../../../core/words';
import { subblockCount, type Bandwidth } from '../band';
import { endedByFcs, FCS_BITS } from '../frames/fcs';
import { addressTexts, frameRules, headerOf } from '../frames/fields';
import { ASSUMED as FRAMES } from '../frames/sources';
import { motion } from '../sources';
import { LTF_COUNTS } from '../timing';
import { opaque, PHY_NAMES, spatialReuse } from '../u-sig/fields';
import { ASSUMED, HE_TRIGGER, TRIGGER_FRAME } from './sources';
import { DEPENDENT_COMMON, deriveCommon, MU_RTS, specialDependentBits } from './types';
import { deriveUser, isPastBand, liesIn, rusOfUser, userInfo, type Reader } from './user-info';

const KIND = { name: 'Trigger', octet: 0x24, source: TRIGGER_FRAME };
const SPECIAL_AID = 2007;
const PADDING_AID = 4095;
export const IFCS_AID = 2011;
const MAX_USERS = 1000;

export const TRIGGER_TYPES = [
  'Basic',
  'BFRP',
  'MU-BAR',
  'MU-RTS',
  'BSRP',
  'GCR MU-BAR',
  'BQRP',
  'NFRP',
  'Ranging',
];

const ones = (field: Field & { bits: number }): Field => ({ ...field, fill: 2 ** field.bits - 1 });
const reservedOnes = (name: string, bits: number) => ones({ ...reserved(name, bits), bits });

function commonInfo({ variant }: Reader): Layout {
  const isHe = variant === 'HE';
  const giLtf = { name: 'giLtfOrTxopSharing', bits: 2 };
  const druRru: Field = {
    name: 'druRru',
    label: 'DRU/RRU Indication',
    short: 'DRU/RRU',
    bits: 4,
    fill: 15,
    meaning: (value) =>
      indices(4)
        .map((n) => ((value >> n) & 1 ? 'RRU' : 'DRU'))
        .join(' '),
    source: motion(61),
  };
  const last: Record<string, Field[]> = {
    HE: [reservedOnes('heSigA2Reserved', 9)],
    EHT: [reservedOnes('ehtReserved', 7)],
    UHR: [
      druRru,
      {
        name: 'ifcsFlag',
        label: 'iFCS Present',
        short: 'iFCS',
        bits: 1,
        fill: 1,
        codes: ['Present', 'Absent'],
        source: ASSUMED.intermediateFcs,
      },
    ],
  };
  return [
    {
      name: 'triggerType',
      label: 'Trigger Type',
      short: 'Type',
      bits: 4,
      codes: TRIGGER_TYPES,
      source: ASSUMED.baseline,
    },
    { name: 'ulLength', label: 'UL Length', bits: 12, meaning: (length) => count(length, 'octet') },
    flag('moreTf', 'More TF', 'More'),
    flag('csRequired', 'CS Required', 'CS'),
    {
      name: 'ulBw',
      label: 'UL BW',
      short: 'BW',
      bits: 2,
      codes: ['20 MHz', '40 MHz', '80 MHz', isHe ? '160 MHz' : '160 or 320 MHz'],
    },
    {
      when: (s) => s.triggerType !== MU_RTS,
      then: [
        {
          ...giLtf,
          label: 'GI And LTF Type',
          short: 'GI',
          codes: [
            '1x LTF, 1.6 µs GI',
            '2x LTF, 1.6 µs GI',
            '4x LTF, 3.2 µs GI',
            variant === 'UHR' ? 'Non-HT response' : null,
          ],
        },
      ],
    },
    { when: (s) => s.triggerType === MU_RTS, then: [{ ...giLtf, label: 'TXOP Sharing Mode', short: 'TXS' }] },
    isHe ? flag('muMimoLtfMode', 'MU-MIMO HE-LTF Mode', 'Mode') : reserved('reserved1', 1),
    {
      name: 'ltfSymbols',
      label: 'Number Of LTF Symbols',
      short: 'LTFs',
      bits: 3,
      meaning: (code) =>
        code in LTF_COUNTS ? count(LTF_COUNTS[code], 'symbol') : 'Reserved, or with midambles',
    },
    isHe ? flag('ulStbc', 'UL STBC', 'STBC') : reserved('reserved2', 1),
    flag('ldpcExtra', 'LDPC Extra Symbol Segment', 'Extra'),
    {
      name: 'apTxPower',
      label: 'AP Tx Power',
      short: 'Power',
      bits: 6,
      meaning: (value) => (value > 60 ? 'Reserved' : `${value - 20} dBm`),
    },
    {
      name: 'preFecPadding',
      label: 'Pre-FEC Padding Factor',
      short: 'Pad',
      bits: 2,
      codes: [4, 1, 2, 3].map((a) => `a = ${a}`),
    },
    flag('peDisambiguity', 'PE Disambiguity', 'PE'),
    ones({ name: 'ulSpatialReuse', label: 'UL Spatial Reuse', bits: 16 }),
    ...(isHe
      ? [flag('doppler', 'Doppler')]
      : [
          reserved('reserved3', 1),
          {
            name: 'p160',
            label: 'HE/EHT P160',
            short: 'P160',
            bits: 1,
            codes: [`${variant} in the primary 160 MHz`, 'HE in the primary 160 MHz'],
            source: ASSUMED.baseline,
          },
          {
            name: 'specialUserAbsent',
            label: 'Special User Info Field Flag',
            short: 'Flag',
            bits: 1,
            codes: ['Present', 'Absent'],
          },
        ]),
    ...last[variant],
    variant === 'UHR'
      ? { ...reserved('reserved4', 3), fill: 3, source: motion(186) }
      : reserved('reserved4', 1),
    ...DEPENDENT_COMMON,
  ];
}

/** By UL BW and its extension. */
const bandwidthOf = ({ ulBw, ulBwExtension }: Scope): Bandwidth | null =>
  ulBw < 3
    ? ulBwExtension
      ? null
      : ([20, 40, 80] as const)[ulBw]
    : ([null, 160, 320, 320] as const)[ulBwExtension ?? 1];

const specialUserInfo = (phyVersion: number): Layout => [
  {
    name: 'specialAid12',
    label: 'Special AID12',
    short: 'AID12',
    bits: 12,
    fill: SPECIAL_AID,
    meaning: () => 'Special User Info',
  },
  {
    name: 'phyVersion',
    label: 'PHY Version Identifier',
    short: 'Version',
    bits: 3,
    fill: phyVersion,
    meaning: (value) => PHY_NAMES[value] ?? 'A later PHY',
    source: motion(186),
  },
  {
    name: 'ulBwExtension',
    label: 'UL Bandwidth Extension',
    short: 'BW',
    bits: 2,
    fill: (s) => Number(s.ulBw === 3),
    codes: ['Up to 80 MHz', '160 MHz', '320 MHz-1', '320 MHz-2'],
  },
  spatialReuse(1),
  spatialReuse(2),
  opaque('usig1Disregard', 'Disregard In U-SIG-1', 6, 'Copied to U-SIG'),
  opaque('usig2Validate', 'Validate In U-SIG-2', 1, 'Copied to U-SIG'),
  opaque('usig2Disregard', 'Disregard In U-SIG-2', 5, 'Copied to U-SIG'),
  reserved('specialReserved', 3),
  {
    ...opaque('specialDependent', 'Trigger Dependent User Info', 0, 'Ignored'),
    bits: specialDependentBits,
    fill: 0,
  },
];

/** A frame does not say where its users end. What is left for the FCS, or starts as padding does, is none. */
const hasUser = ({ bitsLeft, peek }: Ahead) =>
  bitsLeft > FCS_BITS && peek(0, 12) !== PADDING_AID && peek(0, 12) !== IFCS_AID;

/** One of the two fields that carry the intermediate FCS. `before` is how far into the two its bits start. */
const ifcsPart = (n: number, before: number, first: number, bits: number): Field[] =>
  [
    { name: `ifcsAid${n}`, label: 'AID12', bits: 12, fill: IFCS_AID, meaning: () => 'Intermediate FCS' },
    reserved(`ifcsReserved${n}`, 4),
    {
      name: `ifcs${n}`,
      label: 'Intermediate FCS',
      short: 'iFCS',
      bits,
      role: 'check' as const,
      compute: (all: Bits) => frameCheck(all.subarray(0, -before)).subarray(first, first + bits),
      suspects: (all: Bits, sent: Bits) => frameCheckSuspects(all.subarray(0, -before), sent, first),
    },
  ].map((field) => ({ ...field, source: FRAMES.intermediateFcsFields }));

const INTERMEDIATE_FCS: Layout = [
  { preview: 'ifcsAid1', offset: 0, bits: 12, unlessWithin: FCS_BITS },
  {
    when: (s) => s.ifcsAid1 === IFCS_AID,
    then: [...ifcsPart(1, 16, 0, 24), ...ifcsPart(2, 56, 24, 8), reserved('ifcsReserved3', 16)],
  },
];

function paddingOctets({ bitsLeft, peek }: Ahead): number {
  if (bitsLeft < 16 || peek(0, 12) !== PADDING_AID) return 0;
  const lacksFcs = bitsLeft < FCS_BITS || peek(bitsLeft - FCS_BITS, FCS_BITS) === 2 ** FCS_BITS - 1;
  return Math.floor((bitsLeft - (lacksFcs ? 0 : FCS_BITS)) / 8);
}

const usersOf = (reader: Reader, s: Scope, values: Values) =>
  (values.users as Values[]).map((user) => ({
    ...user,
    ...deriveUser(reader, { ...s, ...(user as Scope) }),
  }));

function* rules(reader: Reader, s: Scope, values: Values): Generator<Finding> {
  const bandwidth = bandwidthOf(s);
  yield* frameRules(KIND, s.frameControl, values.fcs);
  if (s.phyVersion > 1)
    yield warning(
      'phyVersion',
      `PHY version ${s.phyVersion} is neither EHT nor UHR. The frame is read as EHT.`,
      motion(186),
    );
  if (!bandwidth) yield error('ulBwExtension', 'UL BW and its extension do not go together.', TRIGGER_FRAME);
  if (reader.variant === 'UHR' && !s.ifcsFlag !== (values.ifcs1 !== undefined))
    yield warning(
      'ifcsFlag',
      `The frame has ${s.ifcsFlag ? 'an' : 'no'} intermediate FCS, but this bit says otherwise.`,
      ASSUMED.intermediateFcs,
    );
  const users = usersOf(reader, s, values);
  for (const [n, user] of users.entries()) {
    const { type, size, dbwMhz, ruB7B1 } = user;
    const path = `users.${n}.ruB7B1`;
    if (size === null && s.triggerType !== MU_RTS)
      yield error(
        path,
        `RU Allocation ${ruB7B1} is reserved${type === 'dru' ? ` for DBW ${dbwMhz}` : ''}.`,
        type !== 'dru' ? TRIGGER_FRAME : dbwMhz === 60 ? motion(320) : ASSUMED.druCodes,
      );
    else if (size && bandwidth && s.triggerType !== MU_RTS && !liesIn(bandwidth, user))
      yield error(
        path,
        isPastBand(bandwidth, user)
          ? `PS160 and B0 name an 80 MHz that a PPDU of ${bandwidth} MHz does not have.`
          : `A PPDU of ${bandwidth} MHz has no room for this ${size}-tone ${type === 'dru' ? `DRU of DBW ${dbwMhz}` : 'RU'}.`,
        TRIGGER_FRAME,
      );
    else if (size && bandwidth && rusOfUser(bandwidth, user).length < Number(user.raRuCount))
      yield error(
        `users.${n}.raRusMinus1`,
        `From this ${size}-tone RU on, ${bandwidth} MHz has ${rusOfUser(bandwidth, user).length} of them, not ${user.raRuCount}.`,
        HE_TRIGGER,
      );
  }
  const used = indices(subblockCount(bandwidth ?? 20)).map((n) => (s.druRru >> n) & 1);
  if (reader.variant === 'UHR' && !reader.primary && new Set(used).size > 1)
    yield info(
      'druRru',
      'Which users have DRUs depends on where the primary 80 MHz is. It is taken to be the lowest.',
      ASSUMED.primary,
    );
}

function variantFor(reader: Reader): Variant {
  const { variant } = reader;
  const phyVersion = PHY_NAMES.indexOf(variant);
  const hasSpecial = (s: Scope) => s.specialAid12 === SPECIAL_AID && !s.specialUserAbsent;
  return {
    title: `${variant} Trigger`,
    source: { HE: HE_TRIGGER, EHT: TRIGGER_FRAME, UHR: motion(186) }[variant],
    layout: endedByFcs([
      ...headerOf(KIND),
      ...commonInfo(reader),
      ...(variant === 'HE' ? [] : specialUserInfo(phyVersion)),
      { repeat: 'users', label: 'User', times: { max: MAX_USERS, while: hasUser }, each: userInfo(reader) },
      ...INTERMEDIATE_FCS,
      {
        name: 'padding',
        label: 'Padding',
        bits: 8,
        role: 'opaque',
        fill: 255,
        count: { ahead: paddingOctets },
      },
    ]),
    // Early HE Triggers leave B54 and B55 at 0, so only the Special User Info field tells them from EHT.
    when: (s) => variant === 'HE' || (hasSpecial(s) && (s.phyVersion === 1) === (variant === 'UHR')),
    derive: (s, values) => ({
      ...addressTexts(s, 'ra', 'ta'),
      ...deriveCommon(s),
      variant,
      bandwidthMhz: bandwidthOf(s),
      triggerTypeName: TRIGGER_TYPES[s.triggerType] ?? null,
      users: usersOf(reader, s, values),
    }),
    rules: (s, values) => [...rules(reader, s, values)],
  };
}

/** As a station reads it, which knows where its primary 80 MHz is. */
export const triggerFormat = (primary: number): Format => ({
  id: 'trigger',
  title: 'Trigger frame',
  example: {
    duration: 400,
    ta: 0x010000000002,
    ulLength: 256,
    ulBw: 2,
    giLtfOrTxopSharing: 2,
    apTxPower: 40,
    druRru: 14,
    users: [
      { aid12: 5, ruB7B1: 61, dbw: 2, mcs: 19, targetRxPower: 50 },
      { aid12: 6, ruB7B1: 55, dbw: 2, mcs: 3, targetRxPower: 50 },
    ],
  },
  variants: (['UHR', 'EHT', 'HE'] as const).map((variant) => variantFor({ variant, primary })),
});

export const TRIGGER = triggerFormat(0);

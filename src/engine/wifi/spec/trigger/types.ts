// What differs between the types of Trigger.
import { reserved, type Layout, type Scope, type Values } from '../../../bits/format';
import { count } from '../../../core/words';
import { opaque } from '../u-sig/fields';
import { firstStream, streams, TARGET_POWER, targetPowerDbm } from './fields';
import { ASSUMED } from './sources';

export const [BASIC, BFRP, MU_BAR, MU_RTS, GCR_MU_BAR, NFRP, RANGING] = [0, 1, 2, 3, 5, 7, 8];

const MULTI_TID = 3;

const RANGING_SUBTYPES = ['Poll', 'Sounding', 'Secure Sounding', 'Report', 'Passive Sounding'];
const [POLL, SECURE, REPORT, PASSIVE] = [0, 2, 3, 4];

const isRanging = (s: Scope) => s.triggerType === RANGING;
const isSecure = (s: Scope) => isRanging(s) && s.rangingSubtype === SECURE;

/** Whether its stations answer with an NDP on the whole band, and so get no RU. */
export const givesNoRus = (s: Scope) =>
  s.triggerType === NFRP || (isRanging(s) && s.rangingSubtype !== POLL && s.rangingSubtype !== REPORT);

const isSounding = (s: Scope) => isRanging(s) && givesNoRus(s) && s.rangingSubtype <= PASSIVE;

const barOf = (request: number) => ({ barType: (request >> 1) & 15, barSequence: request >>> 20 });

/** Trigger Dependent Common Info. */
export const DEPENDENT_COMMON: Layout = [
  {
    when: (s) => s.triggerType === GCR_MU_BAR,
    then: [
      {
        name: 'barRequest',
        label: 'BAR Control And Information',
        bits: 32,
        meaning: (value) =>
          `BAR type ${barOf(value).barType}, from sequence number ${barOf(value).barSequence}`,
      },
    ],
  },
  {
    when: isRanging,
    then: [
      {
        name: 'rangingSubtype',
        label: 'Ranging Trigger Subtype',
        short: 'Subtype',
        bits: 4,
        codes: RANGING_SUBTYPES,
        source: ASSUMED.ranging,
      },
      {
        when: (s) => s.rangingSubtype !== PASSIVE,
        then: [
          reserved('rangingReserved', 1),
          { name: 'token', label: 'Token', bits: 3, source: ASSUMED.ranging },
        ],
      },
      {
        when: (s) => s.rangingSubtype === PASSIVE,
        then: [
          reserved('rangingReserved', 6),
          {
            name: 'soundingToken',
            label: 'Sounding Dialog Token Number',
            short: 'Token',
            bits: 6,
            source: ASSUMED.ranging,
          },
        ],
      },
    ],
  },
];

export const deriveCommon = (s: Scope): Values => ({
  ...(s.triggerType === GCR_MU_BAR && barOf(s.barRequest)),
  ...(isRanging(s) && { rangingSubtypeName: RANGING_SUBTYPES[s.rangingSubtype] ?? null }),
});

/** The size of the Trigger Dependent User Info of the Special User Info field. */
export const specialDependentBits = (s: Scope) =>
  isSecure(s) ? 16 : ({ [BASIC]: 8, [BFRP]: 8, [MU_BAR]: 32 }[s.triggerType] ?? 0);

/** B12 to B39 of a User Info field that gives no RU. */
export const WITHOUT_RU: Layout = [
  {
    when: (s) => s.triggerType === NFRP,
    then: [
      reserved('reserved1', 9),
      { name: 'feedbackType', label: 'Feedback Type', short: 'Type', bits: 4, codes: ['Resource request'] },
      reserved('reserved2', 7),
      TARGET_POWER,
      {
        name: 'multiplexing',
        label: 'Number Of Spatially Multiplexed Users',
        short: 'Users',
        bits: 1,
        codes: ['1 on each tone set', '2 on each tone set'],
      },
    ],
  },
  {
    when: isSounding,
    then: [
      reserved('reserved1', 9),
      {
        name: 'i2rRepetitionsMinus1',
        label: 'I2R Rep',
        short: 'Rep',
        bits: 3,
        meaning: (value: number) => count(value + 1, 'repetition'),
      },
      reserved('reserved2', 2),
      firstStream('startStreamMinus1', 3),
      streams('nssMinus1', 3),
      TARGET_POWER,
      reserved('reserved', 1),
    ].map((field) => ({ source: ASSUMED.ranging, ...field })),
  },
  {
    when: (s) => isRanging(s) && !isSounding(s),
    then: [opaque('content', 'Content', 28, 'Not read')],
  },
];

/** Each 20 MHz of an NDP feedback report has so many sets of tones. */
const TONE_SETS = 18;

export function deriveWithoutRu(s: Scope): Values {
  if (isSounding(s))
    return {
      streams: s.nssMinus1 + 1,
      firstStream: s.startStreamMinus1 + 1,
      targetRxPowerDbm: targetPowerDbm(s.targetRxPower),
    };
  if (s.triggerType !== NFRP) return {};
  return {
    stationCount: TONE_SETS * 2 ** s.ulBw * (s.multiplexing + 1),
    targetRxPowerDbm: targetPowerDbm(s.targetRxPower),
    /** B12 to B39 as one number. */
    content:
      s.reserved1 |
      (s.feedbackType << 9) |
      (s.reserved2 << 13) |
      (s.targetRxPower << 20) |
      (s.multiplexing << 27),
  };
}

/** Trigger Dependent User Info. */
export const DEPENDENT_USER: Layout = [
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
  { when: isSecure, then: [{ name: 'sac', label: 'SAC', bits: 16, source: ASSUMED.ranging }] },
];

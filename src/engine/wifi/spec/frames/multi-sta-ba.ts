import { flag, reserved, type Format, type Layout, type Scope, type Values } from '../../../bits/format';
import { error } from '../../../core/finding';
import { opaque } from '../u-sig/fields';
import { endedByFcs, isBeforeFcs } from './fcs';
import { address, addressTexts, frameRules, headerOf, UNAVAILABILITY } from './fields';
import { ASSUMED, MULTI_STA } from './sources';

const KIND = { name: 'BlockAck', octet: 0x94, source: MULTI_STA };
export const MULTI_STA_TYPE = 11;
const UNASSOCIATED = 2045;
export const FEEDBACK_TID = 13;
const ALL_TID = 14;

/** By the Fragment Number, without its lowest bit. */
const BITMAP_BITS = [64, 128, 256, 32, 512, 1024];

const hasBitmap = (s: Scope) => s.aid11 !== UNASSOCIATED && !s.ackType && s.tid !== FEEDBACK_TID;
const hasFeedback = (s: Scope) => s.aid11 !== UNASSOCIATED && !s.ackType && s.tid === FEEDBACK_TID;

const FEEDBACK: Layout = [
  { name: 'fragment', label: 'Fragment Number', short: 'Frag', bits: 4, fill: 6, source: ASSUMED.feedback },
  reserved('reserved', 8),
  {
    name: 'feedbackType',
    label: 'Feedback Type',
    short: 'Type',
    bits: 4,
    meaning: (type) => ['Unavailability', 'Low latency'][type] ?? 'Not laid out',
    source: ASSUMED.feedback,
  },
  { when: (s) => s.feedbackType === 0, then: [...UNAVAILABILITY, reserved('reservedFeedback', 14)] },
  {
    when: (s) => s.feedbackType === 1,
    then: [
      { ...flag('lowLatency', 'Low Latency Indication', 'LL'), source: ASSUMED.feedback },
      reserved('reservedFeedback', 31),
    ],
  },
  { when: (s) => s.feedbackType > 1, then: [opaque('feedback', 'Feedback', 32, 'Not read')] },
];

const ENTRY: Layout = [
  {
    name: 'aid11',
    label: 'AID11',
    bits: 11,
    meaning: (aid) => (aid === UNASSOCIATED ? 'Unassociated' : aid ? `Station ${aid}` : 'The AP'),
  },
  { name: 'ackType', label: 'Ack Type', short: 'Ack', bits: 1, codes: ['BlockAck', 'Ack'] },
  {
    name: 'tid',
    label: 'TID',
    bits: 4,
    meaning: (tid, s) => (hasFeedback(s) ? 'Feedback' : s.ackType && tid === ALL_TID ? 'All' : `TID ${tid}`),
  },
  { when: (s) => s.aid11 === UNASSOCIATED, then: [reserved('reserved', 32), address('address', 'RA', 'RA')] },
  {
    when: hasBitmap,
    then: [
      {
        name: 'fragment',
        label: 'Fragment Number',
        short: 'Frag',
        bits: 4,
        codes: Array.from({ length: 12 }, (_, code) => `${BITMAP_BITS[code >> 1]} bits`),
      },
      { name: 'sequence', label: 'Starting Sequence Number', short: 'SSN', bits: 12 },
      {
        name: 'bitmap',
        label: 'Block Ack Bitmap',
        bits: (s) => BITMAP_BITS[s.fragment >> 1] ?? 64,
        bitmap: true,
      },
    ],
  },
  { when: hasFeedback, then: FEEDBACK },
];

export const MULTI_STA_BA: Format = {
  id: 'multi-sta-ba',
  title: 'Multi-STA BlockAck',
  example: {
    ta: 0x020000000002,
    entries: [
      { aid11: 1, tid: 5, sequence: 100, bitmap: '1110'.repeat(16) },
      { aid11: 1, tid: FEEDBACK_TID, unavailabilityStart: 77, unavailabilityDuration: 20 },
    ],
  },
  variants: [
    {
      title: 'Multi-STA BlockAck',
      source: MULTI_STA,
      layout: endedByFcs([
        ...headerOf(KIND),
        flag('ackPolicy', 'BA Ack Policy', 'Ack'),
        {
          name: 'baType',
          label: 'BA Type',
          short: 'Type',
          bits: 4,
          fill: MULTI_STA_TYPE,
          meaning: (type) => (type === MULTI_STA_TYPE ? 'Multi-STA' : 'Another type'),
        },
        reserved('reserved', 7),
        { name: 'tidInfo', label: 'TID_INFO', short: 'TID', bits: 4 },
        { repeat: 'entries', label: 'Entry', times: { max: 1000, while: isBeforeFcs }, each: ENTRY },
      ]),
      derive: (s, { entries }) => ({
        ...addressTexts(s, 'ra', 'ta'),
        entries: (entries as Values[]).map((entry) => ({ ...entry, ...addressTexts(entry, 'address') })),
      }),
      rules: (s, { fcs }) => [
        ...frameRules(KIND, s.frameControl, fcs),
        ...(s.baType === MULTI_STA_TYPE
          ? []
          : [error('baType', `BA Type ${s.baType} is not Multi-STA, which is 11.`, MULTI_STA)]),
      ],
    },
  ],
};

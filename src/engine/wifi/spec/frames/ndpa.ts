import {
  flag,
  reserved,
  validate,
  type Field,
  type Format,
  type Layout,
  type Part,
  type Scope,
  type Variant,
} from '../../../bits/format';
import { getAt, indices } from '../../../core/collections';
import { error, warning, type Finding } from '../../../core/finding';
import type { Source } from '../../../core/source';
import { count } from '../../../core/words';
import { MCS } from '../mcs';
import { BASE, BE_BASE, motion } from '../sources';
import { opaque } from '../u-sig/fields';
import { endedByFcs, FCS_BITS, isBeforeFcs } from './fcs';
import { addressTexts, frameRules, headerOf } from './fields';
import { ASSUMED } from './sources';

const NDPA_FRAME = BE_BASE.at('NDP Announcement frame');
const KIND = { name: 'NDP Announcement', octet: 0x54, source: NDPA_FRAME };
export const EHT_VARIANT = 3;
export const CO_BF_AID = 2047;
/** In an HE NDPA. */
const DISALLOWED_AID = 2047;
const NO_RECOMMENDATION = 31;

const disambiguation = (name: string): Field => ({
  ...validate(name, 1),
  label: 'Disambiguation',
  short: 'D',
});
const special = (fields: Field[]) => fields.map((field) => ({ source: motion(262), ...field }));

const CO_BF = special([
  {
    name: 'specialAid11',
    label: 'Special AID11',
    short: 'AID11',
    bits: 11,
    fill: CO_BF_AID,
    meaning: () => 'Co-BF',
  },
  {
    name: 'version',
    label: 'NDPA Version Identifier',
    short: 'Version',
    bits: 3,
    codes: ['UHR'],
    source: ASSUMED.ndpa,
  },
  { name: 'bssColor', label: 'BSS Color', bits: 6, source: ASSUMED.ndpa },
  { name: 'txop', label: 'TXOP', bits: 7, fill: 127, source: ASSUMED.ndpa },
  disambiguation('disambiguation1'),
  {
    name: 'bandwidth',
    label: 'Bandwidth',
    short: 'BW',
    bits: 3,
    codes: ['20 MHz', '40 MHz', '80 MHz', '160 MHz', '320 MHz-1', '320 MHz-2'],
    source: ASSUMED.ndpa,
  },
  reserved('reserved1', 1),
  {
    name: 'respondingAid11',
    label: 'AID11 of the responding AP',
    short: 'AP',
    bits: 11,
    fill: 1,
    meaning: (id) => `AP ID ${id}`,
  },
  {
    name: 'punctured',
    label: 'Punctured Channel Information',
    short: 'Punct',
    bits: 5,
    source: ASSUMED.ndpa,
  },
  {
    name: 'ltfSymbols',
    label: 'Number of LTF Symbols',
    short: 'LTFs',
    bits: 1,
    codes: ['4 symbols', '8 symbols'],
  },
  {
    name: 'startStream',
    label: 'Starting Spatial Stream',
    short: 'Start',
    bits: 1,
    codes: ['Stream 1', 'Stream 5'],
  },
  {
    name: 'streams',
    label: 'Number of Spatial Streams',
    short: 'NSS',
    bits: 1,
    codes: ['4 streams', '8 streams'],
  },
  { name: 'ltfGi', label: 'LTF+GI', short: 'GI', bits: 1, codes: ['2x LTF, 0.8 µs GI', '2x LTF, 1.6 µs GI'] },
  {
    name: 'csiMcs',
    label: 'Recommended CSI MCS',
    short: 'MCS',
    bits: 5,
    fill: NO_RECOMMENDATION,
    codes: indices(32).map((mcs) =>
      mcs === NO_RECOMMENDATION ? 'No recommendation' : mcs in MCS ? `MCS ${mcs}` : null,
    ),
    source: motion(250),
  },
  reserved('reserved2', 2),
  disambiguation('disambiguation2'),
  reserved('reserved3', 4),
]);

const AID11: Field = { name: 'aid11', label: 'AID11', bits: 11, fill: 1, meaning: (aid) => `Station ${aid}` };

const ncIndex = (bits: number): Field => ({
  name: 'ncIndex',
  label: 'Nc Index',
  short: 'Nc',
  bits,
  meaning: (value) => count(value + 1, 'column'),
});

const FEEDBACK_KIND: Field[] = [
  { name: 'feedbackTypeNg', label: 'Feedback Type And Ng', short: 'Type', bits: 2 },
  disambiguation('disambiguation'),
  flag('codebookSize', 'Codebook Size', 'CB'),
];

const STATION: Layout = [
  AID11,
  { name: 'resolution', label: 'Resolution', short: 'Res', bits: 1, codes: ['20 MHz', '40 MHz'] },
  { name: 'feedbackBitmap', label: 'Feedback Bitmap', short: 'Bitmap', bits: 8, fill: 1 },
  reserved('reserved1', 1),
  ncIndex(4),
  ...FEEDBACK_KIND,
  reserved('reserved2', 3),
];

const VARIANTS = ['VHT', 'Ranging', 'HE', 'EHT or UHR'];

/** The STA Info fields of variants 0 to 2. */
const EARLIER_STATIONS: Layout[] = [
  [
    { name: 'aid12', label: 'AID12', bits: 12, fill: 1, meaning: (aid) => `Station ${aid}` },
    { name: 'feedbackType', label: 'Feedback Type', short: 'Type', bits: 1, codes: ['SU', 'MU'] },
    ncIndex(3),
  ],
  [AID11, opaque('content', 'Content', 21, 'Not read')],
  [
    AID11,
    {
      when: (s) => s.aid11 !== DISALLOWED_AID,
      then: [
        { name: 'ruStart', label: 'RU Start Index', short: 'Start', bits: 7 },
        { name: 'ruEnd', label: 'RU End Index', short: 'End', bits: 7 },
        ...FEEDBACK_KIND,
        ncIndex(3),
      ],
    },
    {
      when: (s) => s.aid11 === DISALLOWED_AID,
      then: [
        { name: 'disallowed', label: 'Disallowed Subchannel Bitmap', short: 'Disallowed', bits: 8 },
        reserved('reserved1', 8),
        disambiguation('disambiguation'),
        reserved('reserved2', 4),
      ],
    },
  ],
];

/** Each bit of the Co-BF fields adds four. */
function* soundingRules({ specialAid11, startStream, streams, ltfSymbols }: Scope): Generator<Finding> {
  const [first, last, ltfs] = [4 * startStream + 1, 4 * (startStream + streams + 1), 4 * (ltfSymbols + 1)];
  if (specialAid11 === CO_BF_AID && last > ltfs)
    yield error(
      'streams',
      `The responding AP would sound streams ${first} to ${last}, but the NDP has ${ltfs} LTF symbols.`,
      motion(262),
    );
}

const variantOf = (
  title: string,
  source: Source,
  code: number,
  each: Layout,
  special: Layout = [],
): Variant => ({
  title: `${title} NDPA`,
  source,
  layout: endedByFcs([
    ...headerOf(KIND),
    {
      name: 'variant',
      label: 'NDP Announcement Variant',
      short: 'Variant',
      bits: 2,
      fill: code,
      codes: VARIANTS,
    },
    { name: 'number', label: 'Sounding Dialog Token Number', short: 'Token', bits: 6 },
    ...special,
    { repeat: 'stations', label: 'Station', times: { max: 1000, while: isBeforeFcs }, each },
  ]),
  // A frame that ends before its variant is taken for EHT.
  when: (s) =>
    (s.variant ?? EHT_VARIANT) === code && (!special.length || (s.specialAid11 === CO_BF_AID && !s.isPlain)),
  derive: (s) => addressTexts(s, 'ra', 'ta'),
  rules: (s, { fcs }) => [...frameRules(KIND, s.frameControl, fcs), ...soundingRules(s)],
});

/** Every STA Info field of four octets has a 1 in B27, where a list of VHT's has a 0 or has ended. */
const VHT_SIGN: Part = {
  holds: [],
  visit({ port: { input, output }, scope, out }) {
    const bitsLeft = (input?.end ?? 0) - out.length - FCS_BITS;
    const isRead = bitsLeft > 0 && !(bitsLeft > 16 && input?.bits[out.length + 27]);
    scope.hasVhtList = Number(isRead || getAt(output?.given, 'stations.0.aid12') !== undefined);
  },
};

/** Values that name their variant and none of the Co-BF fields, as those of a decoded EHT NDPA, ask for none. */
const PLAIN_SIGN: Part = {
  holds: [],
  visit({ port: { output }, scope }) {
    const isGiven = (name: string) => getAt(output?.given, name) !== undefined;
    scope.isPlain = Number(isGiven('variant') && !CO_BF.some(({ name }) => isGiven(name)));
  },
};

/** VHT reserves the two bits, and some of its senders count their tokens through them. */
const COUNTED_VHT: Variant = {
  ...variantOf('VHT', ASSUMED.countedToken, 0, EARLIER_STATIONS[0], [VHT_SIGN]),
  title: 'VHT NDPA with variant bits',
  when: (s) => s.variant > 0 && s.hasVhtList === 1,
  rules: (s, { fcs }) => [
    ...frameRules(KIND, s.frameControl, fcs),
    warning(
      'variant',
      `The variant bits say ${VARIANTS[s.variant]}, but no Disambiguation bit follows, so the frame is read as VHT. Some VHT senders count their token through these bits.`,
      ASSUMED.countedToken,
    ),
  ],
};

export const NDPA: Format = {
  id: 'ndpa',
  title: 'NDP Announcement',
  example: {
    ta: 0x010000000002,
    bssColor: 5,
    bandwidth: 2,
    respondingAid11: 9,
    stations: [{ aid11: 3, feedbackBitmap: 15, feedbackTypeNg: 1 }],
  },
  variants: [
    variantOf('Co-BF', motion(189), EHT_VARIANT, STATION, [PLAIN_SIGN, ...CO_BF]),
    COUNTED_VHT,
    variantOf('EHT', NDPA_FRAME, EHT_VARIANT, STATION),
    ...EARLIER_STATIONS.map((each, code) =>
      variantOf(VARIANTS[code], BASE.at('NDP Announcement frame'), code, each),
    ),
  ],
};

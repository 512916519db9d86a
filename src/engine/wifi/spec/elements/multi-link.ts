import {
  flag,
  reserved,
  type Ahead,
  type Field,
  type Layout,
  type Scope,
  type Values,
} from '../../../bits/format';
import { inferred, type Trial } from '../../../bits/inferred';
import { octetsLeft, sized } from '../../../bits/sized';
import { memoize } from '../../../core/collections';
import { warning, type Finding } from '../../../core/finding';
import { addressAsText } from '../frames/fields';
import { coded, doublings, element, flags, ifSet, LENGTH, microseconds, number } from './fields';
import { CODE, elementName, EXTENDED, extension, FRAGMENT } from './names';
import { ASSUMED, BE_2024, later } from './sources';

const SOURCE = BE_2024.at('Multi-Link element');
const TYPES = ['Basic', 'Probe Request', 'Reconfiguration', 'TDLS', 'EPCS Priority Access'];
export const [BASIC, PROBE_REQUEST, RECONFIGURATION, TDLS, EPCS] = TYPES.keys();
const [PER_STA_PROFILE, SUBELEMENT_FRAGMENT] = [0, 254];
const MAX_ENTRIES = 255;

const ofType = (type: number, ...then: Layout) => ({ when: (s: Scope) => s.type === type, then });
const whileAny = { max: MAX_ENTRIES, while: ({ bitsLeft }: Ahead) => bitsLeft > 0 };

const LINK_ID = number('linkId', 'Link ID', 4);
const MLD_ADDRESS = addressAsText('mldAddress', 'MLD MAC Address');
const AP_MLD_ID = ifSet('hasApMldId', number('apMldId', 'AP MLD ID', 8));
const CHANGE_COUNT = ifSet('hasChangeCount', number('changeCount', 'BSS Parameters Change Count', 8));
const STA_ADDRESS = ifSet('hasAddress', addressAsText('address', 'STA MAC Address'));
const CRITICAL_UPDATE = {
  ...flag('hasCriticalUpdate', 'Enhanced Critical Update Present'),
  source: later('D1.4').at('Multi-Link element'),
};

const EML: Field[] = [
  flag('emlsr', 'EMLSR'),
  { ...coded('emlPaddingDelay', 'EMLSR Padding Delay', 3, doublings(32, 4)), short: 'Padding' },
  { ...coded('emlTransitionDelay', 'EMLSR Transition Delay', 3, doublings(16, 5)), short: 'Transition' },
  flag('emlmr', 'EMLMR'),
  coded('emlmrDelay', 'EMLMR Delay', 3, doublings(32, 4)),
  { ...coded('transitionTimeout', 'Transition Timeout', 4, doublings(128, 11)), short: 'Timeout' },
  reserved('emlReserved', 1),
];

const MLD: Field[] = [
  {
    ...number('simultaneousLinksMinus1', 'Maximum Simultaneous Links', 4, (value) => String(value + 1)),
    short: 'Max Links',
  },
  flag('srs', 'SRS'),
  coded('tidToLinkMapping', 'TID-To-Link Mapping Negotiation', 2, ['None', 'Same links', null, 'Any links']),
  { ...number('strSeparation', 'Frequency Separation For STR, Or AP MLD Type', 5), short: 'STR Separation' },
  ...flags({ aar: 'AAR', linkReconfiguration: 'Link Reconfiguration', alignedTwt: 'Aligned TWT' }),
  reserved('mldReserved', 1),
];

const EXTENDED_MLD = ifSet(
  'hasExtendedCapabilities',
  flag('parameterUpdate', 'Operation Parameter Update'),
  number('recommendedLinks', 'Recommended Max Simultaneous Links', 4),
  ...flags({
    nstrStatusUpdate: 'NSTR Status Update',
    emlsrOnOneLink: 'EMLSR Enablement On One Link',
    btmForSeveralAps: 'BTM MLD Recommendation For Multiple APs',
  }),
  reserved('extendedReserved', 8),
);

const CAPABILITIES = [ifSet('hasEmlCapabilities', ...EML), ifSet('hasMldCapabilities', ...MLD)];
const HAS_CAPABILITIES = flags({
  hasEmlCapabilities: 'EML Capabilities Present',
  hasMldCapabilities: 'MLD Capabilities Present',
});
const HAS_EXTENDED = flag('hasExtendedCapabilities', 'Extended MLD Capabilities Present');
const HAS_AP_MLD_ID = flag('hasApMldId', 'AP MLD ID Present');
const HAS_CHANGE_COUNT = flag('hasChangeCount', 'BSS Parameters Change Count Present');

const CONTROL: Layout = [
  coded('type', 'Type', 3, TYPES),
  reserved('reserved', 1),
  ofType(
    BASIC,
    flag('hasLinkId', 'Link ID Info Present'),
    HAS_CHANGE_COUNT,
    flag('hasMediumSync', 'Medium Synchronization Delay Present'),
    ...HAS_CAPABILITIES,
    HAS_AP_MLD_ID,
    HAS_EXTENDED,
    CRITICAL_UPDATE,
    reserved('presenceReserved', 4),
  ),
  ofType(PROBE_REQUEST, HAS_AP_MLD_ID, reserved('presenceReserved', 11)),
  ofType(
    RECONFIGURATION,
    flag('hasMldAddress', 'MLD MAC Address Present'),
    ...HAS_CAPABILITIES,
    HAS_EXTENDED,
    reserved('presenceReserved', 8),
  ),
  { when: (s) => s.type >= TDLS, then: [reserved('presenceReserved', 12)] },
];

const info = (name: string, label: string, ...layout: Layout) =>
  sized(
    {
      length: { ...LENGTH, name: `${name}Length`, label },
      countsItself: true,
      rest: `${name}Extra`,
      source: SOURCE,
    },
    layout,
  );

const COMMON_INFO = info(
  'commonInfo',
  'Common Info Length',
  ofType(
    BASIC,
    MLD_ADDRESS,
    ifSet('hasLinkId', LINK_ID, reserved('linkIdReserved', 4)),
    CHANGE_COUNT,
    ifSet(
      'hasMediumSync',
      number('mediumSyncDuration', 'Medium Synchronization Duration', 8, microseconds(32)),
      number('mediumSyncThreshold', 'OFDM ED Threshold', 4, (value) => `${value - 72} dBm`),
      number('mediumSyncTxops', 'Maximum Number Of TXOPs', 4),
    ),
    ...CAPABILITIES,
    AP_MLD_ID,
    EXTENDED_MLD,
  ),
  ofType(PROBE_REQUEST, AP_MLD_ID),
  ofType(RECONFIGURATION, ifSet('hasMldAddress', MLD_ADDRESS), ...CAPABILITIES, EXTENDED_MLD),
  { when: (s) => s.type === TDLS || s.type === EPCS, then: [MLD_ADDRESS] },
);

const COMPLETE_AND_ADDRESS = flags({
  completeProfile: 'Complete Profile',
  hasAddress: 'STA MAC Address Present',
});

const STA_CONTROL_AND_INFO: Layout = [
  LINK_ID,
  ofType(
    BASIC,
    ...COMPLETE_AND_ADDRESS,
    ...flags({
      hasBeaconInterval: 'Beacon Interval Present',
      hasTsfOffset: 'TSF Offset Present',
      hasDtimInfo: 'DTIM Info Present',
      hasNstrBitmap: 'NSTR Link Pair Present',
    }),
    coded('nstrBitmapSize', 'NSTR Bitmap Size', 1, ['1 octet', '2 octets']),
    HAS_CHANGE_COUNT,
    CRITICAL_UPDATE,
    reserved('reserved', 3),
    info(
      'staInfo',
      'STA Info Length',
      STA_ADDRESS,
      ifSet(
        'hasBeaconInterval',
        number('beaconInterval', 'Beacon Interval', 16, (value) => `${value} TU`),
      ),
      ifSet('hasTsfOffset', number('tsfOffset', 'TSF Offset', 64)),
      ifSet('hasDtimInfo', number('dtimCount', 'DTIM Count', 8), number('dtimPeriod', 'DTIM Period', 8)),
      ifSet(
        'completeProfile',
        ifSet('hasNstrBitmap', {
          name: 'nstrBitmap',
          label: 'NSTR Indication Bitmap',
          bits: (s) => 8 << s.nstrBitmapSize,
          bitmap: true,
        }),
      ),
      CHANGE_COUNT,
    ),
  ),
  ofType(PROBE_REQUEST, flag('completeRequested', 'Complete Profile Requested'), reserved('reserved', 11)),
  ofType(
    RECONFIGURATION,
    ...COMPLETE_AND_ADDRESS,
    flag('hasRemovalTimer', 'AP Removal Timer Present'),
    coded('operation', 'Reconfiguration Operation Type', 4, [
      'AP removal',
      'Parameter update',
      'Add link',
      'Delete link',
      'NSTR status update',
    ]),
    flag('hasOperationParameters', 'Operation Parameters Present'),
    { ...number('otherControl', 'Rest Of STA Control', 4), role: 'opaque' },
    info(
      'staInfo',
      'STA Info Length',
      STA_ADDRESS,
      ifSet(
        'hasRemovalTimer',
        number('removalTimer', 'AP Removal Timer', 16, (value) => `${value} TBTTs`),
      ),
    ),
  ),
  ofType(EPCS, reserved('reserved', 12)),
];

/** The elements of a profile stay octets here. `read.ts` decodes them, since that takes the elements around them. */
const CONTENTS = {
  repeat: 'contents',
  label: 'element',
  times: whileAny,
  each: [
    {
      ...number('id', 'Element ID', 8, (id) => (id === EXTENDED ? 'Extended' : elementName(id))),
      short: 'ID',
    },
    sized({ length: LENGTH, fragmentId: FRAGMENT, source: SOURCE }, [
      {
        when: (s) => s.id === EXTENDED,
        then: [
          {
            ...number('extension', 'Element ID Extension', 8, (value) => elementName(extension(value))),
            short: 'Extension',
          },
        ],
      },
      octetsLeft('octets', 'Information'),
    ]),
  ],
};

/** What follows STA Info in a complete profile, by the frame that it is in. */
export const FIXED_FIELDS = { unknown: -1, none: 0, capability: 1, status: 2 };

function countFixedFields({ bitsLeft, peek }: Trial, s: Scope, byFrame: number): number {
  if (!s.completeProfile || !bitsLeft) return FIXED_FIELDS.none;
  if (byFrame !== FIXED_FIELDS.unknown) return byFrame;
  const fillsFrom = (start: number) => {
    let at = start;
    while (at < bitsLeft) at += 16 + 8 * peek(at + 8, 8);
    return at === bitsLeft;
  };
  return fillsFrom(32) && (!peek(16, 16) || !fillsFrom(16)) ? FIXED_FIELDS.status : FIXED_FIELDS.capability;
}

function profiles(byFrame: number): Layout {
  const source = byFrame === FIXED_FIELDS.unknown ? ASSUMED.profileFields : SOURCE;
  const subelement = (...layout: Layout) =>
    sized({ length: LENGTH, fragmentId: SUBELEMENT_FRAGMENT, source: SOURCE }, layout);
  const id = {
    ...number('id', 'Subelement ID', 8, (value) =>
      value === CODE.vendor ? 'Vendor Specific' : value ? '' : 'Per-STA Profile',
    ),
    short: 'ID',
  };
  const profile = subelement(
    ...STA_CONTROL_AND_INFO,
    inferred({
      name: 'fixedFields',
      cases: ['none', 'capability', 'capability and status'],
      read: (trial, s) => countFixedFields(trial, s, byFrame),
      fill: ({ statusCode }) => (statusCode === undefined ? FIXED_FIELDS.capability : FIXED_FIELDS.status),
    }),
    ifSet(
      'completeProfile',
      {
        when: (s) => s.fixedFields !== FIXED_FIELDS.none,
        then: [{ ...number('capabilityInformation', 'Capability Information', 16), source }],
      },
      {
        when: (s) => s.fixedFields === FIXED_FIELDS.status,
        then: [
          { ...number('statusCode', 'Status Code', 16, (value) => (value ? 'Refused' : 'Success')), source },
        ],
      },
    ),
    CONTENTS,
  );
  return [
    {
      when: (s) => s.type !== TDLS && s.type in TYPES,
      then: [
        {
          repeat: 'profiles',
          label: 'Profile',
          times: {
            max: MAX_ENTRIES,
            while: ({ bitsLeft, peek }) => bitsLeft > 0 && peek(0, 8) === PER_STA_PROFILE,
          },
          each: [{ ...id, role: 'framing', compute: () => new Uint8Array(8) }, profile],
        },
      ],
    },
    {
      repeat: 'subelements',
      label: 'Subelement',
      times: whileAny,
      each: [{ ...id, fill: CODE.vendor }, subelement(octetsLeft('octets', 'Data'))],
    },
  ];
}

/** Subfields as the one number that other tools print. */
const packed = (fields: Field[], s: Scope) =>
  fields.reduceRight((all, { name, bits }) => all * 2 ** Number(bits) + s[name], 0);

function* rules(values: Values): Generator<Finding> {
  const links = ((values.profiles ?? []) as Scope[]).map(({ linkId }) => linkId);
  const twice = links.findIndex((link, n) => link !== undefined && links.indexOf(link) < n);
  if (twice >= 0 && values.type === BASIC)
    yield warning(`profiles.${twice}.linkId`, `Link ${links[twice]} has two profiles.`, SOURCE);
  const stray = (values.subelements as Scope[]).findIndex(
    ({ id }) => id === PER_STA_PROFILE || id === SUBELEMENT_FRAGMENT,
  );
  if (stray >= 0)
    yield warning(
      `subelements.${stray}.id`,
      'A profile or a fragment is out of its place, and is not read.',
      SOURCE,
    );
}

const EXAMPLE = {
  hasLinkId: 1,
  hasEmlCapabilities: 1,
  hasMldCapabilities: 1,
  mldAddress: '02:00:00:00:01:00',
  emlsr: 1,
  transitionTimeout: 4,
  simultaneousLinksMinus1: 1,
  profiles: [
    {
      linkId: 1,
      completeProfile: 1,
      hasAddress: 1,
      address: '02:00:00:00:01:01',
      capabilityInformation: 0x11,
      contents: [{ id: EXTENDED, extension: 106, octets: [0, 0x11, 0, 0, 0] }],
    },
  ],
};

/** `byFrame` is one of `FIXED_FIELDS`. */
export const multiLink = memoize((byFrame: number) =>
  element(CODE.multiLink, EXAMPLE, [
    {
      source: SOURCE,
      layout: [...CONTROL, COMMON_INFO, ...profiles(byFrame)],
      derive: (s) => ({
        typeName: TYPES[s.type] ?? null,
        ...(s.hasEmlCapabilities && { emlCapabilities: packed(EML, s) }),
        ...(s.hasMldCapabilities && { mldCapabilities: packed(MLD, s) }),
      }),
      rules: (_, values) => [...rules(values)],
    },
  ]),
);

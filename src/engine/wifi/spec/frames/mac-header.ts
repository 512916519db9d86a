import { flag, type Field, type Format, type Layout, type Scope } from '../../../bits/format';
import { BASE } from '../sources';
import { address, addressTexts } from './fields';

export const [MANAGEMENT, CONTROL, DATA] = [0, 1, 2];

/** IEEE 802.11, Table 9-1, by type and subtype. */
// prettier-ignore
const NAMES = [
  ['Association Request', 'Association Response', 'Reassociation Request', 'Reassociation Response', 'Probe Request', 'Probe Response', 'Timing Advertisement', '', 'Beacon', 'ATIM', 'Disassociation', 'Authentication', 'Deauthentication', 'Action', 'Action No Ack'],
  ['', '', 'Trigger', 'TACK', 'Beamforming Report Poll', 'NDPA', 'Control Frame Extension', 'Control Wrapper', 'BlockAckReq', 'BlockAck', 'PS-Poll', 'RTS', 'CTS', 'Ack', 'CF-End', 'CF-End+CF-Ack'],
  ['Data', '', '', '', 'Null', '', '', '', 'QoS Data', 'QoS Data+CF-Ack', 'QoS Data+CF-Poll', 'QoS Data+CF-Ack+CF-Poll', 'QoS Null', '', 'QoS CF-Poll', 'QoS CF-Ack+CF-Poll'],
  ['DMG Beacon', 'S1G Beacon'],
];

/** A kind is 16 times the type, plus the subtype. */
export const KIND_COUNT = 64;
export const kindOfOctet = (octet: number) => ((octet & 0xc) << 2) | (octet >> 4);
export const kindName = (kind: number) => NAMES[kind >> 4][kind & 15] || 'Reserved';

/** -1 if no kind has that name. */
export const kindNamed = (name: string) =>
  Array.from({ length: KIND_COUNT }, (_, kind) => kindName(kind)).indexOf(name);

const [TACK, EXTENSION, WRAPPER, CTS, ACK, DMG_BEACON, S1G_BEACON] = [
  'TACK',
  'Control Frame Extension',
  'Control Wrapper',
  'CTS',
  'Ack',
  'DMG Beacon',
  'S1G Beacon',
].map(kindNamed);

/** The control frames of DMG and EDMG, by B8 to B11 of Frame Control. */
// prettier-ignore
export const EXTENSION_NAMES = [
  'Sector Ack', 'Block Ack Schedule', 'Poll', 'SPR', 'Grant', 'DMG CTS', 'DMG DTS', 'Grant Ack', 'SSW', 'SSW-Feedback', 'SSW-Ack', 'TDD Beamforming',
];
const DMG_DTS = EXTENSION_NAMES.indexOf('DMG DTS');

export const hasReceiver = (kind: number) => kind < DMG_BEACON;

/** Whether the second address is the transmitter's. */
export const hasTransmitter = (kind: number, extension = 0) =>
  kind === EXTENSION
    ? extension !== DMG_DTS && extension < EXTENSION_NAMES.length
    : hasReceiver(kind) && kind >> 1 !== 8 * CONTROL && kind !== WRAPPER && kind !== CTS && kind !== ACK;

/** These have one address, which is their sender's. */
export const isShortBeacon = (kind: number) => kind === DMG_BEACON || kind === S1G_BEACON;

const kindOf = (s: Scope) => 16 * s.type + s.subtype;
const isLong = (s: Scope) => s.type === MANAGEMENT || s.type === DATA;
const hasQos = (s: Scope) => s.type === DATA && s.subtype >= 8;

const is = (kind: number) => (s: Scope) => kindOf(s) === kind;

const POWER = [flag('powerManagement', 'Power Management'), flag('moreData', 'More Data')];
const LAST_FLAGS = [...POWER, flag('protected', 'Protected Frame'), flag('htc', '+HTC')];
const HT_CONTROL: Field = { name: 'htControl', label: 'HT Control', bits: 32 };

/** B8 to B15 of Frame Control. */
function flagsOf(isS1g: boolean): Layout {
  const isS1gControl = (s: Scope) => is(TACK)(s) || (isS1g && s.type === CONTROL && !is(EXTENSION)(s));
  return [
    {
      when: (s) => !is(EXTENSION)(s) && !is(S1G_BEACON)(s) && !isS1gControl(s),
      then: [
        flag('toDs', 'To DS'),
        flag('fromDs', 'From DS'),
        flag('moreFragments', 'More Fragments'),
        flag('retry', 'Retry'),
        ...LAST_FLAGS,
      ],
    },
    {
      when: is(EXTENSION),
      then: [
        {
          name: 'extension',
          label: 'Control Frame Extension',
          short: 'Extension',
          bits: 4,
          meaning: (code) => EXTENSION_NAMES[code] ?? 'Reserved',
        },
        ...LAST_FLAGS,
      ],
    },
    {
      when: isS1gControl,
      then: [
        { name: 'bandwidthIndication', label: 'Bandwidth Indication', short: 'BW', bits: 3 },
        flag('dynamicIndication', 'Dynamic Indication'),
        ...POWER,
        flag('flowControl', 'Flow Control'),
        flag('nextTwtPresent', 'Next TWT Info Present'),
      ],
    },
    {
      when: is(S1G_BEACON),
      then: [
        flag('nextTbttPresent', 'Next TBTT Present'),
        flag('compressedSsidPresent', 'Compressed SSID Present'),
        flag('anoPresent', 'ANO Present'),
        { name: 'bssBandwidth', label: 'BSS BW', bits: 3 },
        flag('security', 'Security'),
        flag('apPowerManagement', 'AP PM'),
      ],
    },
  ];
}

const layoutOf = (phy?: string): Layout => [
  { name: 'protocolVersion', label: 'Protocol Version', short: 'Ver', bits: 2 },
  { name: 'type', label: 'Type', bits: 2, codes: ['Management', 'Control', 'Data', 'Extension'] },
  { name: 'subtype', label: 'Subtype', bits: 4, meaning: (_, s) => kindName(kindOf(s)) },
  ...flagsOf(phy === 'S1G'),
  {
    name: 'duration',
    label: 'Duration/ID',
    bits: 16,
    meaning: (us) => (us < 2 ** 15 ? `${us} µs` : 'An ID'),
  },
  { when: (s) => hasReceiver(kindOf(s)), then: [address('ra', 'Receiver Address', 'RA')] },
  { when: (s) => hasTransmitter(kindOf(s), s.extension), then: [address('ta', 'Transmitter Address', 'TA')] },
  { when: is(DMG_BEACON), then: [address('ta', 'BSSID', 'BSSID')] },
  { when: is(S1G_BEACON), then: [address('ta', 'Source Address', 'SA')] },
  {
    when: (s) => s.extension === DMG_DTS,
    then: [address('navSa', 'NAV-SA', 'NAV-SA'), address('navDa', 'NAV-DA', 'NAV-DA')],
  },
  {
    when: is(WRAPPER),
    then: [
      {
        name: 'carriedFrameControl',
        label: 'Carried Frame Control',
        short: 'Carried',
        bits: 16,
        meaning: (value) => kindName(kindOfOctet(value & 255)),
      },
      HT_CONTROL,
    ],
  },
  {
    when: isLong,
    then: [
      address('address3', 'Address 3', 'A3'),
      { name: 'fragment', label: 'Fragment Number', short: 'Frag', bits: 4 },
      { name: 'sequence', label: 'Sequence Number', short: 'SN', bits: 12 },
    ],
  },
  { when: (s) => s.type === DATA && s.toDs + s.fromDs === 2, then: [address('address4', 'Address 4', 'A4')] },
  {
    when: hasQos,
    then: [
      { name: 'tid', label: 'TID', bits: 4 },
      { name: 'qosControl', label: 'Rest Of QoS Control', short: 'QoS', bits: 12 },
    ],
  },
  { when: (s) => phy !== 'DMG' && s.htc === 1 && (hasQos(s) || s.type === MANAGEMENT), then: [HT_CONTROL] },
];

const headerFormat = (phy?: string): Format => ({
  id: 'mac-header',
  title: 'MAC header',
  example: {},
  variants: [
    {
      title: 'MAC header',
      source: BASE.at('9.2.3'),
      layout: layoutOf(phy),
      derive: (s) => addressTexts(s, 'ra', 'ta', 'address3', 'address4', 'navSa', 'navDa'),
    },
  ],
});

/** What every frame starts with. The body is not laid out. */
export const MAC_HEADER = headerFormat();

/** In S1G, control frames have other flags. DMG has no HT Control field. */
export const PHY_MAC_HEADERS: Record<string, Format | undefined> = {
  S1G: headerFormat('S1G'),
  DMG: headerFormat('DMG'),
};

/** The longest that a header can be. */
export const MAX_HEADER_OCTETS = 36;

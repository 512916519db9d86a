import { flag, type Field, type Format, type Scope } from '../../../bits/format';
import { BASE } from '../sources';
import { address } from './fields';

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

const [WRAPPER, CTS, ACK] = ['Control Wrapper', 'CTS', 'Ack'].map(kindNamed);

export const hasTransmitter = (kind: number) => kind < 48 && kind !== WRAPPER && kind !== CTS && kind !== ACK;

const kindOf = (s: Scope) => 16 * s.type + s.subtype;
const isLong = (s: Scope) => s.type === MANAGEMENT || s.type === DATA;
const hasQos = (s: Scope) => s.type === DATA && s.subtype >= 8;

const FRAME_CONTROL: Field[] = [
  { name: 'protocolVersion', label: 'Protocol Version', short: 'Ver', bits: 2 },
  { name: 'type', label: 'Type', bits: 2, codes: ['Management', 'Control', 'Data', 'Extension'] },
  { name: 'subtype', label: 'Subtype', bits: 4, meaning: (_, s) => kindName(kindOf(s)) },
  flag('toDs', 'To DS'),
  flag('fromDs', 'From DS'),
  flag('moreFragments', 'More Fragments'),
  flag('retry', 'Retry'),
  flag('powerManagement', 'Power Management'),
  flag('moreData', 'More Data'),
  flag('protected', 'Protected Frame'),
  flag('htc', '+HTC'),
];

/** What every frame starts with. The body is not laid out. */
export const MAC_HEADER: Format = {
  id: 'mac-header',
  title: 'MAC header',
  example: {},
  variants: [
    {
      title: 'MAC header',
      source: BASE.at('9.2.3'),
      layout: [
        ...FRAME_CONTROL,
        {
          name: 'duration',
          label: 'Duration/ID',
          bits: 16,
          meaning: (us) => (us < 2 ** 15 ? `${us} µs` : 'An ID'),
        },
        address('ra', 'Receiver Address', 'RA'),
        { when: (s) => hasTransmitter(kindOf(s)), then: [address('ta', 'Transmitter Address', 'TA')] },
        {
          when: isLong,
          then: [
            address('address3', 'Address 3', 'A3'),
            { name: 'fragment', label: 'Fragment Number', short: 'Frag', bits: 4 },
            { name: 'sequence', label: 'Sequence Number', short: 'SN', bits: 12 },
          ],
        },
        {
          when: (s) => s.type === DATA && s.toDs + s.fromDs === 2,
          then: [address('address4', 'Address 4', 'A4')],
        },
        {
          when: hasQos,
          then: [
            { name: 'tid', label: 'TID', bits: 4 },
            { name: 'qosControl', label: 'Rest Of QoS Control', short: 'QoS', bits: 12 },
          ],
        },
        {
          when: (s) => s.htc === 1 && (hasQos(s) || s.type === MANAGEMENT),
          then: [{ name: 'htControl', label: 'HT Control', bits: 32 }],
        },
      ],
    },
  ],
};

/** The longest that a header can be. */
export const MAX_HEADER_OCTETS = 36;

import { defineLab } from '../../../core/lab';
import { choice, integer, text, withDefault, type ConfigOf } from '../../../core/param';
import { ASSUMED as RECEIVER } from '../../rx/sources';
import { ASSUMED } from '../../spec/elr/sources';
import { ASSUMED as SIG } from '../../spec/sig/sources';
import { motion } from '../../spec/sources';
import * as shared from '../params';

const params = {
  mcs: choice({
    label: 'MCS',
    help: 'Both have rate 1/2. They carry 1.67 and 3.33 Mb/s.',
    source: motion(76),
    options: [
      { value: 0, label: '0: BPSK' },
      { value: 1, label: '1: QPSK' },
    ],
    default: 0,
  }),
  coding: choice({
    label: 'Coding',
    help: 'LDPC is matched to whole symbols, as in 802.11ac.',
    source: motion(94),
    options: [
      { value: 'bcc', label: 'BCC' },
      { value: 'ldpc', label: 'LDPC' },
    ],
    default: 'bcc',
  }),
  bssColor: shared.bssColor,
  message: text({
    label: 'Payload text',
    help: 'Sent as ASCII octets, and repeated or cut to the length of the payload.',
    maxLength: 200,
    pattern: /^[ -~]*$/,
    allowed: 'at most 200 printable ASCII characters',
    default: 'Heard at the far end of the garden. ',
  }),
  payloadOctets: integer({
    label: 'Payload',
    help: 'The length of the PSDU.',
    unit: 'octets',
    min: 1,
    max: 1500,
    default: 35,
  }),
  ...shared.airParams(3),
  band: withDefault(shared.band, 2.4),
  uplink: withDefault(shared.uplink, true),
  bandwidth: shared.bandwidth('An ELR PPDU is always 20 MHz wide; any other value is a finding.', 20),
  staId: integer({ ...shared.staId, min: 0, max: 2047, source: motion(79), default: 291 }),
  txop: shared.txop,
  scramblerSeed: integer({
    label: 'Scrambler seed',
    help: 'The first 11 scrambled bits, lowest first.',
    min: 1,
    max: 2047,
    default: 93,
  }),
  extensionUs: choice({
    label: 'Packet extension',
    help: 'The draft leaves it open.',
    unit: 'µs',
    source: ASSUMED.order,
    options: [0, 4, 8, 12, 16, 20],
    default: 8,
  }),
  oversampling: shared.oversampling,
  asReceived: shared.exportParams.asReceived,
};

export type ElrConfig = ConfigOf<typeof params>;

export const elrLab = defineLab(params, {
  id: 'elr',
  title: 'ELR PPDU',
  standard: '802.11bn',
  summary: 'The same data on four RUs, behind a mark that a receiver finds where U-SIG is already lost.',
  sections: [
    { title: 'PPDU', keys: ['mcs', 'coding', 'bssColor', 'message', 'payloadOctets'] },
    { title: 'On the air', keys: ['snrDb', 'delaySpreadNs', 'offsetPpm', 'seed'] },
    { title: 'Band and direction', keys: ['band', 'uplink', 'bandwidth'] },
    {
      title: 'Details',
      keys: ['staId', 'txop', 'scramblerSeed', 'extensionUs', 'oversampling', 'asReceived'],
      folded: true,
    },
  ],
  presets: [
    { title: 'Uplink at 3 dB', config: {} },
    { title: 'Under the noise', config: { snrDb: -3 } },
    { title: 'QPSK through echoes', config: { mcs: 1, snrDb: 6, delaySpreadNs: 100, payloadOctets: 200 } },
    {
      title: '512 octets with LDPC',
      config: { coding: 'ldpc', payloadOctets: 512, snrDb: -3, band: 6, offsetPpm: 40 },
    },
    { title: 'Not allowed: downlink in 5 GHz', config: { band: 5, uplink: false } },
  ],
  firstCurves: [['snrDb=-3:12:3', 'received.elr.combinedSnrDb']],
  assumptions: [...Object.values(ASSUMED), SIG.elrSigCrc, ...Object.values(RECEIVER)],
  follow: ({ message }, key) => (key === 'message' && message ? { payloadOctets: message.length } : {}),
  load: () => import('./run'),
});

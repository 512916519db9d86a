import { defineLab } from '../../core/lab';
import { choice, seed, integer, type ConfigOf } from '../../core/param';
import { codeIndex, kaiserBeta, segments, ssr } from '../params';
import { ASSUMED, PACKET_FORMATS, PAYLOAD_FIELD, SYNC_FIELD } from '../sources';
import { MAX_PSDU_OCTETS } from '../units';
import { RATES_MBPS } from './rates';

export const params = {
  format: choice({
    label: 'Packet format',
    help: 'SENS0 only senses. SENS1 puts the SENS field before the PHR and payload, and SENS2 after them.',
    source: PACKET_FORMATS,
    options: [0, 1, 2].map((value) => ({ value, label: `SENS${value}` })),
    mandatory: [0],
    default: 0,
  }),
  codeIndex,
  psr: choice({
    label: 'PSR',
    help: 'Preamble symbol repetitions: the symbols in the SYNC field.',
    unit: 'symbols',
    source: SYNC_FIELD,
    options: [16, 32, 64, 128, 256],
    mandatory: [32, 64],
    default: 64,
  }),
  sfd: choice({
    label: 'SFD',
    help: 'The start-of-frame delimiter. Numbers 0 to 4 have 8, 4, 8, 16 and 32 symbols.',
    source: ASSUMED.sfdSupport,
    options: [0, 1, 2, 3, 4],
    mandatory: [1, 2, 3],
    default: 2,
  }),
  ssr,
  segments,
  rateMbps: choice({
    label: 'Data rate',
    help: 'Of the PHR and the payload, both under the K=7 convolutional code.',
    unit: 'Mb/s',
    source: PAYLOAD_FIELD,
    options: RATES_MBPS,
    mandatory: [1.95, 7.8, 31.2, 62.4],
    default: 7.8,
  }),
  payloadOctets: integer({
    label: 'Payload',
    help: 'The length of the PSDU, which is filled with random octets.',
    unit: 'octets',
    source: ASSUMED.phrRate,
    min: 0,
    max: MAX_PSDU_OCTETS,
    default: 20,
  }),
  kaiserBeta,
  seed: seed('Picks the payload octets.'),
};

export type PacketConfig = ConfigOf<typeof params>;

export const packetLab = defineLab(params, {
  id: 'uwb-packet',
  title: 'UWB sensing packet',
  shortTitle: 'Packet',
  standard: '802.15.4ab',
  summary: 'SENS0, SENS1 and SENS2, from the whole packet down to single pulses.',
  sections: [
    { title: 'Packet', keys: ['format', 'codeIndex'] },
    { title: 'SYNC and SFD', keys: ['psr', 'sfd'] },
    { title: 'SENS', keys: ['ssr', 'segments'] },
    { title: 'Data', keys: ['rateMbps', 'payloadOctets'] },
    { title: 'Pulse and seed', keys: ['kaiserBeta', 'seed'], folded: true },
  ],
  presets: [
    { title: 'Mandatory SENS0', config: {} },
    { title: 'Shortest packet', config: { psr: 16, sfd: 1, ssr: 16 } },
    { title: 'SENS1, two segments', config: { format: 1, psr: 32, ssr: 32, segments: 2 } },
    {
      title: 'SENS2 at 1.95 Mb/s',
      config: { format: 2, psr: 32, ssr: 32, rateMbps: 1.95, payloadOctets: 12 },
    },
    { title: 'Length-127 mode', config: { codeIndex: 9, psr: 32, sfd: 1, ssr: 32 } },
    {
      title: 'Longest packet',
      config: { format: 1, psr: 256, sfd: 4, ssr: 512, segments: 4, rateMbps: 1.95, payloadOctets: 4095 },
    },
  ],
  assumptions: [ASSUMED.gaps, ASSUMED.kaiserBeta, ASSUMED.sfdSupport, ASSUMED.phrRate],
  unused: (config) => (config.format === 0 ? ['rateMbps', 'payloadOctets', 'seed'] : []),
  load: () => import('./run'),
});

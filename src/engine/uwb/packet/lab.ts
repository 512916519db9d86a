import { defineLab } from '../../core/lab';
import { seed, integer, type ConfigOf } from '../../core/param';
import { kaiserBeta } from '../params';
import { packetParams } from '../profile/packet';
import { ASSUMED } from '../sources';
import { MAX_PSDU_OCTETS } from '../units';

export const params = {
  ...packetParams,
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
  title: 'UWB packet',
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
  firstCurves: [['psr', 'durationNs']],
  assumptions: [ASSUMED.gaps, ASSUMED.kaiserBeta, ASSUMED.sfdSupport, ASSUMED.phrRate],
  unused: (config) => (config.format === 0 ? ['rateMbps', 'payloadOctets', 'seed'] : []),
  load: () => import('./run'),
});

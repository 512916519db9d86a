import { defineLab } from '../../core/lab';
import { choice, seed, real, text, withDefault, type ConfigOf } from '../../core/param';
import { kaiserBeta, path, pathList, snrDb } from '../params';
import { packetParams } from '../profile/packet';
import { reportParams } from '../profile/window';
import { ASSUMED as UWB } from '../sources';
import { ASSUMED } from './sources';

export const DATA_ONLY = 3;
export const MAX_MESSAGE_OCTETS = 127;

const params = {
  ...packetParams,
  psr: withDefault(packetParams.psr, 32),
  ssr: withDefault(packetParams.ssr, 32),
  format: choice({
    ...packetParams.format,
    help: 'The three sensing packets, or a data packet that has no SENS field.',
    options: [
      ...[0, 1, 2].map((value) => ({ value, label: `SENS${value}` })),
      { value: DATA_ONLY, label: 'Data' },
    ],
    default: 1,
  }),
  message: text({
    label: 'Payload text',
    help: 'Sent as ASCII octets.',
    maxLength: MAX_MESSAGE_OCTETS,
    pattern: /^[ -~]*$/,
    allowed: 'at most 127 printable ASCII characters',
    default: 'Hello, UWB sensing',
  }),
  cirFrom: choice({
    label: 'CIR from',
    help: 'SENS gives one CIR a segment. SYNC gives one, and works with any packet.',
    source: ASSUMED.otherPackets,
    options: [
      { value: 'sens', label: 'SENS' },
      { value: 'sync', label: 'SYNC' },
    ],
    default: 'sens',
  }),
  snrDb: snrDb(8),
  offsetPpm: real({
    label: 'Clock offset',
    help: "How much faster the transmitter's crystal runs. The receiver is not told.",
    unit: 'ppm',
    source: ASSUMED.receiver,
    min: -40,
    max: 40,
    step: 0.5,
    default: 20,
  }),
  startNs: real({
    label: 'Start',
    help: 'When the packet leaves. The receiver is not told.',
    unit: 'ns',
    min: 0,
    max: 20_000,
    step: 10,
    default: 3210,
  }),
  paths: pathList(8, [path(10, -3, 0, 0), path(18.5, 0, 110, 25), path(33, -9, -60, -40)]),
  antennas: reportParams.antennas,
  kaiserBeta,
  seed: seed('Picks the noise.'),
};

export type LinkConfig = ConfigOf<typeof params>;

export const linkLab = defineLab(params, {
  id: 'uwb-link',
  title: 'UWB link',
  standard: '802.15.4ab',
  summary:
    'A whole packet as samples through a channel, and a receiver that finds it, decodes it and estimates the CIR.',
  sections: [
    { title: 'Packet', keys: ['format', 'message', 'rateMbps', 'cirFrom'] },
    { title: 'Channel', keys: ['snrDb', 'offsetPpm', 'startNs', 'antennas'] },
    { title: 'Multipath', keys: ['paths'], folded: true },
    {
      title: 'Fields',
      keys: ['codeIndex', 'psr', 'sfd', 'ssr', 'segments', 'kaiserBeta', 'seed'],
      folded: true,
    },
  ],
  presets: [
    { title: 'SENS1 at 20 ppm', config: {} },
    { title: '124.8 Mb/s through echoes', config: { format: 2, rateMbps: 124.8, snrDb: 14 } },
    { title: '1.95 Mb/s under the noise', config: { rateMbps: 1.95, snrDb: -9 } },
    { title: 'Two antennas, two segments', config: { antennas: 2, segments: 2, snrDb: 0 } },
    { title: 'Sensing with a data packet', config: { format: DATA_ONLY, cirFrom: 'sync' } },
    { title: 'Too fast for the noise', config: { rateMbps: 124.8, snrDb: -8 } },
  ],
  firstCurves: [['snrDb=-15:20:5', 'chains.0.peakSnrDb']],
  assumptions: [ASSUMED.receiver, ASSUMED.otherPackets, UWB.gaps, UWB.phrRate, UWB.kaiserBeta],
  unused: ({ format }) =>
    format === 0 ? ['message', 'rateMbps'] : format === DATA_ONLY ? ['ssr', 'segments'] : [],
  follow: ({ format }, key) => (key === 'format' && format === DATA_ONLY ? { cirFrom: 'sync' as const } : {}),
  load: () => import('./run'),
});

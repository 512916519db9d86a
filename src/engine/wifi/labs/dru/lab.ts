import { indices } from '../../../core/collections';
import { defineLab } from '../../../core/lab';
import { ASSUMED as RECEIVER } from '../../rx/sources';
import { channelCount } from '../../spec/band';
import { ASSUMED } from '../../spec/sources';
import { ASSUMED as TRIGGER } from '../../spec/trigger/sources';
import { dru, params, unused, user, type DruConfig, type User } from './params';
import { fitToBand } from './seating';
import { ASSUMED as UPLINK } from './uplink/sources';

const rru = (block: number, size: User['size'], index: number): User => ({
  ...dru(80, block, size, index),
  type: 'rru',
});
const every = (count: number, user: (index: number) => User) => indices(count).map((i) => user(i + 1));

const SIX_STATIONS = params.users.default.map((one, n) => ({
  ...one,
  mcs: [7, 19, 17, 3, 4, 20][n],
  streams: n === 4 ? 2 : 1,
  powerDb: [3, -2, -6, 0, 4, 1][n],
  delayNs: [0, 100, 400, 50, 250, 150][n],
  offsetHz: [150, -300, 50, 350, -100, 200][n],
}));

function resized(config: DruConfig): Partial<DruConfig> {
  const channels = channelCount(config.bandwidth);
  const punctured = config.bandwidth < 80 ? [] : config.punctured.filter((channel) => channel < channels);
  const primary = (config.primary ?? channels) < channels ? config.primary : null;
  return { punctured, primary, users: fitToBand({ ...config, punctured, primary }) };
}

export const druLab = defineLab(params, {
  id: 'dru',
  title: 'DRU tone map',
  standard: '802.11bn',
  summary:
    'Spread each uplink user over the band, and see the tones, the rules, the uplink that a Trigger starts, and the range that it gains.',
  sections: [
    { title: 'Band', keys: ['study', 'bandwidth', 'punctured', 'primary'] },
    { title: 'Allocation', keys: ['users'] },
    { title: 'On the air', keys: ['snrDb', 'delaySpreadNs', 'antennas', 'payloadOctets', 'seed'] },
    { title: 'Link budget', keys: ['station', 'maxPowerDbm', 'pathLossExponent'] },
    {
      title: 'Power and format',
      keys: ['psdLimitDbmPerMhz', 'ppdu', 'ltf', 'allChains', 'asReceived'],
      folded: true,
    },
  ],
  presets: [
    { title: 'Six users on DBW 80', config: {} },
    {
      title: 'Nine users in 20 MHz',
      config: { bandwidth: 20, users: every(9, (index) => dru(20, 0, 26, index)) },
    },
    {
      title: '20+20+40 in 80 MHz',
      config: {
        users: [
          dru(20, 0, 106, 1),
          dru(20, 0, 52, 3),
          dru(20, 1, 26, 5),
          dru(40, 1, 242, 1),
          dru(40, 1, 106, 4),
        ],
      },
    },
    {
      title: 'Punctured, 20+40',
      config: { punctured: [1], users: [dru(20, 0, 52, 1), dru(20, 0, 106, 2), dru(40, 1, 242, 2)] },
    },
    {
      title: 'DBW 60',
      config: { punctured: [3], users: [dru(60, 0, 242, 1), dru(60, 0, 106, 3), dru(60, 0, 52, 12)] },
    },
    {
      title: 'Hybrid in 160 MHz',
      config: {
        bandwidth: 160,
        users: [dru(80, 0, 242, 1), dru(80, 0, 106, 5), dru(80, 0, 52, 16), rru(1, 484, 1), rru(1, 242, 4)],
      },
    },
    {
      title: '64 users in 320 MHz',
      config: {
        bandwidth: 320,
        users: indices(4).flatMap((block) => every(16, (index) => dru(80, block, 52, index))),
      },
    },
    { title: 'An uplink of six stations', config: { study: 'uplink', users: SIX_STATIONS } },
    {
      title: 'A loud neighbour, 2 kHz off',
      config: {
        study: 'uplink',
        bandwidth: 20,
        snrDb: 30,
        users: [user({ size: 106, mcs: 7 }), user({ size: 106, index: 2, powerDb: 15, offsetHz: 2000 })],
      },
    },
    { title: 'How much further a DRU reaches', config: { study: 'reach', station: 3 } },
    { title: 'Not allowed: 40+40', config: { users: [dru(40, 0, 106, 1), dru(40, 1, 106, 1)] } },
  ],
  firstCurves: [['psdLimitDbmPerMhz', 'users.0.powerDbm']],
  assumptions: [
    ASSUMED.powerGain,
    ASSUMED.papr,
    ASSUMED.partialModes,
    ASSUMED.ofdmaPatterns,
    ...Object.values(TRIGGER),
    ...Object.values(UPLINK),
    RECEIVER.channel,
  ],
  unused,
  follow: (config, key) => (key === 'bandwidth' ? resized(config) : {}),
  partFor: ({ study }) => (study === 'tones' ? study : undefined),
  load: () => import('./run'),
});

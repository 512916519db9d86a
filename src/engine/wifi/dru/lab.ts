import { indices } from '../../core/collections';
import { defineLab } from '../../core/lab';
import { choice, integer, list, real, record, type ConfigOf } from '../../core/param';
import { BANDWIDTHS, channelCount } from '../band';
import { punctured } from '../params';
import { ASSUMED, motion } from '../sources';
import { fitToBand } from './seating';
import type { Dbw } from './tables';

/** Every 26-tone RU of 320 MHz. */
export const MAX_USERS = 144;

const userParams = {
  type: choice({
    label: 'Type',
    help: 'A distributed RU, or a regular one as in 802.11be.',
    source: motion(7),
    options: [
      { value: 'dru', label: 'DRU' },
      { value: 'rru', label: 'RRU' },
    ],
    default: 'dru',
  }),
  dbw: choice({
    label: 'DBW',
    help: 'The distribution bandwidth, over which the tones are spread. A regular RU ignores it.',
    unit: 'MHz',
    source: motion(65),
    options: [20, 40, 60, 80],
    default: 20,
  }),
  block: integer({
    label: 'Block',
    help: 'Counts DBW-wide blocks from the lowest frequency, from 0. For DBW 60 and regular RUs it counts 80 MHz subblocks.',
    source: motion(60),
    min: 0,
    max: 15,
    default: 0,
  }),
  size: choice({
    label: 'Size',
    help: 'Data and pilot tones. 726 is the 484+242-tone MRU, which cannot be distributed.',
    unit: 'tones',
    source: motion(65),
    options: [26, 52, 106, 242, 484, { value: 726, label: '484+242' }, 996],
    default: 52,
  }),
  index: integer({
    label: 'Index',
    help: "The draft's index inside the block, from 1.",
    min: 1,
    max: 37,
    default: 1,
  }),
  streams: integer({
    label: 'Spatial streams',
    help: 'At most two on a DRU, and four on a regular RU.',
    source: motion(38),
    min: 1,
    max: 8,
    default: 1,
  }),
};

export type User = ConfigOf<typeof userParams>;

const dru = (dbw: Dbw, block: number, size: User['size'], index: number): User => ({
  type: 'dru',
  dbw,
  block,
  size,
  index,
  streams: 1,
});
const rru = (block: number, size: User['size'], index: number): User => ({
  ...dru(80, block, size, index),
  type: 'rru',
});
const every = (count: number, user: (index: number) => User) => indices(count).map((i) => user(i + 1));

const params = {
  bandwidth: choice({
    label: 'PPDU bandwidth',
    help: 'Of the trigger-based PPDU.',
    unit: 'MHz',
    source: motion(60),
    options: BANDWIDTHS,
    default: 80,
  }),
  punctured: punctured(motion(4)),
  primary: choice<number | null>({
    label: 'Primary channel',
    help: 'Above 80 MHz, only the subblock that holds it may be split into 20+20+40. If null, it is the lowest channel that is not punctured.',
    source: motion(237),
    options: [{ value: null, label: 'Lowest unpunctured' }, ...indices(16)],
    default: null,
  }),
  users: list({
    label: 'Users',
    help: 'One RU for each station.',
    item: record({ label: 'User', help: 'A station and its RU.', params: userParams }),
    max: MAX_USERS,
    default: [
      dru(80, 0, 242, 1),
      dru(80, 0, 106, 3),
      dru(80, 0, 52, 7),
      dru(80, 0, 52, 8),
      dru(80, 0, 242, 3),
      dru(80, 0, 106, 8),
    ],
  }),
  psdLimitDbmPerMhz: real({
    label: 'PSD limit',
    help: 'The limit on power in any 1 MHz, which is what a DRU works around.',
    unit: 'dBm/MHz',
    source: ASSUMED.powerGain,
    min: -20,
    max: 20,
    default: -1,
  }),
  ppdu: choice({
    label: 'PPDU format',
    help: 'DRUs are for trigger-based uplink PPDUs.',
    source: motion(1),
    options: [
      { value: 'tb', label: 'TB' },
      { value: 'mu', label: 'MU' },
    ],
    default: 'tb',
  }),
  ltf: choice({
    label: 'LTF type',
    help: 'Only the 4x LTF has a value on every tone.',
    source: motion(69),
    options: [1, 2, 4].map((value) => ({ value, label: `${value}x` })),
    default: 4,
  }),
};

export type DruConfig = ConfigOf<typeof params>;

function resized(config: DruConfig): Partial<DruConfig> {
  const channels = channelCount(config.bandwidth);
  const punctured = config.bandwidth < 80 ? [] : config.punctured.filter((channel) => channel < channels);
  const primary = (config.primary ?? channels) < channels ? config.primary : null;
  return { punctured, primary, users: fitToBand({ ...config, punctured, primary }) };
}

export const druLab = defineLab(params, {
  id: 'dru',
  title: 'Distributed-tone RUs',
  shortTitle: 'DRU',
  standard: '802.11bn',
  summary: 'Spread each uplink user over the band, and see the tones, the rules and the power that it gains.',
  sections: [
    { title: 'Band', keys: ['bandwidth', 'punctured', 'primary'] },
    { title: 'Allocation', keys: ['users'] },
    { title: 'Power and format', keys: ['psdLimitDbmPerMhz', 'ppdu', 'ltf'], folded: true },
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
    { title: 'Not allowed: 40+40', config: { users: [dru(40, 0, 106, 1), dru(40, 1, 106, 1)] } },
  ],
  assumptions: [ASSUMED.powerGain, ASSUMED.papr, ASSUMED.partialModes, ASSUMED.ofdmaPatterns],
  unused: ({ bandwidth, primary }) => (bandwidth > 80 || primary !== null ? [] : ['primary']),
  follow: (config, key) => (key === 'bandwidth' ? resized(config) : {}),
  load: () => import('./run'),
});

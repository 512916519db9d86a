import { indices } from '../../../core/collections';
import { choice, integer, list, real, record, seed, type ConfigOf } from '../../../core/param';
import { ASSUMED as RECEIVER } from '../../rx/sources';
import { BANDWIDTHS } from '../../spec/band';
import type { Dbw } from '../../spec/dru/tables';
import { sizeName } from '../../spec/ru';
import { ASSUMED, motion } from '../../spec/sources';
import * as shared from '../params';
import { ASSUMED as UPLINK } from './uplink/sources';

/** Every 26-tone RU of 320 MHz. */
export const MAX_USERS = 144;

export const RU_SIZES_OF_LAB = [26, 52, 106, 242, 484, 726, 996] as const;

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
    options: RU_SIZES_OF_LAB.map((value) => ({ value, label: sizeName(value) })),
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
  mcs: shared.mcs(3),
  coding: shared.coding,
  aid: integer({
    label: 'AID',
    help: 'How the Trigger names the station. At 0 it is the number of the user.',
    min: 0,
    max: 2006,
    default: 0,
  }),
  powerDb: real({
    label: 'Power',
    help: 'At the access point, against that which gives the SNR.',
    unit: 'dB',
    min: -40,
    max: 40,
    default: 0,
  }),
  delayNs: real({
    label: 'Delay',
    help: 'After the time that the PPDU is due. The guard interval is 3,200 ns.',
    unit: 'ns',
    min: -1000,
    max: 5000,
    step: 50,
    default: 0,
  }),
  offsetHz: real({
    label: 'Frequency offset',
    help: "What is left after the station has taken the Trigger's frequency. Tones are 78,125 Hz apart.",
    unit: 'Hz',
    min: -10_000,
    max: 10_000,
    step: 50,
    default: 0,
  }),
};

export type User = ConfigOf<typeof userParams>;

const userRecord = record({ label: 'User', help: 'A station and its RU.', params: userParams });

export const user = (given: Partial<User>): User => ({ ...userRecord.default, ...given });

export const dru = (dbw: Dbw, block: number, size: User['size'], index: number) =>
  user({ dbw, block, size, index });

export const params = {
  study: choice({
    label: 'Study',
    help: 'The tones alone; a Trigger and the uplink that it asks for; or power, range and leakage.',
    options: [
      { value: 'tones', label: 'Tones' },
      { value: 'uplink', label: 'Uplink' },
      { value: 'reach', label: 'Reach' },
    ],
    default: 'tones',
  }),
  bandwidth: choice({
    label: 'PPDU bandwidth',
    help: 'Of the trigger-based PPDU.',
    unit: 'MHz',
    source: motion(60),
    options: BANDWIDTHS,
    default: 80,
  }),
  punctured: shared.punctured(motion(4)),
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
    item: userRecord,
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
  snrDb: real({
    label: 'SNR',
    help: "Of each user's own tones at one antenna, if its power is 0 dB.",
    unit: 'dB',
    min: -10,
    max: 60,
    step: 0.5,
    default: 22,
  }),
  delaySpreadNs: real({
    label: 'Multipath',
    help: 'The RMS delay spread. Each pair of antennas has paths of its own.',
    unit: 'ns',
    source: RECEIVER.channel,
    min: 0,
    max: 400,
    step: 10,
    default: 30,
  }),
  antennas: integer({
    label: 'AP antennas',
    help: 'At least as many as the streams on any RU.',
    min: 1,
    max: 8,
    default: 2,
  }),
  payloadOctets: integer({
    label: 'Payload',
    help: 'Every user gets room for at least this. The slowest sets the length.',
    unit: 'octets',
    min: 1,
    max: 1500,
    default: 100,
  }),
  seed: seed('Picks the payloads, the paths and the noise.'),
  station: integer({
    label: 'Measured user',
    help: 'Whose density and leakage are measured, and whose PPDU is exported, from 1.',
    min: 1,
    max: MAX_USERS,
    default: 1,
  }),
  ...shared.exportParams,
  maxPowerDbm: real({
    label: 'Most power',
    help: "What a station's amplifier can give.",
    unit: 'dBm',
    source: UPLINK.budget,
    min: -10,
    max: 36,
    default: 24,
  }),
  pathLossExponent: real({
    label: 'Path loss exponent',
    help: 'Beyond 5 m. Free space has 2.',
    source: UPLINK.budget,
    min: 2,
    max: 6,
    step: 0.1,
    default: 3.5,
  }),
};

export type DruConfig = ConfigOf<typeof params>;

export const unusedOfUser = ({ study }: DruConfig): (keyof User)[] =>
  ({
    tones: ['mcs', 'coding', 'aid', 'powerDb', 'delayNs', 'offsetHz'] as const,
    reach: ['coding', 'aid', 'powerDb', 'delayNs', 'offsetHz'] as const,
    uplink: [],
  })[study].slice();

/** The keys that have no effect on this config. */
export function unused({ bandwidth, primary, study }: DruConfig): (keyof DruConfig)[] {
  const unless = (isUsed: boolean, ...keys: (keyof DruConfig)[]) => (isUsed ? [] : keys);
  return [
    ...unless(bandwidth > 80 || primary !== null, 'primary'),
    ...unless(study === 'uplink', 'snrDb', 'delaySpreadNs', 'antennas', 'payloadOctets'),
    ...unless(study !== 'tones', 'seed'),
    ...unless(study === 'reach', 'station', 'maxPowerDbm', 'pathLossExponent'),
  ];
}

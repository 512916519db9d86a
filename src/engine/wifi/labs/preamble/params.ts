import { choice, integer, list, record, toggle, type ConfigOf } from '../../../core/param';
import { ASSUMED } from '../../ppdu/sources';
import { hasRus, isCoBf } from '../../ppdu/vector';
import { DBWS, type Dbw } from '../../spec/dru/tables';
import { RU_SIZES, type RuSize } from '../../spec/ru-sizes';
import { BE, BE_BASE, motion } from '../../spec/sources';
import { GI_LTF, giLtfName, LTF_COUNTS } from '../../spec/timing';
import * as shared from '../params';

const userParams = {
  staId: shared.staId,
  size: choice<RuSize | 'all'>({
    label: 'RU size',
    help: '"all" is every channel that is not punctured. Only OFDMA and TB PPDUs have smaller RUs.',
    unit: 'tones',
    options: [{ value: 'all', label: 'The whole band' }, ...RU_SIZES],
    default: 'all',
  }),
  index: integer({
    label: 'RU index',
    help: "The standard's index over the whole PPDU, from 1. Users with the same RU share it by MU-MIMO.",
    min: 1,
    max: 148,
    default: 1,
  }),
  dbw: choice<Dbw | null>({
    label: 'Distributed over',
    help: 'In a UHR TB PPDU, the DBW of a DRU. Its index then counts inside its block.',
    source: motion(65),
    options: [
      { value: null, label: 'A regular RU' },
      ...DBWS.map((value) => ({ value, label: `${value} MHz` })),
    ],
    default: null,
  }),
  block: integer({
    label: 'DRU block',
    help: 'Counts DBW-wide blocks from the lowest frequency, from 0. For DBW 60 it counts 80 MHz subblocks.',
    source: motion(60),
    min: 0,
    max: 15,
    default: 0,
  }),
  mcs: shared.mcs(7),
  streams: integer({
    label: 'Spatial streams',
    help: 'At most four for a user of MU-MIMO.',
    source: motion(191),
    min: 1,
    max: 8,
    default: 1,
  }),
  ueqmPattern: shared.ueqmPattern,
  coding: shared.coding,
  beamformed: toggle(
    {
      label: 'Beamformed',
      help: 'A bit of the User field outside MU-MIMO. It does not change the samples.',
      default: false,
    },
    'no/yes',
  ),
  bss: choice({
    label: 'BSS',
    help: 'In Co-BF, whether the user belongs to the sharing AP or to the shared one.',
    source: motion(214),
    options: [
      { value: 1, label: 'Sharing' },
      { value: 2, label: 'Shared' },
    ],
    default: 1,
  }),
  payloadOctets: integer({
    label: 'Payload',
    help: 'It sets the length of the Data field.',
    unit: 'octets',
    min: 1,
    max: 100_000,
    default: 1500,
  }),
};

const userRecord = record({ label: 'User', help: 'A station, its RU and its rate.', params: userParams });

export type User = ConfigOf<typeof userParams>;

export const user = (given: Partial<User>): User => ({ ...userRecord.default, ...given });

const spatialReuse = (label: string, help: string) =>
  integer({
    label,
    help: `${help} 0 disallows PSR, and 15 also prohibits OBSS PD.`,
    source: BE.at('Table 34-19'),
    min: 0,
    max: 15,
    default: 15,
  });

export const params = {
  phy: choice({
    label: 'PHY',
    help: 'The PHY Version Identifier of U-SIG.',
    source: motion(22),
    options: [
      { value: 'EHT', label: 'EHT, Wi-Fi 7' },
      { value: 'UHR', label: 'UHR, Wi-Fi 8' },
    ],
    default: 'UHR',
  }),
  ppdu: choice({
    label: 'PPDU',
    help: 'SU, MU-MIMO, OFDMA and NDP are all MU PPDUs, told apart by U-SIG.',
    source: motion(175),
    options: [
      { value: 'su', label: 'Single user' },
      { value: 'mu-mimo', label: 'MU-MIMO, non-OFDMA' },
      { value: 'ofdma', label: 'OFDMA' },
      { value: 'tb', label: 'Trigger-based' },
      { value: 'ndp', label: 'Sounding NDP' },
      { value: 'er', label: 'ER preamble' },
    ],
    default: 'su',
  }),
  bandwidth: shared.bandwidth('Of the whole PPDU, with its punctured channels.', 80),
  channelization: choice({
    label: '320 MHz channelization',
    help: 'The two sets of 320 MHz channels overlap by half.',
    source: BE.at('Table 34-18'),
    options: [1, 2],
    default: 1,
  }),
  punctured: shared.punctured(BE.at('Table 34-18')),
  users: list({
    label: 'Users',
    help: 'In MU-MIMO their order is that of the User fields and of the streams.',
    item: userRecord,
    max: 144,
    default: [user({ staId: 291, mcs: 23, streams: 2, coding: '2xldpc', payloadOctets: 3000 })],
  }),
  coordination: choice({
    label: 'Coordination',
    help: 'Two APs send at once, with nulls towards each other (Co-BF) or with a power limit (Co-SR).',
    source: motion(206),
    options: [
      { value: 'none', label: 'None' },
      { value: 'co-bf', label: 'Co-BF' },
      { value: 'co-sr', label: 'Co-SR' },
    ],
    default: 'none',
  }),
  uplink: shared.uplink,
  bssColor: shared.bssColor,
  bssColor2: integer({
    label: 'BSS color 2',
    help: 'That of the shared AP.',
    source: motion(307),
    min: 0,
    max: 63,
    default: 12,
  }),
  txop: shared.txop,
  spatialReuse: spatialReuse('Spatial Reuse', 'In a TB PPDU, for the lower half of the band.'),
  spatialReuse2: spatialReuse('Spatial Reuse 2', 'For the upper half of the band.'),
  sigMcs: choice({
    label: 'SIG MCS',
    help: 'Of EHT-SIG or UHR-SIG: BPSK, QPSK, 16-QAM, or BPSK with DCM.',
    source: BE.at('Table 34-18'),
    options: [0, 1, 3, 15],
    default: 0,
  }),
  extraSigSymbols: integer({
    label: 'Extra SIG symbols',
    help: 'Padding beyond the fewest symbols that hold the fields.',
    source: motion(436),
    min: 0,
    max: 8,
    default: 0,
  }),
  interferenceMitigation: toggle({
    label: 'Interference mitigation',
    help: 'Announces extra pilots in the Data field. They take the place of data tones, in an assumed number.',
    source: motion(177),
    default: false,
  }),
  giLtf: choice({
    label: 'GI and LTF',
    help: 'The code of the GI+LTF Size field.',
    source: BE_BASE.at('EHT-SIG'),
    options: GI_LTF.map((one, value) => ({ value, label: giLtfName(one) })),
    default: 1,
  }),
  ltfSymbols: choice<number | null>({
    label: 'LTF symbols',
    help: 'At least as many as the most streams on any RU. If null, the fewest that do.',
    options: [{ value: null, label: 'Fewest' }, ...LTF_COUNTS],
    default: null,
  }),
  nominalPaddingUs: choice({
    label: 'Nominal packet padding',
    help: 'The time that the slowest receiver asks for. The packet extension is this, less 4 µs for each empty quarter of the last symbol.',
    unit: 'µs',
    source: BE_BASE.at('packet extension'),
    options: [0, 8, 16, 20],
    default: 16,
  }),
  restUs: integer({
    label: 'Time after U-SIG',
    help: 'What L-SIG covers beyond an ER preamble.',
    unit: 'µs',
    source: ASSUMED.erRest,
    min: 4,
    max: 5000,
    step: 4,
    default: 60,
  }),
  band: shared.band,
  chain: integer({
    label: 'Transmit chain',
    help: 'Whose samples are shown, sent and exported. Chain n carries stream n.',
    source: ASSUMED.samples,
    min: 1,
    max: 8,
    default: 1,
  }),
  oversampling: shared.oversampling,
  ...shared.airParams(18),
  ppduNumber: integer({
    label: 'PPDU',
    help: 'Which PPDU of an opened recording is shown, from 1.',
    min: 1,
    max: 1_000_000,
    default: 1,
  }),
};

export type PreambleConfig = ConfigOf<typeof params>;

export function unusedOfUser(config: PreambleConfig, { size, ueqmPattern }: User): (keyof User)[] {
  const isUnused: Partial<Record<keyof User, boolean>> = {
    size: !hasRus(config),
    index: !hasRus(config) || size === 'all',
    bss: !isCoBf(config),
    ueqmPattern:
      ueqmPattern === null && (config.phy === 'EHT' || (config.ppdu !== 'su' && config.ppdu !== 'ofdma')),
    beamformed: ueqmPattern !== null || config.ppdu === 'mu-mimo' || config.ppdu === 'tb',
    ...(config.ppdu === 'ndp' && { staId: true, mcs: true, coding: true, payloadOctets: true }),
  };
  return (Object.keys(isUnused) as (keyof User)[]).filter((key) => isUnused[key]);
}

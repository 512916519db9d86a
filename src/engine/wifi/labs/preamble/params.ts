import { indices } from '../../../core/collections';
import { choice, integer, list, real, text, toggle, type ConfigOf } from '../../../core/param';
import { ASSUMED } from '../../ppdu/sources';
import { NON_HT_RATES } from '../../spec/non-ht';
import { BE, BE_BASE, motion } from '../../spec/sources';
import { GI_LTF, giLtfName, LTF_COUNTS } from '../../spec/timing';
import * as shared from '../params';
import { faultParams } from './fault-params';
import { user, userRecord } from './user-params';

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
      { value: 'elr', label: 'Enhanced long range' },
      { value: 'non-ht', label: 'Non-HT, or its duplicate' },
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
  primary: choice<number | null>({
    label: 'Primary channel',
    help: 'A Trigger counts its 80 MHz subblocks from the one that holds it. If null, it is the lowest channel that is not punctured.',
    source: motion(237),
    options: [{ value: null, label: 'Lowest unpunctured' }, ...indices(16)],
    default: null,
  }),
  withTrigger: toggle(
    {
      label: 'Send the Trigger first',
      help: 'As a non-HT duplicate, SIFS before its answers. Otherwise the receiver is given it, as an AP knows its own.',
      source: motion(186),
      default: false,
    },
    'no/yes',
  ),
  rateMbps: choice({
    label: 'Non-HT rate',
    help: 'Of a non-HT PPDU, or of the Trigger before a TB PPDU.',
    unit: 'Mb/s',
    options: NON_HT_RATES,
    default: 6,
  }),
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
    max: 32,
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
  extensionUs: choice<number | null>({
    label: 'Packet extension',
    help: 'If null, it follows from the nominal padding. An ELR PPDU then has 8 µs.',
    unit: 'µs',
    options: [{ value: null, label: 'As padding asks' }, 0, 4, 8, 12, 16, 20, 24, 28],
    default: null,
  }),
  dataSymbols: integer({
    label: 'Data symbols',
    help: 'A fixed length, as a Trigger gives one. At 0 the longest payload sets it.',
    min: 0,
    max: 512,
    default: 0,
  }),
  paddingFactor: choice({
    label: 'Pre-FEC padding factor',
    help: 'How many quarters of the last of those symbols carry coded bits.',
    options: [1, 2, 3, 4],
    default: 4,
  }),
  ldpcExtra: toggle(
    {
      label: 'LDPC extra segment',
      help: 'Whether that length includes the extra LDPC segment.',
      default: false,
    },
    'no/yes',
  ),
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
    help: 'Whose samples are shown and exported. Chain n carries stream n.',
    source: ASSUMED.samples,
    min: 1,
    max: 8,
    default: 1,
  }),
  station: integer({
    label: 'Sender',
    help: 'One station of a TB PPDU, or one AP of Co-BF or Co-SR, from 1. At 0 all send, and the waveform is their sum.',
    min: 0,
    max: 144,
    default: 0,
  }),
  otherApDb: real({
    label: 'Shared AP',
    help: "In Co-SR, its power at the sharing AP's station, against that AP's own.",
    unit: 'dB',
    min: -60,
    max: 0,
    default: -30,
  }),
  oversampling: shared.oversampling,
  ...faultParams,
  ...shared.airParams(18),
  antennas: integer({
    label: 'Receive antennas',
    help: 'At 0 there is one for one stream, and otherwise two for each, up to eight.',
    min: 0,
    max: 8,
    default: 0,
  }),
  ...shared.exportParams,
  followedUser: integer({
    label: 'Followed user',
    help: 'Whose payload bit is followed to its subcarrier, from 1.',
    min: 1,
    max: 144,
    default: 1,
  }),
  followedBit: integer({
    label: 'Followed bit',
    help: 'Of that PSDU, from 0.',
    min: 0,
    max: 2 ** 27,
    default: 0,
  }),
  trigger: text({
    label: 'Trigger',
    help: 'In hex. A TB PPDU of a recording is read with it, if the recording has no Trigger before it.',
    maxLength: 8000,
    allowed: 'at most 8,000 characters',
    default: '',
  }),
  ppduNumber: integer({
    label: 'PPDU',
    help: 'Which PPDU of an opened recording is shown, from 1.',
    min: 1,
    max: 1_000_000,
    default: 1,
  }),
};

export type PreambleConfig = ConfigOf<typeof params>;

import { choice, integer, list, real, seed, toggle, type ConfigOf } from '../../core/param';
import type { Source } from '../../core/source';
import { ASSUMED } from '../rx/sources';
import { BANDWIDTHS } from '../spec/band';
import { MCS_LIST, mcsName } from '../spec/mcs';
import { BE, motion } from '../spec/sources';
import { BANDS_GHZ } from '../spec/timing';

const U_SIG = BE.at('Table 34-18');

export const bandwidth = (help: string, mhz: (typeof BANDWIDTHS)[number]) =>
  choice({ label: 'Bandwidth', help, unit: 'MHz', source: U_SIG, options: BANDWIDTHS, default: mhz });

export const punctured = (source: Source) =>
  list({
    label: 'Punctured channels',
    help: 'The 20 MHz channels that are left out, counted from 0 at the lowest frequency.',
    source,
    item: integer({ label: 'Channel', help: 'A 20 MHz channel.', min: 0, max: 15, default: 0 }),
    max: 16,
    default: [],
  });

export const band = choice({
  label: 'Band',
  help: 'It sets the carrier, and so what a ppm is in hertz. In 2.4 GHz, 6 µs of silence count towards TXTIME.',
  unit: 'GHz',
  options: BANDS_GHZ,
  default: 6,
});

export const uplink = choice<boolean>({
  label: 'Direction',
  help: 'The UL/DL bit: whether the PPDU goes to an AP.',
  source: U_SIG,
  options: [
    { value: false, label: 'Downlink' },
    { value: true, label: 'Uplink' },
  ],
  default: false,
});

export const bssColor = integer({
  label: 'BSS color',
  help: 'Tells this BSS from its neighbours.',
  source: U_SIG,
  min: 0,
  max: 63,
  default: 37,
});

export const txop = integer({
  label: 'TXOP code',
  help: 'Even codes count 8 µs from 0, odd ones 128 µs from 512. 127 gives no duration.',
  source: U_SIG,
  min: 0,
  max: 127,
  default: 127,
});

export const staId = integer({
  label: 'STA-ID',
  help: 'The station that the data is for or from.',
  min: 0,
  max: 2047,
  default: 1,
});

export const mcs = (index: number) =>
  choice({
    label: 'MCS',
    help: 'With unequal modulation, that of the first stream.',
    source: motion(195),
    options: MCS_LIST.map((mcs) => ({ value: mcs.index, label: `${mcs.index}: ${mcsName(mcs)}` })),
    default: index,
  });

export const ueqmPattern = choice<number | null>({
  label: 'UEQM pattern',
  help: 'Which streams take a lower modulation than the first. Two streams have patterns 0 and 1, three 0 to 2, four 0 to 3.',
  source: motion(169),
  options: [{ value: null, label: 'Equal' }, 0, 1, 2, 3],
  default: null,
});

export const coding = choice({
  label: 'Coding',
  help: '2xLDPC has codewords of 3888 bits.',
  source: motion(174),
  options: [
    { value: 'bcc', label: 'BCC' },
    { value: 'ldpc', label: 'LDPC' },
    { value: '2xldpc', label: '2xLDPC' },
  ],
  default: 'ldpc',
});

export const oversampling = choice({
  label: 'Oversampling',
  help: 'The sample rate over the bandwidth, on the air and in an export.',
  options: [1, 2, 4],
  default: 2,
});

export const airParams = (snrDb: number) => ({
  snrDb: real({
    label: 'SNR',
    help: 'The power of a field without boost, over the noise in the 20 MHz channels that are sent.',
    unit: 'dB',
    min: -12,
    max: 70,
    step: 0.5,
    default: snrDb,
  }),
  delaySpreadNs: real({
    label: 'Multipath',
    help: 'The RMS delay spread. At 0 there is one path. The guard interval of the SIG fields is 800 ns.',
    unit: 'ns',
    source: ASSUMED.channel,
    min: 0,
    max: 800,
    step: 10,
    default: 0,
  }),
  offsetPpm: real({
    label: 'Clock offset',
    help: "Of the transmitter's carrier and sample clock. Two devices within the standard differ by 40 ppm at most.",
    unit: 'ppm',
    source: ASSUMED.channel,
    min: -150,
    max: 150,
    default: 10,
  }),
  seed: seed('Picks the noise, the paths and the time of arrival.'),
});

export type AirConfig = ConfigOf<ReturnType<typeof airParams> & { band: typeof band }>;

/** The config with fixed values for what happens after the transmitter, so that its work is kept while those change. */
export const beforeTheAir = <Config extends AirConfig>(config: Config): Config => ({
  ...config,
  snrDb: 0,
  delaySpreadNs: 0,
  offsetPpm: 0,
});

/** What `ppdu export` and the waveform menu write. */
export const exportParams = {
  allChains: toggle(
    {
      label: 'Export all chains',
      help: 'Every transmit chain, or as received every antenna, as the channels of one file.',
      default: false,
    },
    'no/yes',
  ),
  asReceived: toggle(
    {
      label: 'Export as received',
      help: 'With the channel, the clock offset, the noise, and a few µs of that noise on either side.',
      default: false,
    },
    'no/yes',
  ),
};

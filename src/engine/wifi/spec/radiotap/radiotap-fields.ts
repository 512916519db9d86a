import { flag } from '../../../bits/format';
import { indices } from '../../../core/collections';
import { count } from '../../../core/words';
import { pack } from '../../../files/bytes';
import { frequencyOf6GhzChannel } from '../channel-numbers';
import { describeValue } from '../sig/ru-allocation';
import { BEAMFORMED, CODING, LDPC_2X, mcsField, STA_ID, streamsField } from '../sig/user-field';
import { GI_LTF, giLtfName, LTF_COUNTS } from '../timing';
import { versionIndependent } from '../u-sig/fields';
import { lenient, named, type Entry, type FieldTable } from './field-table';
import { ASSUMED, RADIOTAP } from './sources';

type Sized = Entry[1];

/** The bit of word `data<n>`, which follows the word of flags. */
const data = (n: number, lsb: number) => 32 * (n + 1) + lsb;

// prettier-ignore
export const RU_SIZE_CODES = [
  '26', '52', '106', '242', '484', '996', '2x996', '4x996', '52+26', '106+26', '484+242', '996+484', '996+484+242', '2x996+484', '3x996', '3x996+484',
];

const LTF_SIZE = named('ltfSize', 'LTF Size', 2, 'LTF', ['Unknown', '1x', '2x', '4x']);
const GUARDS = ['0.8 µs', '1.6 µs', '3.2 µs'];
const SPATIAL_REUSE = named('spatialReuse', 'Spatial Reuse', 4, 'SR');
const LTF_SYMBOLS = named(
  'ltfSymbols',
  'Number Of LTF Symbols',
  3,
  'LTFs',
  LTF_COUNTS.map((n) => count(n, 'symbol')),
);
const LDPC_EXTRA = lenient(flag('ldpcExtra', 'LDPC Extra Symbol Segment', 'Extra'));
const PADDING = named(
  'preFecPadding',
  'Pre-FEC Padding Factor',
  2,
  'Pad',
  [4, 1, 2, 3].map((a) => `a = ${a}`),
);
const PE = lenient(flag('peDisambiguity', 'PE Disambiguity', 'PE'));
const CAPTURED = lenient(flag('captured', 'Data Is Of This User', 'Own'));
const USERS: Sized = {
  name: 'nonOfdmaUsers',
  label: 'Number Of Non-OFDMA Users',
  short: 'Users',
  bits: 3,
  meaning: (value) => count(value + 1, 'user'),
};
const crc = (name: string, label: string) => named(name, label, 4, 'CRC');

const ruAllocation = (n: number): Sized => ({
  name: `ruAllocation${n + 1}`,
  label: `RU Allocation ${(n >> 1) + 1} of channel ${(n % 2) + 1}`,
  short: `RU ${(n % 2) + 1}.${(n >> 1) + 1}`,
  bits: 9,
  meaning: describeValue,
});

/** What EHT and UHR share. `known` is the flag of the RU size, which those of the others follow. */
const resourceUnits = (known: number): Entry[] => [
  [
    data(1, 0),
    named(
      'ruSize',
      'RU Size',
      5,
      'Size',
      RU_SIZE_CODES.map((size) => `${size} tones`),
    ),
    known,
  ],
  [data(1, 5), named('ruIndex', 'RU Index', 8), known + 1],
  ...indices(16).map((n): Entry => {
    const lsb = n ? data(2 + Math.floor((n - 1) / 3), 10 * ((n - 1) % 3)) : data(1, 13);
    return [lsb, ruAllocation(n), lsb + 9];
  }),
  [data(1, 30), named('primary80Position', 'Primary 80 MHz Position', 2, 'P80'), known + 3],
  [data(8, 0), named('ps160', 'PS160', 1, 'PS'), known + 2],
  [data(8, 1), named('ruB0', 'RU Allocation B0', 1, 'B0'), known + 2],
  [data(8, 2), named('ruB7B1', 'RU Allocation B7-B1', 7, 'RU'), known + 2],
];

export const EHT_TLV: FieldTable = {
  title: 'EHT TLV',
  source: RADIOTAP.at('EHT'),
  common: {
    bits: data(9, 0),
    entries: [
      [data(0, 3), SPATIAL_REUSE, 1],
      [data(0, 7), named('gi', 'GI', 2, 'GI', GUARDS), 2],
      [data(0, 9), LTF_SIZE],
      [data(0, 11), LTF_SYMBOLS, 4],
      [data(0, 14), LDPC_EXTRA, 5],
      [data(0, 15), PADDING, 6],
      [data(0, 17), PE, 7],
      [data(0, 22), crc('crc1', 'CRC 1'), 13],
      ...resourceUnits(22),
      [data(7, 0), crc('crc2', 'CRC 2'), 15],
      [data(7, 12), { ...lenient(streamsField(4)), name: 'ndpNssMinus1', label: 'Streams Of An NDP' }, 17],
      [data(7, 16), lenient(flag('ndpBeamformed', 'Beamformed NDP', 'BF')), 18],
      [data(7, 17), USERS, 19],
      [data(7, 20), crc('userCrc', 'User Block CRC'), 20],
    ],
  },
  user: {
    bits: 32,
    entries: [
      [7, CAPTURED],
      [8, lenient(STA_ID), 0],
      [19, lenient(CODING), 2],
      [20, lenient(mcsField('EHT')), 1],
      [24, lenient(streamsField(4)), 4],
      [29, lenient(BEAMFORMED), 5],
      [24, named('spatialConfiguration', 'Spatial Configuration', 6, 'Spatial'), 6],
    ],
  },
};

export const UHR_TLV: FieldTable = {
  title: 'UHR TLV',
  source: ASSUMED.uhrTlvs,
  common: {
    bits: data(9, 0),
    entries: [
      [data(0, 0), SPATIAL_REUSE, 0],
      [data(0, 4), named('giLtf', 'GI And LTF Size', 2, 'GI', GI_LTF.map(giLtfName)), 1],
      [data(0, 8), LTF_SYMBOLS, 2],
      [data(0, 11), LDPC_EXTRA, 3],
      [data(0, 12), PADDING, 4],
      [data(0, 14), PE, 5],
      [data(0, 19), crc('crc1', 'CRC 1'), 7],
      ...resourceUnits(16),
      [data(7, 0), crc('crc2', 'CRC 2'), 9],
      [
        data(7, 10),
        named('interferenceMitigationOff', 'Interference Mitigation', 1, 'IM', ['On', 'Off']),
        11,
      ],
      [data(7, 13), USERS, 13],
      [data(7, 16), crc('commonCrc', 'Common Block CRC'), 14],
      [data(8, 9), named('isRegularRu', 'DRU/RRU Indication', 1, 'RRU', ['DRU', 'RRU']), 18],
    ],
  },
  user: {
    bits: 64,
    entries: [
      [16, crc('crc', 'User Block CRC'), 11],
      [31, CAPTURED],
      [data(0, 0), lenient(STA_ID), 0],
      [data(0, 11), lenient(mcsField('UHR')), 1],
      [data(0, 16), lenient(streamsField(3)), 2],
      [data(0, 20), lenient(flag('ueqm', 'UEQM')), 3],
      [data(0, 21), lenient(BEAMFORMED), 4],
      [data(0, 22), named('ueqmPattern', 'UEQM Pattern', 2, 'Pat'), 6],
      [data(0, 24), lenient(CODING), 5],
      [data(0, 25), lenient(LDPC_2X), 7],
      [data(0, 16), named('spatialConfiguration', 'Spatial Configuration', 4, 'Spatial'), 8],
      [data(0, 21), named('bssColorIndication', 'BSS Color Indication', 1, 'BSS'), 10],
    ],
  },
};

/** The `common` word of the U-SIG TLV, which holds B0 to B19 from this bit on. */
export const U_SIG_FIRST_BIT = 12;
export const U_SIG_COMMON: FieldTable['common'] = {
  bits: 32,
  entries: versionIndependent().map((field, n, all): Entry => {
    const before = all.slice(0, n).reduce((bits, one) => bits + Number(one.bits), 0);
    return [U_SIG_FIRST_BIT + before, field as Sized, n];
  }),
};

export const HE_WIDTHS_MHZ = [20, 40, 80, 160];

/** The bit of `data<n>`, which count from 1 and have 16 bits. */
const half = (n: number, lsb: number) => 16 * (n - 1) + lsb;

const [HE_MU, HE_TB] = [2, 3];
const inFormats =
  (...formats: number[]): Entry[3] =>
  (read) =>
    formats.includes(read(0, 2));

export const HE_FIELD: FieldTable = {
  title: 'HE field',
  source: RADIOTAP.at('HE'),
  common: {
    bits: half(7, 0),
    entries: [
      [half(1, 0), named('ppduFormat', 'PPDU Format', 2, 'PPDU', ['SU', 'ER SU', 'MU', 'TB'])],
      [half(2, 8), named('ruOffset', 'RU Allocation Offset', 6, 'RU offset'), half(2, 14)],
      [half(2, 15), named('secondary80', 'RU In The Secondary 80 MHz', 1, 'S80', ['No', 'Yes']), half(2, 0)],
      [half(3, 0), named('bssColor', 'BSS Color', 6), 2],
      [half(3, 6), lenient(flag('beamChange', 'Beam Change', 'Beam')), 3],
      [half(3, 7), named('ulDl', 'UL/DL', 1, 'UL', ['Downlink', 'Uplink']), 4],
      [half(3, 8), lenient(mcsField('EHT')), 5],
      [half(3, 12), lenient(flag('dcm', 'DCM')), 6],
      [half(3, 13), lenient(CODING), 7],
      [half(3, 14), LDPC_EXTRA, 8],
      [half(3, 15), lenient(flag('stbc', 'STBC')), 9],
      [half(4, 0), SPATIAL_REUSE, 10],
      [half(4, 4), lenient(STA_ID), 11, inFormats(HE_MU)],
      ...[2, 3, 4].map((n): Entry => [
        half(4, 4 * (n - 1)),
        named(`spatialReuse${n}`, `Spatial Reuse ${n}`, 4, `SR ${n}`),
        9 + n,
        inFormats(HE_TB),
      ]),
      [
        half(5, 0),
        named('bandwidthOrRu', 'Bandwidth Or RU Size', 4, 'BW/RU', [
          ...HE_WIDTHS_MHZ.map((mhz) => `${mhz} MHz`),
          ...RU_SIZE_CODES.slice(0, 7).map((size) => `${size} tones`),
        ]),
        14,
      ],
      [half(5, 4), named('gi', 'GI', 2, 'GI', GUARDS), half(2, 1)],
      [half(5, 6), LTF_SIZE],
      [half(5, 8), LTF_SYMBOLS, half(2, 2)],
      [half(5, 12), PADDING, half(2, 3)],
      [half(5, 14), lenient(BEAMFORMED), half(2, 4)],
      [half(5, 15), PE, half(2, 5)],
      [
        half(6, 0),
        {
          name: 'nsts',
          label: 'Space-Time Streams',
          short: 'NSTS',
          bits: 4,
          meaning: (n) => (n ? count(n, 'stream') : 'Unknown'),
        },
      ],
      [half(6, 4), lenient(flag('doppler', 'Doppler')), 15],
      [half(6, 8), named('txop', 'TXOP', 7), half(2, 6)],
      [
        half(6, 15),
        named('midamble', 'Midamble Periodicity', 1, 'Mid', ['10 symbols', '20 symbols']),
        half(2, 7),
      ],
    ],
  },
};

/** The RU Allocation fields of a content channel. Their one flag covers only those that the bandwidth has. */
const heAllocations = (channel: number) =>
  indices(4).map((n): Entry => [
    32 * channel + 8 * n,
    named(
      `ruAllocation${2 * n + channel}`,
      `RU Allocation ${n + 1} of channel ${channel}`,
      8,
      `RU ${channel}.${n + 1}`,
    ),
    7 + channel,
    (read) => !read(half(2, 2), 1) || 2 * n + channel <= 2 ** read(half(2, 0), 2),
  ]);

export const HE_MU_FIELD: FieldTable = {
  title: 'HE-MU field',
  source: RADIOTAP.at('HE-MU'),
  common: {
    bits: 96,
    entries: [
      [0, named('sigBMcs', 'HE-SIG-B MCS', 4, 'MCS'), 4],
      [5, lenient(flag('sigBDcm', 'HE-SIG-B DCM', 'DCM')), 6],
      [13, lenient(flag('centre26Channel1', 'Center 26-Tone RU of channel 1', 'C 1')), 12],
      [
        half(2, 0),
        named(
          'bandwidth',
          'Bandwidth',
          2,
          'BW',
          HE_WIDTHS_MHZ.map((mhz) => `${mhz} MHz`),
        ),
        half(2, 2),
      ],
      [half(2, 3), lenient(flag('sigBCompression', 'HE-SIG-B Compression', 'Comp')), 14],
      [
        half(2, 4),
        {
          name: 'sigBSymbolsOrUsersMinus1',
          label: 'HE-SIG-B Symbols Or MU-MIMO Users',
          short: 'Symbols',
          bits: 4,
          meaning: (value) => String(value + 1),
        },
        15,
      ],
      [
        half(2, 8),
        named('puncturing', 'Preamble Puncturing', 2, 'Punct', [
          'None',
          'The secondary 20 MHz',
          'In the secondary 40 MHz, or outside the primary 40 MHz',
        ]),
        half(2, 10),
      ],
      [half(2, 11), lenient(flag('centre26Channel2', 'Center 26-Tone RU of channel 2', 'C 2')), 7],
      ...[1, 2].flatMap(heAllocations),
    ],
  },
  derive: ({ bandwidth }) => ({ bandwidthMhz: bandwidth === null ? null : HE_WIDTHS_MHZ[Number(bandwidth)] }),
};

/** The field is repeated for each user, and here the repeats are joined. */
export const HE_MU_USERS: FieldTable = {
  title: 'HE-MU-other-user fields',
  source: RADIOTAP.at('HE-MU-other-user'),
  common: { bits: 0, entries: [] },
  user: {
    bits: 48,
    entries: [
      [0, lenient(STA_ID), 41],
      [11, { ...lenient(streamsField(3)), name: 'nstsMinus1' }, 42],
      [14, lenient(BEAMFORMED), 43],
      [11, named('spatialConfiguration', 'Spatial Configuration', 4, 'Spatial'), 44],
      [16, lenient(mcsField('EHT')), 45],
      [20, lenient(flag('dcm', 'DCM')), 46],
      [21, lenient(CODING), 47],
      [32, named('userPosition', 'Position Of The User Field', 8, 'Position'), 40],
    ],
  },
};

/** The Channel field for a channel of the 6 GHz band. Its flags say OFDM, and 5 GHz for want of a later one. */
export const channelField = (channel: number) => pack([2, frequencyOf6GhzChannel(channel)], [2, 0x0140]);

// The radiotap fields of the PHYs before HE.
import { flag, type Value, type Values } from '../../../bits/format';
import { indices } from '../../../core/collections';
import { count } from '../../../core/words';
import { BEAMFORMED, CODING } from '../sig/user-field';
import { rateOfCode } from '../non-ht';
import { lenient, named, type Entry, type FieldTable } from './field-table';
import { RADIOTAP } from './sources';

const SHORT_GI = named('shortGi', 'Guard Interval', 1, 'GI', ['0.8 µs', '0.4 µs']);

const widthIn = (widths: number[], code: Value) => (code === null ? null : (widths[Number(code)] ?? null));

/** Of the PPDU, which may fill only a part of the channel. */
export const HT_WIDTHS_MHZ = [20, 40, 20, 20];

export const HT_FIELD: FieldTable = {
  title: 'MCS field',
  source: RADIOTAP.at('MCS'),
  common: {
    bits: 24,
    entries: [
      [7, named('nessHigh', 'Extension Streams, High Bit', 1, 'Ness 1'), 6],
      [8, named('bandwidth', 'Bandwidth', 2, 'BW', ['20 MHz', '40 MHz', 'Lower 20 MHz', 'Upper 20 MHz']), 0],
      [10, SHORT_GI, 2],
      [11, named('greenfield', 'HT Format', 1, 'Format', ['Mixed', 'Greenfield']), 3],
      [12, lenient(CODING), 4],
      [13, named('stbc', 'STBC Streams', 2, 'STBC'), 5],
      [15, named('nessLow', 'Extension Streams, Low Bit', 1, 'Ness 0'), 6],
      [16, named('mcs', 'MCS', 8), 1],
    ],
  },
  derive: ({ bandwidth, nessHigh, nessLow }) => ({
    bandwidthMhz: widthIn(HT_WIDTHS_MHZ, bandwidth),
    ness: nessLow === null ? null : 2 * Number(nessHigh) + Number(nessLow),
  }),
};

/** Each width of a channel has a code for the whole, and then one for each half, quarter and eighth, down to 20 MHz. */
const VHT_WIDTHS = [20, 40, 80, 160].flatMap((whole) =>
  [1, 2, 4, 8]
    .filter((parts) => whole >= 20 * parts)
    .flatMap((parts) =>
      indices(parts).map((n) => ({
        mhz: whole / parts,
        name: `${whole / parts} MHz${parts > 1 ? `, part ${n + 1} of ${whole} MHz` : ''}`,
      })),
    ),
);
export const VHT_WIDTHS_MHZ = VHT_WIDTHS.map(({ mhz }) => mhz);
export const VHT_USERS = [1, 2, 3, 4];
export const VHT_UNKNOWN_MCS = 15;

/** A user without streams is not there. */
function vhtUser(n: number): Entry[] {
  const lsb = 24 + 8 * n;
  const isThere: Entry[3] = (read) => read(lsb, 4) > 0;
  const of = (name: string, label: string, short: string, bits: number) =>
    named(name + n, `${label} Of User ${n}`, bits, `${short} ${n}`);
  const mcsName = (mcs: number) => (mcs === VHT_UNKNOWN_MCS ? 'Unknown' : `MCS ${mcs}`);
  return [
    [lsb, { ...of('nss', 'Streams', 'NSS', 4), meaning: (nss) => count(nss, 'stream') }, undefined, isThere],
    [lsb + 4, { ...of('mcs', 'MCS', 'MCS', 4), meaning: mcsName }, undefined, isThere],
    [63 + n, { ...lenient(CODING), ...of('ldpc', 'Coding', 'Code', 1) }, undefined, isThere],
  ];
}

const vhtUsers = (values: Values) =>
  VHT_USERS.filter((n) => values[`nss${n}`]).map((n) => ({
    userPosition: n - 1,
    nss: values[`nss${n}`],
    mcs: values[`mcs${n}`] === VHT_UNKNOWN_MCS ? null : values[`mcs${n}`],
    ldpc: values[`ldpc${n}`],
  }));

export const VHT_FIELD: FieldTable = {
  title: 'VHT field',
  source: RADIOTAP.at('VHT'),
  common: {
    bits: 96,
    entries: [
      [16, lenient(flag('stbc', 'STBC')), 0],
      [17, lenient(flag('txopPsNotAllowed', 'TXOP_PS_NOT_ALLOWED', 'No PS')), 1],
      [18, SHORT_GI, 2],
      [19, lenient(flag('shortGiDisambiguation', 'Short GI NSYM Disambiguation', 'NSYM')), 3],
      [20, lenient(flag('ldpcExtra', 'LDPC Extra OFDM Symbol', 'Extra')), 4],
      [21, lenient(BEAMFORMED), 5],
      [
        24,
        named(
          'bandwidth',
          'Bandwidth',
          5,
          'BW',
          VHT_WIDTHS.map(({ name }) => name),
        ),
        6,
      ],
      ...VHT_USERS.flatMap(vhtUser),
      [72, { ...named('groupId', 'Group ID', 8), meaning: (id) => (id % 63 ? 'MU' : 'SU') }, 7],
      [80, named('partialAid', 'Partial AID', 16), 8],
    ],
  },
  derive: (values) => ({ bandwidthMhz: widthIn(VHT_WIDTHS_MHZ, values.bandwidth), users: vhtUsers(values) }),
};

export const L_SIG_FIELD: FieldTable = {
  title: 'L-SIG field',
  source: RADIOTAP.at('L-SIG'),
  common: {
    bits: 32,
    entries: [
      [
        16,
        {
          ...named('rate', 'RATE', 4),
          meaning: (code) => (rateOfCode(code) ? `${rateOfCode(code)} Mb/s` : 'Reserved'),
        },
        0,
      ],
      [20, named('length', 'LENGTH', 12), 1],
    ],
  },
};

export const S1G_WIDTHS_MHZ = [1, 2, 4, 8, 16];

export const S1G_TLV: FieldTable = {
  title: 'S1G TLV',
  source: RADIOTAP.at('S1G'),
  common: {
    bits: 48,
    entries: [
      [16, named('ppduFormat', 'PPDU Format', 2, 'PPDU', ['1 MHz', 'Short', 'Long']), 0],
      [
        18,
        named('responseIndication', 'Response Indication', 2, 'Resp', ['None', 'NDP', 'Normal', 'Long']),
        1,
      ],
      [21, named('shortGi', 'Guard Interval', 1, 'GI', ['8 µs', '4 µs']), 2],
      [22, { ...named('nssMinus1', 'Streams', 2, 'NSS'), meaning: (n) => count(n + 1, 'stream') }, 3],
      [
        24,
        named(
          'bandwidth',
          'Bandwidth',
          4,
          'BW',
          S1G_WIDTHS_MHZ.map((mhz) => `${mhz} MHz`),
        ),
        4,
      ],
      [28, named('mcs', 'MCS', 4), 5],
      [32, named('color', 'Color', 3), 6],
      [35, lenient(flag('uplink', 'Uplink Indication', 'UL')), 7],
    ],
  },
  derive: ({ bandwidth }) => ({ bandwidthMhz: widthIn(S1G_WIDTHS_MHZ, bandwidth) }),
};

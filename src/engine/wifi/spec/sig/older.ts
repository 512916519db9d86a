import { flag, reserved, type Field, type Format, type Layout, type Scope } from '../../../bits/format';
import { invertedCrc } from '../../../coding/crc';
import { indices } from '../../../core/collections';
import { count } from '../../../core/words';
import { MCS, mcsName } from '../mcs';
import { AX, BASE } from '../sources';
import { ALL_GI_LTF, giLtfName } from '../timing';
import { CRC_AND_TAIL, opaque, spatialReuse, txopUs, versionIndependent } from '../u-sig/fields';
import { BEAMFORMED, CODING } from './user-field';

// The signal fields of HT, VHT and HE PPDUs.

const HT = BASE.at('HT-SIG');
const VHT = BASE.at('VHT-SIG-A');
const HE = AX.at('HE-SIG-A');
const WIDTHS_MHZ = [20, 40, 80, 160];

const plain = (name: string, label: string, bits: number, short?: string): Field => ({
  name,
  label,
  bits,
  short,
});
const coded = (
  name: string,
  label: string,
  bits: number,
  short: string,
  codes: (string | null)[],
): Field => ({
  ...plain(name, label, bits, short),
  codes,
});
const one = (name: string, bits = 1): Field => ({ ...reserved(name, bits), fill: 2 ** bits - 1 });
const width = (bits: number) =>
  coded(
    'bandwidth',
    'Bandwidth',
    bits,
    'BW',
    WIDTHS_MHZ.map((mhz) => `${mhz} MHz`),
  );
const mcs = (bits: number): Field => ({ ...plain('mcs', 'MCS', bits), meaning: (index) => `MCS ${index}` });

const STBC = flag('stbc', 'STBC');
const SHORT_GI = flag('shortGi', 'Short GI', 'SGI');
const LDPC_EXTRA = flag('ldpcExtra', 'LDPC Extra Symbol', 'Extra');
const CRC_8_AND_TAIL: Field[] = [
  { name: 'crc', label: 'CRC', bits: 8, role: 'check', compute: (bits) => invertedCrc(bits, 8, 0x07) },
  { name: 'tail', label: 'Tail', bits: 6, role: 'tail' },
];

export const HT_SIG: Format = {
  id: 'ht-sig',
  title: 'HT-SIG',
  length: 48,
  rows: { bits: 24, names: ['HT-SIG1', 'HT-SIG2'] },
  example: { mcs: 7, length: 1500 },
  variants: [
    {
      title: 'HT-SIG',
      source: HT,
      layout: [
        mcs(7),
        width(1),
        { ...plain('length', 'HT Length', 16), meaning: (length) => count(length, 'octet') },
        flag('smoothing', 'Smoothing'),
        { ...flag('notSounding', 'Not Sounding', 'NS'), fill: 1 },
        one('reserved'),
        flag('aggregation', 'Aggregation', 'Agg'),
        plain('stbc', 'STBC', 2),
        CODING,
        SHORT_GI,
        plain('extensionStreams', 'Number Of Extension Spatial Streams', 2, 'Ness'),
        ...CRC_8_AND_TAIL,
      ],
      derive: (s) => ({ bandwidthMhz: WIDTHS_MHZ[s.bandwidth] }),
    },
  ],
};

const isVhtSu = (s: Scope) => s.groupId === 0 || s.groupId === 63;
const NSTS: Field = {
  ...plain('nstsMinus1', 'Space-Time Streams', 3, 'NSTS'),
  meaning: (value) => count(value + 1, 'stream'),
};
const forVht = (su: Field[], mu: Field[]): Layout => [
  { when: isVhtSu, then: su },
  { when: (s) => !isVhtSu(s), then: mu },
];

export const VHT_SIG_A: Format = {
  id: 'vht-sig-a',
  title: 'VHT-SIG-A',
  length: 48,
  rows: { bits: 24, names: ['VHT-SIG-A1', 'VHT-SIG-A2'] },
  example: { bandwidth: 2, groupId: 63, partialAid: 275, mcs: 8 },
  variants: [
    {
      title: 'VHT-SIG-A',
      source: VHT,
      layout: [
        width(2),
        one('reserved1'),
        STBC,
        { ...plain('groupId', 'Group ID', 6), meaning: (groupId) => (isVhtSu({ groupId }) ? 'SU' : 'MU') },
        ...forVht(
          [NSTS, plain('partialAid', 'Partial AID', 9)],
          indices(4).map((n) => plain(`nsts${n}`, `Space-Time Streams Of User ${n}`, 3, `NSTS ${n}`)),
        ),
        flag('txopPsNotAllowed', 'TXOP Power Save Not Allowed', 'PS'),
        one('reserved2'),
        SHORT_GI,
        flag('shortGiDisambiguation', 'Short GI Disambiguation', 'D'),
        CODING,
        LDPC_EXTRA,
        ...forVht(
          [mcs(4), BEAMFORMED],
          [
            ...[1, 2, 3].map((n) => ({ ...CODING, name: `ldpc${n}`, label: `Coding Of User ${n}` })),
            one('reserved3', 2),
          ],
        ),
        one('reserved4'),
        ...CRC_8_AND_TAIL,
      ],
      derive: (s) => ({ bandwidthMhz: WIDTHS_MHZ[s.bandwidth] }),
    },
  ],
};

/** By the GI+LTF Size of an HE SU PPDU, an index of `ALL_GI_LTF`. */
const HE_GI_LTF = [4, 0, 1, 3];
/** The 4x LTF with a 0.8 µs GI has the last code, with DCM and STBC both set and neither used. */
const FOUR_X_SHORT = 2;

export const heGiLtfFields = (giLtf: number, hasDcm: boolean) =>
  giLtf === FOUR_X_SHORT
    ? { giLtf: 3, dcm: 1, stbc: 1 }
    : { giLtf: HE_GI_LTF.indexOf(giLtf), dcm: Number(hasDcm), stbc: 0 };

export function heGiLtfOf({ giLtf, dcm, stbc }: Scope) {
  const isSpecial = giLtf === 3 && dcm === 1 && stbc === 1;
  return {
    giLtf: isSpecial ? FOUR_X_SHORT : HE_GI_LTF[giLtf],
    hasDcm: dcm === 1 && !isSpecial,
    hasStbc: stbc === 1 && !isSpecial,
  };
}

const [, , UL_DL, BSS_COLOR, TXOP] = versionIndependent().map((field) => ({ ...field, source: HE }));
const SPATIAL_REUSE = { ...spatialReuse(1), name: 'spatialReuse', label: 'Spatial Reuse', short: 'SR' };
const heFormat = (fill: number): Field => ({ ...coded('format', 'Format', 1, 'F', ['TB', 'SU']), fill });
const giLtfSize = (codes: number[]) =>
  coded(
    'giLtf',
    'GI+LTF Size',
    2,
    'GI',
    codes.map((code) => giLtfName(ALL_GI_LTF[code])),
  );
const HE_PADDING = [
  coded(
    'preFecPadding',
    'Pre-FEC Padding Factor',
    2,
    'Pad',
    [4, 1, 2, 3].map((a) => `a = ${a}`),
  ),
  flag('peDisambiguity', 'PE Disambiguity', 'PE'),
];
const DOPPLER = flag('doppler', 'Doppler', 'Dop');
const HE_END = CRC_AND_TAIL.map((field) => ({ ...field, source: HE }));
const HE_SHAPE = { length: 52, wordBits: 26, rows: { bits: 26, names: ['HE-SIG-A1', 'HE-SIG-A2'] } };
const deriveHe = (s: Scope) => ({ bandwidthMhz: WIDTHS_MHZ[s.bandwidth], txopUs: txopUs(s.txop) });

/** In an ER SU PPDU, Bandwidth 0 is the 242-tone RU and 1 the upper 106-tone RU. */
export const HE_SIG_A: Format = {
  id: 'he-sig-a',
  title: 'HE-SIG-A: SU or TB',
  ...HE_SHAPE,
  example: { mcs: 11, bssColor: 37, bandwidth: 2, giLtf: 3, ldpc: 1 },
  variants: [
    {
      title: 'HE TB',
      source: HE,
      layout: [
        heFormat(0),
        BSS_COLOR,
        ...[1, 2, 3, 4].map(spatialReuse),
        one('reserved1'),
        width(2),
        TXOP,
        opaque('fromTrigger', 'Reserved', 9, 'Copied from the Trigger'),
        ...HE_END,
      ],
      when: (s) => s.format === 0,
      select: { format: 0 },
      derive: deriveHe,
    },
    {
      title: 'HE SU',
      source: HE,
      layout: [
        heFormat(1),
        { ...flag('beamChange', 'Beam Change', 'BC'), fill: 1 },
        UL_DL,
        { ...mcs(4), codes: indices(12).map((index) => `MCS ${index}, ${mcsName(MCS[index])}`) },
        flag('dcm', 'DCM'),
        BSS_COLOR,
        one('reserved1'),
        SPATIAL_REUSE,
        width(2),
        giLtfSize(HE_GI_LTF),
        NSTS,
        TXOP,
        CODING,
        LDPC_EXTRA,
        STBC,
        BEAMFORMED,
        ...HE_PADDING,
        one('reserved2'),
        DOPPLER,
        ...HE_END,
      ],
      select: { format: 1 },
      derive: deriveHe,
    },
  ],
};

/** Its bits do not tell it from that of an SU PPDU: L-SIG's length does. */
export const HE_SIG_A_MU: Format = {
  id: 'he-sig-a-mu',
  title: 'HE-SIG-A: MU',
  ...HE_SHAPE,
  example: { sigBMcs: 1, bssColor: 37, bandwidth: 2, sigBSymbols: 3, giLtf: 3 },
  variants: [
    {
      title: 'HE MU',
      source: HE,
      layout: [
        UL_DL,
        coded(
          'sigBMcs',
          'HE-SIG-B MCS',
          3,
          'MCS',
          indices(6).map((index) => `MCS ${index}`),
        ),
        flag('sigBDcm', 'HE-SIG-B DCM', 'DCM'),
        BSS_COLOR,
        SPATIAL_REUSE,
        coded('bandwidth', 'Bandwidth', 3, 'BW', [
          ...WIDTHS_MHZ.map((mhz) => `${mhz} MHz`),
          ...[80, 80, 160, 160].map((mhz) => `${mhz} MHz, punctured`),
        ]),
        plain('sigBSymbols', 'Number Of HE-SIG-B Symbols Or MU-MIMO Users', 4, 'Symbols'),
        flag('sigBCompression', 'HE-SIG-B Compression', 'C'),
        giLtfSize([2, 0, 1, 3]),
        DOPPLER,
        TXOP,
        one('reserved'),
        plain('ltfSymbols', 'Number Of HE-LTF Symbols And Midamble Periodicity', 3, 'LTFs'),
        LDPC_EXTRA,
        STBC,
        ...HE_PADDING,
        ...HE_END,
      ],
      derive: (s) => ({ ...deriveHe(s), bandwidthMhz: [...WIDTHS_MHZ, 80, 80, 160, 160][s.bandwidth] }),
    },
  ],
};

import type { Bits } from '../../../bits/bits';
import type { Field, Scope } from '../../../bits/format';
import { invertedCrc } from '../../../coding/crc';
import { steps } from '../../../core/collections';
import { count } from '../../../core/words';
import { ASSUMED, BE } from '../sources';
import { BANDWIDTHS_MHZ } from './puncturing';

export const PHY_NAMES = ['EHT', 'UHR'];
export const SIG_MCS = [0, 1, 3, 15];

const TXOP_UNSPECIFIED = 127;
const COMMON = BE.at('Table 34-18');

/** The lowest bit picks steps of 8 µs from 0, or of 128 µs from 512. */
export function txopUs(txop: number): number | null {
  if (txop === TXOP_UNSPECIFIED) return null;
  return txop & 1 ? 512 + 128 * (txop >> 1) : 8 * (txop >> 1);
}

/** The top four bits of the CRC with the polynomial x^8 + x^2 + x + 1. */
export const sigCrc = (bits: Bits) => invertedCrc(bits, 8, 0x07).subarray(0, 4);

/** B0 to B19, which every PHY version keeps. */
export const versionIndependent = ({ uplink = 0 } = {}): Field[] =>
  [
    {
      name: 'phyVersion',
      label: 'PHY Version Identifier',
      short: 'Version',
      bits: 3,
      meaning: (value: number) => ['EHT (Wi-Fi 7)', 'UHR (Wi-Fi 8)'][value] ?? 'A later PHY',
    },
    {
      name: 'bandwidth',
      label: 'Bandwidth',
      short: 'BW',
      bits: 3,
      codes: ['20 MHz', '40 MHz', '80 MHz', '160 MHz', '320 MHz-1', '320 MHz-2'],
    },
    { name: 'ulDl', label: 'UL/DL', short: 'UL', bits: 1, fill: uplink, codes: ['Downlink', 'Uplink'] },
    { name: 'bssColor', label: 'BSS Color', bits: 6, meaning: (value: number) => `BSS ${value}` },
    {
      name: 'txop',
      label: 'TXOP',
      bits: 7,
      fill: TXOP_UNSPECIFIED,
      meaning: (value: number) => (value === TXOP_UNSPECIFIED ? 'Unspecified' : `${txopUs(value)} µs`),
    },
  ].map((field) => ({ ...field, source: COMMON }));

export const deriveCommon = (s: Scope) => ({
  phy: PHY_NAMES[s.phyVersion] ?? null,
  bandwidthMhz: BANDWIDTHS_MHZ[s.bandwidth] ?? null,
  txopUs: txopUs(s.txop),
});

export function ppduType(fill: number): Field {
  const codes = (s: Scope) => [
    s.ulDl ? 'Trigger-based' : 'OFDMA',
    'SU or sounding NDP',
    s.ulDl ? null : 'Non-OFDMA MU-MIMO',
    s.phyVersion === 1 ? 'ELR' : null,
  ];
  return { name: 'ppduType', label: 'PPDU Type And Compression Mode', short: 'Type', bits: 2, fill, codes };
}

export const sigFields = (phy: string): Field[] => [
  {
    name: 'sigMcs',
    label: `${phy}-SIG MCS`,
    short: 'MCS',
    bits: 2,
    codes: SIG_MCS.map((mcs) => `MCS ${mcs}`),
  },
  {
    name: 'sigSymbolsMinus1',
    label: `Number Of ${phy}-SIG Symbols`,
    short: 'SIG symbols',
    bits: 5,
    meaning: (value) => count(value + 1, 'symbol'),
  },
];

const PSR_DBM = [...steps(-80, 6, -50), ...steps(-47, 3, -29)];

export const spatialReuse = (half: number): Field => ({
  name: `spatialReuse${half}`,
  label: `Spatial Reuse ${half}`,
  short: `SR ${half}`,
  bits: 4,
  fill: 15,
  codes: [
    'PSR disallowed',
    ...PSR_DBM.map((dbm) => `PSR ${dbm} dBm`),
    'PSR -26 dBm or more',
    'PSR and non-SRG OBSS PD prohibited',
  ],
  source: ASSUMED.spatialReuse,
});

/** Bits that may hold anything. */
export const opaque = (name: string, label: string, bits: number, meaning: string): Field => ({
  name,
  label,
  short: label.split(' ')[0],
  bits,
  role: 'opaque',
  fill: 2 ** bits - 1,
  meaning: () => meaning,
});

export const CRC_AND_TAIL: Field[] = [
  { name: 'crc', label: 'CRC', bits: 4, role: 'check', compute: sigCrc, source: BE.at('34.3.11.7.3') },
  { name: 'tail', label: 'Tail', bits: 6, role: 'tail', source: COMMON },
];

import {
  disregard,
  flag,
  reserved,
  validate,
  type Field,
  type Layout,
  type Scope,
} from '../../../bits/format';
import { indices } from '../../../core/collections';
import { count } from '../../../core/words';
import { LAST_EHT_MCS, MCS, mcsName, patternName, UEQM_PATTERNS } from '../mcs';
import type { Coding } from '../padding';
import { motion } from '../sources';
import { ASSUMED, SPATIAL_CONFIGURATION } from './sources';
import { spatialConfigurations, type Phy } from './spatial';

/** In the User field of an RU that nobody has. */
export const UNUSED_STA_ID = 2046;

export const USER_BITS: Record<Phy, number> = { EHT: 22, UHR: 23 };

export const STA_ID: Field = {
  name: 'staId',
  label: 'STA-ID',
  bits: 11,
  meaning: (id) => (id === UNUSED_STA_ID ? 'Unused RU' : `Station ${id}`),
};

export const CODING: Field = { name: 'ldpc', label: 'Coding', short: 'FEC', bits: 1, codes: ['BCC', 'LDPC'] };

/** From the Coding and 2xLDPC bits. */
export const codingOf = (ldpc: unknown, ldpc2x: unknown): Coding =>
  !ldpc ? 'bcc' : ldpc2x ? '2xldpc' : 'ldpc';

const MCS_CODES = indices(32).map((index) => (index in MCS ? `MCS ${index}, ${mcsName(MCS[index])}` : null));

export const mcsField = (phy: Phy): Field =>
  phy === 'EHT'
    ? { name: 'mcs', label: 'MCS', bits: 4, codes: MCS_CODES.slice(0, LAST_EHT_MCS + 1) }
    : { name: 'mcs', label: 'MCS', bits: 5, codes: MCS_CODES, source: motion(195) };

export const streamsField = (bits: number): Field => ({
  name: 'nssMinus1',
  label: 'Number Of Spatial Streams',
  short: 'NSS',
  bits,
  meaning: (value) => count(value + 1, 'stream'),
});

export const BEAMFORMED = flag('beamformed', 'Beamformed', 'BF');

export const LDPC_2X: Field = { ...flag('ldpc2x', '2xLDPC', '2x'), source: motion(174) };

/** With BCC the bit is a Validate bit. */
const ldpc2x = (isLdpc: (s: Scope) => boolean): Layout => [
  { when: isLdpc, then: [LDPC_2X] },
  { when: (s) => !isLdpc(s), then: [{ ...validate('ldpc2x', 1), source: motion(174) }] },
];

export function singleUserField(phy: Phy): Layout {
  if (phy === 'EHT')
    return [
      STA_ID,
      mcsField(phy),
      { ...reserved('reserved', 1), fill: 1 },
      streamsField(4),
      BEAMFORMED,
      CODING,
    ];
  const pattern: Field = {
    name: 'ueqmPattern',
    label: 'UEQM Pattern',
    short: 'Pattern',
    bits: 2,
    codes: (s) => UEQM_PATTERNS[s.nssMinus1 + 1]?.map(patternName) ?? [],
    source: motion(169),
  };
  const ofUhr = (field: Field) => ({ ...field, source: motion(168) });
  return [
    ofUhr(STA_ID),
    mcsField(phy),
    { ...streamsField(3), source: motion(191) },
    ofUhr({ ...flag('ueqm', 'Unequal Modulation', 'UEQM') }),
    { when: (s) => !s.ueqm, then: [BEAMFORMED, CODING].map(ofUhr) },
    { when: (s) => s.ueqm === 1, then: [pattern] },
    ...ldpc2x((s) => s.ueqm === 1 || s.ldpc === 1),
  ];
}

/** `sharersOf` gives the users of the RU. Without U-SIG, nothing says whether the PPDU is a Co-BF one. */
export function muMimoUserField(phy: Phy, sharersOf: (s: Scope) => number, isCoBf?: boolean): Layout {
  const spatial: Field = {
    name: 'spatialConfig',
    label: 'Spatial Configuration',
    short: 'Streams',
    bits: phy === 'EHT' ? 6 : 4,
    codes: (s) =>
      spatialConfigurations(phy, Math.min(8, sharersOf(s))).map((row) => row && `${row.join('+')} streams`),
    source: phy === 'EHT' ? SPATIAL_CONFIGURATION : ASSUMED.muMimoUser,
  };
  if (phy === 'EHT') return [STA_ID, mcsField(phy), CODING, spatial];
  const colors = ['BSS color 1', 'BSS color 2'];
  const b21: Record<string, Pick<Field, 'label' | 'short' | 'codes'>> = {
    true: { label: 'BSS Color Indication', short: 'BSS', codes: colors },
    false: CODING,
    undefined: {
      label: 'Coding Or BSS Color Indication',
      short: 'FEC',
      codes: [`BCC, or ${colors[0]} in Co-BF`, `LDPC, or ${colors[1]} in Co-BF`],
    },
  };
  const source = ASSUMED.muMimoUser;
  return [
    { ...STA_ID, source: motion(167) },
    mcsField(phy),
    spatial,
    { ...disregard('disregard', 1), short: 'D', source },
    { ...b21[String(isCoBf)], name: 'ldpcOrBssColorIndication', bits: 1, fill: 1, source },
    ...ldpc2x((s) => isCoBf !== false || s.ldpcOrBssColorIndication === 1),
  ];
}

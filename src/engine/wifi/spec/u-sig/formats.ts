import { disregard, validate, type Field, type Format, type Scope, type Variant } from '../../../bits/format';
import { info, warning } from '../../../core/finding';
import type { Source } from '../../../core/source';
import { ASSUMED, BE, motion } from '../sources';
import {
  CRC_AND_TAIL,
  deriveCommon,
  opaque,
  PHY_NAMES,
  ppduType,
  SIG_MCS,
  sigFields,
  spatialReuse,
  versionIndependent,
} from './fields';
import { ofdmaPuncturingRules, PUNCTURING, puncturingPattern } from './puncturing';

const [EHT, UHR] = [0, 1];

const isTriggerBased = (s: Scope) => s.ulDl === 1 && s.ppduType === 0;
const isElr = (s: Scope) => s.phyVersion === UHR && s.ppduType === 3;
const mayCoordinate = (s: Scope) => s.ulDl === 0 && (s.ppduType === 1 || s.ppduType === 2);
const isCoordinated = (s: Scope) => s.phyVersion === UHR && mayCoordinate(s) && s.coBfCoSrOff === 0;

const deriveMu = (s: Scope) => ({
  ...deriveCommon(s),
  puncturingPattern: puncturingPattern(s.puncturedInfo, s) ?? null,
  sigMcsIndex: SIG_MCS[s.sigMcs],
  sigSymbols: s.sigSymbolsMinus1 + 1,
});

const coordination = (fill: number): Field => ({
  name: 'coBfCoSrOff',
  label: 'Co-BF/Co-SR Indication',
  short: 'Co',
  bits: 1,
  fill,
  codes: (s) => ['on', 'off'].map((state) => `${s.ppduType === 2 ? 'Co-BF' : 'Co-SR'} ${state}`),
});

function multiUser(phyVersion: number, source: Source, b2: Variant['layout'], b8: string): Variant {
  const phy = PHY_NAMES[phyVersion];
  return {
    title: `${phy} MU`,
    source,
    layout: [
      ...versionIndependent(),
      disregard('disregard', 5),
      validate('validate1', 1),
      ppduType(0),
      ...b2,
      ...PUNCTURING,
      validate(b8, 1),
      ...sigFields(phy),
      ...CRC_AND_TAIL,
    ],
    when: (s) => s.phyVersion === phyVersion && !isTriggerBased(s) && !isElr(s) && !isCoordinated(s),
    select: { phyVersion, ulDl: 0, ppduType: 1, coBfCoSrOff: 1 },
    derive: deriveMu,
    rules: ofdmaPuncturingRules,
  };
}

function triggerBased(phyVersion: number, source: Source): Variant {
  // Motion #176 leaves open how UHR sets this bit, so a 0 there is only a warning.
  const b2: Field = {
    ...validate('validate', 1),
    role: 'opaque',
    meaning: (value) => (value ? 'Passes' : 'Not set'),
  };
  return {
    title: `${PHY_NAMES[phyVersion]} TB`,
    source,
    layout: [
      ...versionIndependent({ uplink: 1 }),
      disregard('disregard1', 6),
      ppduType(0),
      phyVersion === EHT ? validate('validate', 1) : b2,
      spatialReuse(1),
      spatialReuse(2),
      disregard('disregard2', 5),
      ...CRC_AND_TAIL,
    ],
    when: (s) => s.phyVersion === phyVersion && isTriggerBased(s),
    select: { phyVersion, ulDl: 1, ppduType: 0 },
    derive: deriveCommon,
    rules: (s) =>
      phyVersion === UHR && !s.validate
        ? [warning('validate', 'Validate (B28) is 0. EHT sets it to 1; UHR has not decided.', source)]
        : [],
  };
}

function coordinated(name: string, type: number): Variant {
  const colorOf = (who: string) => ({
    meaning: (value: number) => `BSS ${value}, the ${who} AP`,
    source: motion(307),
  });
  return {
    title: `UHR ${name}`,
    source: motion(206),
    layout: [
      ...versionIndependent().map((field) =>
        field.name === 'bssColor' ? { ...field, ...colorOf('sharing') } : field,
      ),
      { name: 'bssColor2', label: 'BSS Color 2', bits: 6, ...colorOf('shared') },
      ppduType(type),
      coordination(0),
      ...PUNCTURING,
      validate('validate', 1),
      ...sigFields('UHR'),
      ...CRC_AND_TAIL,
    ],
    when: (s) => isCoordinated(s) && s.ppduType === type,
    select: { phyVersion: UHR, ulDl: 0, ppduType: type, coBfCoSrOff: 0, sigMcs: 0 },
    derive: deriveMu,
  };
}

const ELR: Variant = {
  title: 'UHR ELR',
  source: motion(91),
  layout: [
    ...versionIndependent(),
    disregard('disregard', 5),
    validate('validate', 1),
    { ...ppduType(3), source: motion(33) },
    { name: 'staId', label: 'STA-ID', bits: 11, meaning: (id) => `Station ${id}`, source: motion(79) },
    { ...validate('elrValidate', 3), label: 'ELR Validate', short: 'Validate' },
    ...CRC_AND_TAIL,
  ],
  when: isElr,
  select: { phyVersion: UHR, ppduType: 3, bandwidth: 0 },
  derive: deriveCommon,
};

const LATER_VERSION: Variant = {
  title: 'Unknown PHY version',
  source: BE.at('34.3.11.7.2'),
  layout: [
    ...versionIndependent(),
    opaque('versionDependent1', 'Unknown, version dependent', 6, 'Not read'),
    opaque('versionDependent2', 'Unknown, version dependent', 16, 'Not read'),
    ...CRC_AND_TAIL,
  ],
  when: (s) => !(s.phyVersion in PHY_NAMES),
  derive: (s) => ({ ...deriveCommon(s), ppduType: null }),
  rules(s) {
    const message = `PHY version ${s.phyVersion} is neither EHT nor UHR, so only the version-independent fields are read.`;
    return [warning('phyVersion', message, LATER_VERSION.source)];
  },
};

const SHAPE = {
  length: 52,
  wordBits: 26,
  rows: { bits: 26, names: ['U-SIG-1', 'U-SIG-2'] },
  reservedSource: ASSUMED.reservedCodes,
};

export const U_SIG: Format = {
  id: 'u-sig',
  title: 'U-SIG',
  ...SHAPE,
  example: {
    phyVersion: UHR,
    bandwidth: 3,
    bssColor: 37,
    txop: 21,
    ppduType: 2,
    puncturedInfo: 9,
    sigMcs: 1,
    sigSymbolsMinus1: 3,
  },
  variants: [
    multiUser(EHT, BE.at('Table 34-18'), [validate('validate2', 1)], 'validate3'),
    triggerBased(EHT, BE.at('Table 34-19')),
    multiUser(
      UHR,
      motion(206),
      [
        { when: mayCoordinate, then: [coordination(1)] },
        { when: (s) => !mayCoordinate(s), then: [validate('coBfCoSrOff', 1)] },
      ],
      'validate2',
    ),
    triggerBased(UHR, motion(176)),
    ELR,
    coordinated('Co-BF', 2),
    coordinated('Co-SR', 1),
    LATER_VERSION,
  ],
};

const ER_SOURCE = BE.at('U-SIG of an ER preamble');

export const U_SIG_ER: Format = {
  id: 'u-sig-er',
  title: 'U-SIG of an ER preamble',
  ...SHAPE,
  example: { phyVersion: UHR, ulDl: 1, bssColor: 12, txop: 40 },
  variants: [
    {
      title: 'ER preamble',
      source: ER_SOURCE,
      layout: [
        ...versionIndependent(),
        opaque('disregard1', 'Disregard', 6, 'Ignored'),
        opaque('disregard2', 'Disregard', 16, 'Ignored'),
        ...CRC_AND_TAIL,
      ],
      derive: deriveCommon,
      rules: (s) =>
        s.phyVersion === EHT
          ? [info('phyVersion', 'EHT defines the ER preamble, but no PPDU that uses it.', ER_SOURCE)]
          : [],
    },
  ],
};

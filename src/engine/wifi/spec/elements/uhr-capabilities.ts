import { flag, reserved, type Field, type Layout } from '../../../bits/format';
import { inferred } from '../../../bits/inferred';
import { octetsLeft } from '../../../bits/sized';
import { memoize } from '../../../core/collections';
import { warning } from '../../../core/finding';
import { coded, doublings, element, flags, ifSet, mcsMap, number, WIDE_RANGES } from './fields';
import { CODE } from './names';
import { ASSUMED, later, type Draft } from './sources';

const FIXED_OCTETS = 11;

const MAC: Layout = [
  ...flags({ dps: 'DPS', dpsAssisting: 'DPS Assisting', dpsStaticHcm: 'DPS AP Static HCM' }),
  reserved('macReserved', 1),
  ...flags({
    npca: 'NPCA',
    enhancedBsr: 'Enhanced BSR',
    additionalMappedTid: 'Additional Mapped TID',
    eotsp: 'EOTSP',
    dso: 'DSO',
    pEdca: 'P-EDCA',
    dbe: 'DBE',
    ulLli: 'UL LLI',
    p2pLli: 'P2P LLI',
    puo: 'PUO',
    apPuo: 'AP PUO',
    duo: 'DUO',
    ulMuDisableRx: 'OM Control UL MU Disable Rx',
    aom: 'AOM',
    ifcsLocation: 'IFCS Location',
    trs: 'UHR TRS',
    txspg: 'TXSPG',
    txopReturnInTxspg: 'TXOP Return In TXSPG',
  }),
  coded('modeUpdateTimeout', 'Mode Update Timeout', 4, doublings(128, 11)),
];

const restOfMac = (isOld: boolean): Field[] => [
  number('advanceNoticeInterval', 'Parameter Update Advance Notice Interval', isOld ? 3 : 5),
  number('updateInTimInterval', 'Update Indication In TIM Interval', 5),
  ...flags({ boundedEss: 'Bounded ESS', btmAssurance: 'BTM Assurance', coBf: 'Co-BF' }),
  ...(isOld ? [] : flags({ coSr: 'Co-SR', mapcMeasurement: 'MAPC Enhanced Measurement' })),
  reserved('macReserved2', isOld ? 11 : 7),
];

const PHY: Layout = [
  ...[80, 160, 320].flatMap((mhz) => [
    number(`ndpNssLimit${mhz}`, `Rx NSS Limit For NDP, ${mhz} MHz`, 1),
    number(`dlMuNssLimit${mhz}`, `Rx NSS Limit For DL MU, ${mhz} MHz`, 1),
  ]),
  ...flags({
    elrTx: 'ELR Tx',
    elrRx: 'ELR Rx',
    partialBwDlMuMimo: 'Partial Bandwidth DL MU-MIMO',
    partialBwUlMuMimo: 'Partial Bandwidth UL MU-MIMO',
    mcs15: 'MCS 15',
    ldpc2xTx: '2xLDPC Tx',
    ldpc2xRx: '2xLDPC Rx',
  }),
  number('ueqmTxNss', 'UEQM Tx Max NSS', 2),
  number('ueqmRxNss', 'UEQM Rx Max NSS', 2),
  reserved('phyReserved', 1),
  ...flags({
    coBfJointSounding: 'Co-BF Joint Sounding',
    imTx: 'IM Tx',
    imRx: 'IM Rx',
    coSrMode1: 'Co-SR Mode 1',
    coSrMode2: 'Co-SR Mode 2',
  }),
  ...[
    [20, 20],
    [40, 40],
    [80, 80],
    [80, 160],
    [80, 320],
  ].map(([dbw, mhz]) => flag(`dru${dbw}In${mhz}`, `DRU, DBW ${dbw} In ${mhz} MHz`)),
  ...[20, 40, 60].map((dbw) => flag(`dru${dbw}InWide`, `DRU, DBW ${dbw} In 80 MHz Or More`)),
  flag('druWithRru', 'DRU And RRU Together'),
  reserved('phyReserved2', 8),
];

/** Only an AP sends them. */
const DBE: Layout = [
  inferred({
    name: 'hasDbeParameters',
    cases: [false, true],
    read: ({ bitsLeft }) => Number(bitsLeft > 0),
    fill: (given) => Number('dbeMaxBandwidth' in given),
  }),
  ifSet(
    'hasDbeParameters',
    {
      ...coded('dbeMaxBandwidth', 'DBE Maximum Bandwidth', 3, [
        null,
        '40 MHz',
        '80 MHz',
        '160 MHz',
        '320 MHz',
      ]),
      fill: 1,
    },
    ...flags({
      hasDbeMap160: 'EHT-MCS Map For 160 MHz Present',
      hasDbeMap320: 'EHT-MCS Map For 320 MHz Present',
    }),
    reserved('dbeReserved', 3),
    ...[160, 320].map((mhz) => ifSet(`hasDbeMap${mhz}`, ...mcsMap(WIDE_RANGES, `dbe${mhz}`, `${mhz} MHz `))),
  ),
];

/** With `auto`, nothing tells the draft. `mayBeAp` is 0 for the element of a client. */
export const uhrCapabilities = memoize((chosen: Draft | 'auto', mayBeAp: number) => {
  const draft = chosen === 'auto' ? 'D1.5' : chosen;
  const source = later(draft).at('UHR Capabilities element');
  const moved = restOfMac(draft === 'D1.4').map((field) => ({
    ...field,
    source: chosen === 'auto' ? ASSUMED.uhrCapabilities : source,
  }));
  const known = inferred({
    name: 'draft',
    cases: [null, draft],
    read: ({ bitsLeft }) => Number(bitsLeft >= 8 * FIXED_OCTETS),
    fill: () => 1,
  });
  return element(
    CODE.uhrCapabilities,
    {
      dps: 1,
      npca: 1,
      pEdca: 1,
      duo: 1,
      elrTx: 1,
      elrRx: 1,
      ldpc2xTx: 1,
      ldpc2xRx: 1,
      dru20In20: 1,
      dru80In80: 1,
    },
    [
      {
        title: `UHR Capabilities, ${draft}`,
        source,
        layout: [
          known,
          ifSet('draft', ...MAC, ...moved, ...PHY, ...(mayBeAp ? [ifSet('dbe', ...DBE)] : [])),
          { when: (s) => !s.draft, then: [octetsLeft('unread', 'Not read')] },
        ],
        rules: (s) =>
          s.draft
            ? []
            : [
                warning(
                  'length',
                  `D1.4 and D1.5 have ${FIXED_OCTETS} octets of MAC and PHY capabilities. This has fewer, as earlier drafts do, and is not read.`,
                  source,
                ),
              ],
      },
    ],
    draft === 'D1.4' ? draft : undefined,
  );
});

import { onesIn } from '../../../bits/bits';
import { flag, reserved, type Field, type Layout, type Scope, type Values } from '../../../bits/format';
import { inferred, type Trial } from '../../../bits/inferred';
import { indices, memoize } from '../../../core/collections';
import { info, warning, type Finding } from '../../../core/finding';
import { count, listed } from '../../../core/words';
import { coded, element, flags, ifSet, mcsMap, NARROW_RANGES, number, streams, WIDE_RANGES } from './fields';
import { CODE } from './names';
import { ASSUMED, BE_2024 } from './sources';

const SOURCE = BE_2024.at('EHT Capabilities element');
const MAP_WIDTHS_MHZ = [80, 160, 320];

const byWidth = (name: string, label: string, field: (name: string, label: string) => Field) =>
  MAP_WIDTHS_MHZ.map((mhz) => field(`${name}${mhz}`, `${label}, ${mhz} MHz`));

const MAC: Layout = [
  ...flags({
    epcs: 'EPCS Priority Access',
    omControl: 'EHT OM Control',
    txsMode1: 'Triggered TXOP Sharing Mode 1',
    txsMode2: 'Triggered TXOP Sharing Mode 2',
    restrictedTwt: 'Restricted TWT',
    scsTrafficDescription: 'SCS Traffic Description',
  }),
  coded('maxMpduLength', 'Maximum MPDU Length', 2, ['3895', '7991', '11454']),
  ...flags({
    ampduExponentExtension: 'Maximum A-MPDU Length Exponent Extension',
    trs: 'EHT TRS',
    txopReturn: 'TXOP Return In Sharing Mode 2',
    twoBqrs: 'Two BQRs',
  }),
  coded('linkAdaptation', 'EHT Link Adaptation', 2, ['None', null, 'Unsolicited', 'Both']),
  flag('unsolicitedEpcsUpdate', 'Unsolicited EPCS Parameter Update'),
  reserved('macReserved', 1),
];

const PHY: Layout = [
  reserved('phyReserved', 1),
  ...flags({
    has320In6Ghz: '320 MHz In 6 GHz',
    ru242InWiderBw: '242-tone RU In More Than 20 MHz',
    ndp4xLtf: 'NDP With 4x EHT-LTF And 3.2 µs GI',
    partialBwUlMuMimo: 'Partial Bandwidth UL MU-MIMO',
    suBeamformer: 'SU Beamformer',
    suBeamformee: 'SU Beamformee',
  }),
  ...byWidth('beamformeeSs', 'Beamformee SS', (name, label) =>
    number(name, label, 3, (value) => (value < 3 ? '' : streams(value + 1))),
  ),
  ...byWidth('soundingDimensions', 'Sounding Dimensions', (name, label) =>
    number(name, label, 3, (value, s) => (s.suBeamformer ? streams(value + 1) : '')),
  ),
  ...flags({
    ng16SuFeedback: 'Ng = 16 SU Feedback',
    ng16MuFeedback: 'Ng = 16 MU Feedback',
    codebookSuFeedback: 'Codebook {4, 2} SU Feedback',
    codebookMuFeedback: 'Codebook {7, 5} MU Feedback',
    triggeredSuFeedback: 'Triggered SU Beamforming Feedback',
    triggeredMuPartialFeedback: 'Triggered MU Beamforming Partial BW Feedback',
    triggeredCqiFeedback: 'Triggered CQI Feedback',
    partialBwDlMuMimo: 'Partial Bandwidth DL MU-MIMO',
    psrSpatialReuse: 'PSR-Based SR',
    powerBoost: 'Power Boost Factor',
    mu4xLtfShortGi: 'MU PPDU With 4x EHT-LTF And 0.8 µs GI',
  }),
  number('maxNc', 'Max Nc', 4, (value) => count(value + 1, 'column')),
  ...flags({
    nonTriggeredCqiFeedback: 'Non-Triggered CQI Feedback',
    txHighQamInSmallRu: 'Tx 1024-QAM And 4096-QAM Below 242 Tones',
    rxHighQamInSmallRu: 'Rx 1024-QAM And 4096-QAM Below 242 Tones',
    hasPpeThresholds: 'PPE Thresholds Present',
  }),
  coded('nominalPadding', 'Common Nominal Packet Padding', 2, ['0 µs', '8 µs', '16 µs', '16 or 20 µs']),
  flag('extraLtfs', 'Extra EHT-LTFs'),
  coded('maxLtfsSu', 'Most EHT-LTFs, One User', 2, ['4', '8']),
  coded('maxLtfsMu', 'Most EHT-LTFs, Several Users', 2, ['4', '8']),
  ...flags({
    mcs15InSmallMru: 'MCS 15 In 52+26 And 106+26',
    mcs15In80: 'MCS 15 In 484+242',
    mcs15In160: 'MCS 15 In 996+484 And 996+484+242',
    mcs15In320: 'MCS 15 In 3x996',
    dupIn6Ghz: 'EHT DUP (MCS 14) In 6 GHz',
    widerNdpAt20: '20 MHz Station Receives Wider NDP',
  }),
  ...byWidth('ulMuMimo', 'Non-OFDMA UL MU-MIMO', flag),
  ...byWidth('muBeamformer', 'MU Beamformer', flag),
  ...flags({
    soundingRateLimit: 'TB Sounding Feedback Rate Limit',
    rx1024QamInWiderOfdma: 'Rx 1024-QAM In Wider DL OFDMA',
    rx4096QamInWiderOfdma: 'Rx 4096-QAM In Wider DL OFDMA',
    limited20Only: '20 MHz-Only Limited Capabilities',
    muFeedback20Only: '20 MHz-Only Triggered MU Feedback And DL MU-MIMO',
    mru20Only: '20 MHz-Only MRU',
  }),
  reserved('phyReserved2', 3),
];

const PPE_RUS = ['242', '484', '996', '2x996', '4x996'];
const THRESHOLDS = ['BPSK', 'QPSK', '16-QAM', '64-QAM', '256-QAM', '1024-QAM', '4096-QAM', 'None'];
const ppeRus = (mask: number) => PPE_RUS.filter((_, n) => (mask >> n) & 1);

/** For each number of streams, a pair for each RU size of the mask. */
const PPE = ifSet(
  'hasPpeThresholds',
  number('ppeNss', 'PPE NSS', 4, (value) => streams(value + 1)),
  { ...number('ppeRuMask', 'PPE RU Index Bitmask', 5, (mask) => listed(ppeRus(mask), 'and')), fill: 1 },
  {
    repeat: 'ppeThresholds',
    label: 'PPE threshold',
    times: (s) => (s.ppeNss + 1) * onesIn(s.ppeRuMask),
    each: [
      ['max', 'PPETmax'],
      ['ppet8', 'PPET8'],
    ].map(([name, label]) => ({
      source: ASSUMED.ppeOrder,
      ...number(name, label, 3, (value, s) => {
        const rus = ppeRus(s.ppeRuMask);
        return `${THRESHOLDS[value]}, ${Math.floor(s.position / rus.length) + 1} SS in ${rus[s.position % rus.length]} tones`;
      }),
    })),
  },
  { alignTo: 8 },
);

/** 0 stands for the one map, of four octets, of a 20 MHz-only station. */
const mapOctets = (maps: number) => 3 * maps || 4;

/** `widthSet` is the Supported Channel Width Set of the HE Capabilities. */
function expectedMaps(s: Scope, widthSet: number, isAp: boolean): number {
  if (widthSet & 1) return 1;
  return onesIn(widthSet & 6) + s.has320In6Ghz || Number(isAp);
}

function countMaps({ spare }: Trial, s: Scope, expected?: number): number {
  const spareWith = (maps: number) => spare([{ ...number('maps', '', 8), count: mapOctets(maps) }, PPE]);
  const likely = s.has320In6Ghz ? [3, 2, 1, 0] : [2, 1, 0, 3];
  const exact = likely.find((maps) => spareWith(maps) === 0);
  const left = expected === undefined ? -1 : spareWith(expected);
  // With octets left over, thresholds that were read from the wrong place would look as good as any.
  if (expected !== undefined && (left === 0 || (left > 0 && !s.hasPpeThresholds))) return expected;
  return exact ?? expected ?? likely.find((maps) => spareWith(maps) > 0) ?? 1;
}

function derive(s: Scope, values: Values): Values {
  const maps = s.mcsMapCount ? (values.mcsMaps as Scope[]) : [s];
  const most = (...names: string[]) =>
    Math.max(0, ...maps.flatMap((map) => names.map((name) => map[name]).filter((nss) => nss <= 8)));
  return {
    supports320: s.has320In6Ghz === 1,
    maxStreams: most('rxMcs7', 'rxMcs9'),
    maxMcs: [13, 11, 9, 7].find((mcs) => most(`rxMcs${mcs}`)) ?? null,
    streamsAtMcs13: most('rxMcs13'),
  };
}

/** The map for 320 MHz comes and goes with its bit. It starts as a copy of the widest that there is. */
function entailed({ has320In6Ghz }: Values, { mcsMaps = [] }: Values): Values {
  const maps = mcsMaps as Values[];
  if (has320In6Ghz === undefined || !maps.length) return {};
  const kept = has320In6Ghz ? indices(3).map((n) => maps[Math.min(n, maps.length - 1)]) : maps.slice(0, 2);
  return { mcsMaps: kept, mcsMapCount: kept.length };
}

const describeMaps = (maps: number) =>
  maps ? count(maps, 'EHT-MCS map') : 'the map of a 20 MHz-only station';

/** `widthSet` is that of the sender's HE Capabilities, or -1 if it is not known. */
export const ehtCapabilities = memoize((widthSet: number, isAp: number) => {
  const expected = (s: Scope) => (widthSet < 0 ? undefined : expectedMaps(s, widthSet, isAp === 1));
  const source = widthSet < 0 ? ASSUMED.mcsMaps : SOURCE;
  const cited = (fields: Field[]) => fields.map((field) => ({ ...field, source }));
  function* rules(s: Scope): Generator<Finding> {
    const maps = expected(s) ?? s.mcsMapCount;
    if (maps !== s.mcsMapCount)
      yield warning(
        'length',
        `The HE and EHT Capabilities call for ${describeMaps(maps)}, but the length fits ${describeMaps(s.mcsMapCount)}, and it is read so.`,
        ASSUMED.mcsMaps,
      );
    else if (widthSet < 0 && s.has320In6Ghz !== Number(maps === 3))
      yield info(
        'has320In6Ghz',
        `320 MHz is ${s.has320In6Ghz ? 'supported, but there is no' : 'not supported, but there is an'} EHT-MCS map for it.`,
        SOURCE,
      );
  }
  const map = Object.fromEntries(mcsMap(WIDE_RANGES).map(({ name }) => [name, 2]));
  const format = element(
    CODE.ehtCapabilities,
    {
      omControl: 1,
      restrictedTwt: 1,
      has320In6Ghz: 1,
      suBeamformee: 1,
      beamformeeSs80: 3,
      beamformeeSs160: 3,
      beamformeeSs320: 3,
      nominalPadding: 2,
      mcsMaps: indices(3).map(() => map),
    },
    [
      {
        source: SOURCE,
        layout: [
          ...MAC,
          ...PHY,
          inferred({
            name: 'mcsMapCount',
            cases: indices(4),
            read: (trial, s) => countMaps(trial, s, expected(s)),
            fill: ({ mcsMaps, rxMcs7 }, s) =>
              Array.isArray(mcsMaps)
                ? Math.min(3, mcsMaps.length)
                : rxMcs7 === undefined
                  ? 1 + 2 * s.has320In6Ghz
                  : 0,
          }),
          { when: (s) => !s.mcsMapCount, then: cited(mcsMap(NARROW_RANGES)) },
          {
            when: (s) => s.mcsMapCount > 0,
            then: [
              {
                repeat: 'mcsMaps',
                label: 'EHT-MCS map',
                times: (s) => s.mcsMapCount,
                each: cited(mcsMap(WIDE_RANGES)).map((field) => ({
                  ...field,
                  meaning: (value, s) =>
                    `${field.meaning?.(value, s)}, ${s.position ? 'at' : 'up to'} ${MAP_WIDTHS_MHZ[s.position]} MHz`,
                })),
              },
            ],
          },
          PPE,
        ],
        derive,
        rules: (s) => [...rules(s)],
      },
    ],
  );
  return { ...format, entailed };
});

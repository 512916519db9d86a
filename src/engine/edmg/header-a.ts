import { flag, reserved, type Field, type Format, type Scope } from '../bits/format';
import { invertedCrc } from '../coding/crc';
import { error, type Finding } from '../core/finding';
import { count } from '../core/words';
import { blocksFor, EDMG_MCS } from './mcs';
import { ASSUMED, BF, HEADER_FIELDS } from './sources';
import { syncOf } from './sync';
import { BW_FIELD, channelMap, isBondable, soundingOf, trnFields } from './trn-fields';
import { soundingFieldRules } from './trn-rules';

const SENSING = BF.at('Table 28-13');

const stationsOf = (s: Scope) => s.multiStaticNsta || 8;
const counting =
  (noun: string, add = 0) =>
  (value: number) =>
    count(value + add, noun);
const unconfirmed = (field: Field): Field => ({ ...field, source: ASSUMED.headerFlags });

/** A header does not say whether the PPDU has data too, so Sync alone is the least that its PSDU must cover. */
function psduRules(s: Scope): Finding[] {
  const mcs = EDMG_MCS[s.baseMcs];
  if (!mcs) return [error('baseMcs', `MCS ${s.baseMcs} is not a single-carrier MCS.`, BF.at('28.9.4.1'))];
  const sounding = soundingOf(s, stationsOf(s));
  if (!isBondable(s.bw) || !sounding.sequenceLength) return [];
  const blocks = blocksFor(mcs, s.psduLength, sounding.bonding);
  const needed = Math.ceil(syncOf({ ...sounding, layout: 'rev6' }).syncBlocks);
  const message = `The PSDU lasts ${count(blocks, 'SC block')}, but must pass for ${count(sounding.stations, 'Sync subfield')}, which takes ${needed}.`;
  return blocks < needed ? [error('psduLength', message, ASSUMED.psduLength)] : [];
}

function sensingRules(s: Scope): Finding[] {
  if (!s.multiStaticSensing) return [];
  const rules: [isBroken: boolean, field: string, rule: string, clause: string][] = [
    [s.suMuFormat !== 0, 'suMuFormat', 'has one user', 'Table 28-1'],
    [s.streamsMinus1 !== 0, 'streamsMinus1', 'has one stream', '28.9.4.1'],
    [s.beamTrackingRequest !== 0, 'beamTrackingRequest', 'requests no beam tracking', '28.9.4.3'],
    [s.stbc !== 0, 'stbc', 'has one space-time stream, so no STBC', '28.9.4.1'],
    [
      s.channelAggregation !== 0,
      'channelAggregation',
      'takes bonded channels, not aggregated ones',
      '28.9.4.2',
    ],
    [
      !channelMap(s.bw)[s.primaryChannelMinus1],
      'primaryChannelMinus1',
      'includes its primary channel',
      '28.9.4.2',
    ],
  ];
  const broken = rules.flatMap(([isBroken, field, rule, clause]) =>
    isBroken ? error(field, `A multi-static sensing PPDU ${rule}.`, BF.at(clause)) : [],
  );
  return [...broken, ...soundingFieldRules(s, stationsOf(s)), ...psduRules(s)];
}

export const HEADER_A: Format = {
  id: 'edmg-header-a',
  title: 'EDMG-Header-A',
  length: 128,
  example: {
    bw: 2,
    primaryChannelMinus1: 1,
    psduLength: 378,
    baseMcs: 2,
    multiStaticSensing: 1,
    multiStaticNsta: 3,
    trnLength: 2,
    trnUnitP: 1,
    trnUnitM: 15,
  },
  variants: [
    {
      title: 'EDMG-Header-A, SU',
      source: HEADER_FIELDS,
      layout: [
        {
          name: 'suMuFormat',
          label: 'SU/MU Format',
          short: 'MU',
          bits: 1,
          codes: ['SU', 'MU, whose other fields are not laid out here'],
        },
        flag('channelAggregation', 'Channel Aggregation', 'CA'),
        BW_FIELD,
        {
          name: 'primaryChannelMinus1',
          label: 'Primary Channel Number',
          short: 'Primary',
          bits: 3,
          meaning: (value) => `Channel ${value + 1}`,
        },
        flag('beamformed', 'Beamformed', 'BF'),
        {
          name: 'longLdpc',
          label: 'Short/Long LDPC',
          short: 'L',
          bits: 1,
          codes: ['Short codewords', 'Long codewords'],
        },
        flag('stbc', 'STBC Applied', 'ST'),
        {
          name: 'psduLength',
          label: 'PSDU Length',
          bits: 22,
          meaning: counting('octet'),
          source: ASSUMED.psduLength,
        },
        {
          name: 'streamsMinus1',
          label: 'Number of SS',
          short: 'SS',
          bits: 3,
          meaning: counting('stream', 1),
        },
        {
          name: 'baseMcs',
          label: 'Base MCS',
          short: 'MCS',
          bits: 5,
          meaning: (mcs) => `MCS ${mcs}`,
          source: ASSUMED.psduLength,
        },
        unconfirmed({ name: 'unknown1', label: 'Not known', short: '?', bits: 4, role: 'opaque' }),
        { ...flag('multiStaticSensing', 'Multi-Static Sensing', 'MS'), source: SENSING },
        {
          name: 'multiStaticNsta',
          label: 'Multi-Static Sensing NSTA',
          short: 'NSTA',
          bits: 3,
          meaning: (value, s) => (s.multiStaticSensing ? count(value || 8, 'Sync subfield') : 'Not used'),
          source: ASSUMED.stationCount,
        },
        { ...reserved('reserved', 8), source: SENSING },
        unconfirmed(flag('dcmBpsk', 'DCM BPSK Applied', 'D')),
        unconfirmed(flag('nuc', 'NUC Applied', 'N')),
        ...trnFields(2),
        ...[
          flag('trnUnitRxPattern', 'TRN-Unit RX Pattern', 'RX'),
          flag('beamTrackingRequest', 'EDMG Beam Tracking Request', 'BT'),
          flag('beamTrackingRequestType', 'EDMG Beam Tracking Request Type', 'T'),
          flag('phaseHopping', 'Phase Hopping', 'PH'),
          flag('openLoopPrecoding', 'Open Loop Precoding', 'OL'),
          flag('additionalPpdu', 'Additional EDMG PPDU', 'A'),
          flag('superimposedCode', 'Superimposed Code Applied', 'SC'),
          flag('psk8', 'π/2-8-PSK Applied', '8P'),
        ].map(unconfirmed),
        {
          name: 'txChainsMinus1',
          label: 'Number of Transmit Chains',
          short: 'Chains',
          bits: 3,
          meaning: counting('chain', 1),
        },
        unconfirmed(flag('dmgTrn', 'DMG TRN', 'DT')),
        unconfirmed({ name: 'unknown2', label: 'Not known', short: '?', bits: 10, role: 'opaque' }),
        unconfirmed({
          name: 'crc',
          label: 'CRC',
          bits: 16,
          role: 'check',
          msbFirst: true,
          compute: (bits) => invertedCrc(bits, 16, 0x1021),
        }),
      ],
      derive: (s) => ({ stations: s.multiStaticSensing ? stationsOf(s) : null }),
      rules: sensingRules,
    },
  ],
};

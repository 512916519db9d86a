import { steps } from '../../../core/collections';
import { defineLab } from '../../../core/lab';
import { choice, integer, list, real, record, toggle, type ConfigOf } from '../../../core/param';
import { sweepParams } from '../../../core/sweep-params';
import { ASSUMED as DATA } from '../../spec/data/sources';
import { DCM_EVM } from '../../spec/limits';
import { motion } from '../../spec/sources';
import * as shared from '../params';
import { ASSUMED } from './sources';

const curveParams = {
  kind: choice({
    label: 'Sent on',
    help: 'The whole band, a regular RU or a DRU of some size, or an ELR PPDU in 20 MHz.',
    options: [
      { value: 'band', label: 'Band' },
      { value: 'rru', label: 'RRU' },
      { value: 'dru', label: 'DRU' },
      { value: 'elr', label: 'ELR' },
    ],
    default: 'band',
  }),
  size: choice({
    label: 'Size',
    help: 'A DRU is spread over the band, up to 80 MHz.',
    unit: 'tones',
    source: motion(65),
    options: [26, 52, 106, 242, 484],
    default: 52,
  }),
  mcs: shared.mcs(4),
  streams: integer({
    label: 'Spatial streams',
    help: 'At most as many as there are antennas.',
    min: 1,
    max: 4,
    default: 1,
  }),
  ueqmPattern: shared.ueqmPattern,
  coding: shared.coding,
  imPilots: toggle({
    label: 'IM pilots',
    help: 'Extra pilots in every data symbol, on which the receiver measures interference.',
    source: DATA.imPilots,
    default: false,
  }),
};

const curveRecord = record({ label: 'Curve', help: 'One way to send the packet.', params: curveParams });

export type Curve = ConfigOf<typeof curveParams>;

const curve = (given: Partial<Curve>): Curve => ({ ...curveRecord.default, ...given });

export const MAX_PAYLOAD_OCTETS = 20_000;

export const params = {
  curves: list({
    label: 'Curves',
    help: 'They share the channel model and the payload.',
    item: curveRecord,
    max: 8,
    default: [3, 19, 4].map((mcs) => curve({ mcs })),
  }),
  snrDb: list({
    label: 'SNR points',
    help: 'Of one tone of a regular RU at one antenna, with all streams together. Under a limit per MHz, a DRU is received above it by its power gain.',
    unit: 'dB',
    item: real({ label: 'SNR', help: 'One point.', min: -20, max: 60, default: 0 }),
    max: 64,
    default: steps(6.5, 0.5, 11),
  }),
  bandwidth: shared.bandwidth('Of the PPDU.', 20),
  payloadOctets: integer({
    label: 'Payload',
    help: 'Of each packet.',
    unit: 'octets',
    min: 1,
    max: MAX_PAYLOAD_OCTETS,
    default: 500,
  }),
  delaySpreadNs: real({
    label: 'Fading',
    help: 'The RMS delay spread of a Rayleigh channel. At 0 the channel is AWGN.',
    unit: 'ns',
    source: ASSUMED.model,
    min: 0,
    max: 400,
    step: 5,
    default: 0,
  }),
  antennas: choice({
    label: 'Antennas',
    help: 'At each end. With more than one, and fading, the transmitter beamforms.',
    source: ASSUMED.beamforming,
    options: [1, 2, 3, 4],
    default: 1,
  }),
  estimation: choice({
    label: 'Channel estimate',
    help: 'From the noisy LTF, or the true channel, as textbook curves have it.',
    options: [
      { value: 'ltf', label: 'From the LTF' },
      { value: 'ideal', label: 'Ideal' },
    ],
    default: 'ltf',
  }),
  giNs: choice({
    label: 'Guard interval',
    help: 'It sets the rates, and the LTF: 4x with 3,200, and otherwise 2x. ELR always has 1,600, and a DRU 3,200.',
    unit: 'ns',
    options: [800, 1600, 3200],
    default: 800,
  }),
  interferer: toggle({
    label: 'Interferer',
    help: 'A narrowband signal on top of the Data field.',
    source: ASSUMED.interferer,
    default: false,
  }),
  sirDb: real({
    label: 'Signal over interferer',
    help: "The power of the whole band over the interferer's.",
    unit: 'dB',
    min: -20,
    max: 40,
    default: 5,
  }),
  interfererMhz: real({
    label: 'Its width',
    help: 'Bluetooth has 1 or 2 MHz.',
    unit: 'MHz',
    min: 0.2,
    max: 10,
    step: 0.2,
    default: 2,
  }),
  interfererCentreMhz: real({
    label: 'Its centre',
    help: 'From the middle of the band.',
    unit: 'MHz',
    min: -160,
    max: 160,
    default: 4,
  }),
  ...sweepParams('packet', 48),
  maxPackets: integer({
    label: 'Most packets',
    help: 'A point also ends after so many.',
    min: 1,
    max: 1e9,
    default: 160,
  }),
};

export type LinkConfig = ConfigOf<typeof params>;

export const unusedKeys = ({ interferer }: LinkConfig): (keyof LinkConfig)[] =>
  interferer ? [] : ['sirDb', 'interfererMhz', 'interfererCentreMhz'];

export function unusedOfCurve(_: LinkConfig, { kind, streams, ueqmPattern }: Curve): (keyof Curve)[] {
  if (kind === 'elr') return ['size', 'streams', 'ueqmPattern', 'imPilots'];
  return [
    ...(kind === 'band' ? (['size'] as const) : (['imPilots'] as const)),
    ...(streams === 1 && ueqmPattern === null ? (['ueqmPattern'] as const) : []),
  ];
}

export const wifiLinkLab = defineLab(params, {
  id: 'link',
  title: 'Wi-Fi link',
  standard: '802.11bn',
  summary: 'What each feature of the data path buys, in dB, from packets that are coded, sent and decoded.',
  sections: [
    { title: 'Compare', keys: ['curves', 'snrDb'] },
    {
      title: 'Packet and channel',
      keys: ['bandwidth', 'payloadOctets', 'delaySpreadNs', 'antennas', 'estimation', 'giNs'],
    },
    {
      title: 'Interference',
      keys: ['interferer', 'sirDb', 'interfererMhz', 'interfererCentreMhz'],
      folded: true,
    },
    { title: 'Trials', keys: ['maxErrors', 'maxPackets', 'seed'], folded: true },
  ],
  presets: [
    { title: 'MCS 19 between 3 and 4', config: {} },
    {
      title: 'MCS 20 between 4 and 5',
      config: { curves: [4, 20, 5].map((mcs) => curve({ mcs })), snrDb: steps(10, 0.5, 14.5) },
    },
    {
      title: 'MCS 17 between 1 and 2',
      config: { curves: [1, 17, 2].map((mcs) => curve({ mcs })), snrDb: steps(1.5, 0.5, 5) },
    },
    {
      title: 'MCS 23 between 7 and 8',
      config: { curves: [7, 23, 8].map((mcs) => curve({ mcs })), snrDb: steps(16, 0.5, 21.5) },
    },
    {
      title: '1944 against 3888',
      config: {
        curves: [curve({}), curve({ coding: '2xldpc' })],
        payloadOctets: 1450,
        estimation: 'ideal',
        snrDb: steps(10, 0.1, 10.81).map((db) => Number(db.toFixed(1))),
      },
    },
    {
      title: 'Equal against unequal modulation',
      config: {
        curves: [curve({ streams: 2 }), curve({ streams: 2, mcs: 6, ueqmPattern: 1 })],
        antennas: 2,
        delaySpreadNs: 50,
        snrDb: steps(10, 2, 22),
      },
    },
    {
      title: 'DRU against regular RU',
      config: {
        curves: [curve({ kind: 'rru', mcs: 1 }), curve({ kind: 'dru', mcs: 1 })],
        bandwidth: 80,
        payloadOctets: 200,
        delaySpreadNs: 50,
        snrDb: steps(-9, 3, 18),
      },
    },
    {
      title: 'ELR against MCS 0',
      config: {
        curves: [curve({ mcs: 0 }), curve({ kind: 'elr', mcs: 0 })],
        payloadOctets: 200,
        snrDb: [...steps(-8, 0.5, -5.5), ...steps(-2.5, 0.5, 0)],
      },
    },
    {
      title: 'IM pilots against an interferer',
      config: {
        curves: [curve({ mcs: 3 }), curve({ mcs: 3, imPilots: true })],
        interferer: true,
        sirDb: 10,
        snrDb: [6, 7, 8, 9, 10, 12, 14, 17, 20],
      },
    },
  ],
  firstCurves: [['snrDb', 'curves.0.points.0.per']],
  assumptions: [...Object.values(ASSUMED), ...Object.values(DATA), DCM_EVM],
  unused: unusedKeys,
  load: () => import('./run'),
});

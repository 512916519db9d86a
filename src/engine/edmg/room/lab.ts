import { looks, roomParams } from '../../channel/room-params';
import { indices } from '../../core/collections';
import { defineLab } from '../../core/lab';
import { choice, integer, real, seed, type ConfigOf } from '../../core/param';
import { params as ppdu } from '../ppdu/params';
import { ASSUMED as PPDU } from '../sources';
import { ASSUMED } from './sources';

export const LAST_FRAME = 99_999_999;

const device = (x: number, y: number) => ({ x, y, headingDeg: 90 });
const INITIATOR = device(3, 0.3);

const room = roomParams(ASSUMED.room, {
  maxDevices: 9,
  devices: [INITIATOR, device(0.8, 2.3), device(5.3, 2), device(2.2, 4)],
  targets: [{ x: 3.9, y: 3.1, directionDeg: 65 }],
  reflectors: [{ x: 0.9, y: 3.8, rcsDbsm: 3 }],
});

const params = {
  bonding: ppdu.bonding,
  elements: choice({
    label: 'Array elements',
    help: 'More make narrower beams, of which the sweep then needs more.',
    source: ASSUMED.beams,
    options: [4, 8, 16, 32],
    default: 8,
  }),
  snrDb: real({
    label: 'SNR at 1 m',
    help: 'Of one chip, from one element.',
    unit: 'dB',
    source: ASSUMED.room,
    min: -30,
    max: 50,
    default: 20,
  }),
  clockPpm: real({
    label: 'Clock offset',
    help: 'Of carrier and chips alike. The responders are slow and fast in turn.',
    unit: 'ppm',
    min: -40,
    max: 40,
    default: 20,
  }),
  ppdus: choice({
    label: 'PPDUs in a burst',
    help: 'More tell slower movement from what stands still. Breathing takes a burst of 8 s or more.',
    source: ASSUMED.processing,
    options: [16, 32, 64, 256],
    default: 16,
  }),
  intervalMs: real({
    label: 'Interval',
    help: 'From one PPDU to the next. A shorter one tells faster movement.',
    unit: 'ms',
    source: ASSUMED.exchange,
    min: 0.2,
    max: 50,
    step: 0.1,
    default: 1,
  }),
  stepMs: real({
    label: "The file's time step",
    help: "A Q-D file does not give it. NIST's point target example has 3.9 ms.",
    unit: 'ms',
    source: ASSUMED.file,
    min: 0.05,
    max: 100,
    step: 0.05,
    default: 3.9,
  }),
  thresholdDb: real({
    label: 'Threshold',
    help: 'How far over the noise a peak of the range-Doppler map must be.',
    unit: 'dB',
    source: ASSUMED.processing,
    min: 3,
    max: 40,
    step: 0.5,
    default: 8,
  }),
  frame: integer({
    label: 'First PPDU',
    help: 'Of the burst that is shown, counted from 0. In a file, the first step.',
    min: 0,
    max: LAST_FRAME,
    default: 0,
  }),
  seed: seed('Of the noise, and of the delays that the responders do not know.'),
  looks: looks(ASSUMED.tracker),
  ...room,
  trnUnits: integer({ ...ppdu.trnUnits, min: 1, max: 4 }),
  trnP: ppdu.trnP,
  trnM: integer({ ...ppdu.trnM, min: 1, max: 16, default: 12 }),
  trnN: ppdu.trnN,
  sequenceLength: ppdu.sequenceLength,
  unitsPerBeam: integer({ ...ppdu.unitsPerBeam, min: 1, max: 4 }),
  channel: ppdu.channel,
  matrix: ppdu.matrix,
  layout: ppdu.layout,
  nistCompatible: ppdu.nistCompatible,
};

export type RadarConfig = ConfigOf<typeof params>;

const [walker] = room.targets.default;
const ROOM_KEYS = ['targets', 'devices', 'reflectors', 'walls', 'widthM', 'depthM'] as const;

/** On an arc around the initiator. */
const eight = indices(8).map((n) => {
  const angle = ((145 - (110 * n) / 7) * Math.PI) / 180;
  const reach = n % 2 ? 2.2 : 3;
  return device(
    ...([3 + reach * Math.cos(angle), 0.3 + reach * Math.sin(angle)].map((m) => Number(m.toFixed(2))) as [
      number,
      number,
    ]),
  );
});

const PAIR = [
  { ...walker, x: 3.8, y: 3.05 },
  { ...walker, x: 3.815, y: 3.075 },
];

export const radarLab = defineLab(params, {
  id: 'edmg-room',
  title: 'EDMG room',
  standard: '802.11bf',
  summary:
    'One PPDU on many beams. Each responder finds its own Sync subfield, and together they locate what moves.',
  sections: [
    { title: 'Radio', keys: ['bonding', 'elements', 'snrDb', 'clockPpm', 'stepMs'] },
    { title: 'In the room', keys: ['targets', 'devices'] },
    { title: 'Burst', keys: ['ppdus', 'intervalMs', 'thresholdDb', 'looks', 'frame', 'seed'], folded: true },
    {
      title: 'TRN field',
      keys: ['trnUnits', 'trnP', 'trnM', 'trnN', 'sequenceLength', 'unitsPerBeam'],
      folded: true,
    },
    { title: 'Furniture and walls', keys: ['reflectors', 'walls', 'widthM', 'depthM'], folded: true },
    { title: 'Channel and readings', keys: ['channel', 'matrix', 'layout', 'nistCompatible'], folded: true },
  ],
  presets: [
    { title: 'Three responders, one walker', config: {} },
    {
      title: 'Eight responders',
      config: { devices: [INITIATOR, ...eight], trnM: 16, targets: [{ ...walker, y: 3.7 }] },
    },
    { title: 'Two close targets, one channel', config: { targets: PAIR } },
    { title: 'Two close targets, four channels', config: { targets: PAIR, bonding: 4 } },
    { title: 'Narrow beams', config: { elements: 16, trnUnits: 2 } },
    { title: 'Too weak for the headers', config: { snrDb: -6, ppdus: 64, thresholdDb: 6 } },
    {
      title: 'Two breathers, in a burst of 10 s',
      config: {
        ppdus: 256,
        intervalMs: 40,
        devices: room.devices.default.slice(0, 3),
        targets: [
          { ...walker, motion: 'breathing', directionDeg: -100 },
          { ...walker, motion: 'breathing', x: 2.2, y: 3.6, directionDeg: -80, breathsPerMin: 21 },
        ],
      },
    },
  ],
  firstCurves: [['snrDb=-5:20:5', 'rms:truth.0.positionErrorM']],
  assumptions: [
    ...Object.values(ASSUMED),
    PPDU.request,
    PPDU.syncSubfield,
    PPDU.stationGroups,
    PPDU.pad,
    PPDU.trnUnit,
    PPDU.chips,
    PPDU.headerCoding,
  ],
  opens: 'qd-channel',
  unused: (_, hasFile) => (hasFile ? [...ROOM_KEYS, 'intervalMs', 'looks'] : ['stepMs']),
  load: () => import('./run'),
});

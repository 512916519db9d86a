import { looks, roomParams } from '../../channel/room-params';
import { defineLab } from '../../core/lab';
import { choice, seed, integer, real, toggle, withDefault, type ConfigOf } from '../../core/param';
import { ASSUMED as FILES } from '../../files/sources';
import { packetParams } from '../profile/packet';
import {
  autoSubWindow,
  bitmapParams,
  followWindow,
  reportParams,
  unusedOfBitmap,
  windowParams,
} from '../profile/window';
import { ASSUMED as UWB, DRAFT } from '../sources';
import { ASSUMED } from './sources';

export const LAST_FRAME = 99_999_999;

const onOff = (label: string, help: string) =>
  toggle({ label, help, source: ASSUMED.processing, default: true });

const room = roomParams(ASSUMED.room, {
  maxDevices: 5,
  devices: [
    { x: 3, y: 0.4, headingDeg: 90 },
    { x: 0.6, y: 0.4, headingDeg: 50 },
    { x: 5.4, y: 0.4, headingDeg: 125 },
  ],
  targets: [
    { x: 3.6, y: 3, directionDeg: 70 },
    { motion: 'breathing', x: 1.2, y: 1.7, directionDeg: -90, rcsDbsm: -5 },
  ],
  reflectors: [
    { x: 1.4, y: 3.7, rcsDbsm: 3 },
    { x: 5.2, y: 2.4, rcsDbsm: 0 },
  ],
});

const params = {
  mode: choice({
    label: 'Sensing mode',
    help: 'Device 1 transmits. It also receives, or device 2 does, or all the others do.',
    source: DRAFT.at('Table 3'),
    options: [
      { value: 'mono', label: 'Mono' },
      { value: 'bi', label: 'Bi' },
      { value: 'multi', label: 'Multi-static' },
    ],
    default: 'multi',
  }),
  antennas: withDefault(reportParams.antennas, 2),
  snrDb: real({
    label: 'SNR at 1 m',
    help: 'Of one pulse in one sample, over 1 m of free space. Correlation adds 37 dB at an SSR of 64.',
    unit: 'dB',
    source: ASSUMED.room,
    min: -30,
    max: 40,
    default: 16,
  }),
  clocks: choice({
    label: 'Clocks',
    help: 'With free clocks, the reports must be aligned on the direct path before they can be compared.',
    source: ASSUMED.clocks,
    options: [
      { value: 'shared', label: 'Shared' },
      { value: 'free', label: 'Free' },
    ],
    default: 'shared',
  }),
  bitmapLength: withDefault(windowParams.bitmapLength, 32),
  offset: integer({ ...windowParams.offset, min: 0, max: 255 }),
  ...bitmapParams,
  subWindow: autoSubWindow,
  controlFields: reportParams.controlFields,
  looks: looks(ASSUMED.tracker),
  align: onOff('Alignment', "Matches each report's direct path to the newest one's in time, phase and gain."),
  removeClutter: onOff('Clutter removal', 'Subtracts the mean CIR, so that only what moves is left.'),
  thresholdDb: real({
    label: 'Threshold',
    help: 'How far over the noise a peak of the range-Doppler map must be.',
    unit: 'dB',
    source: ASSUMED.processing,
    min: 6,
    max: 40,
    step: 0.5,
    default: 13,
  }),
  frameRateHz: real({
    label: 'Reports a second',
    help: 'It sets the fastest speed that can be told. A log with timestamps has its own.',
    unit: 'Hz',
    min: 4,
    max: 400,
    default: 200,
  }),
  frame: integer({
    label: 'Frame',
    help: 'The newest report. In a log, 0 stands for its last.',
    min: 0,
    max: LAST_FRAME,
    default: 0,
  }),
  ...room,
  ...packetParams,
  seed: seed('Picks the noise.'),
};

export type RoomConfig = ConfigOf<typeof params>;

const [walker, breather] = room.targets.default;
const PACKET_KEYS = Object.keys(packetParams) as (keyof typeof packetParams)[];
const SIMULATION_KEYS = [
  'mode',
  'antennas',
  'snrDb',
  'clocks',
  'looks',
  'seed',
  ...PACKET_KEYS,
  ...(Object.keys(room) as (keyof typeof room)[]),
] as const;

export const roomLab = defineLab(params, {
  id: 'uwb-room',
  title: 'UWB room',
  standard: '802.15.4ab',
  summary: 'Drag a person across a room, and watch the CIR, the report and the detected position follow.',
  opens: 'cir-log',
  sections: [
    { title: 'Sensing', keys: ['mode', 'antennas', 'snrDb', 'clocks'] },
    { title: 'People', keys: ['targets'] },
    { title: 'Report', keys: ['bitmapLength', 'offset', 'gapTaps'] },
    {
      title: 'Bitmap',
      keys: ['bitmapMode', 'subWindow', 'bitmap', 'responderTaps', 'controlFields'],
      folded: true,
    },
    { title: 'Packet', keys: PACKET_KEYS, folded: true },
    {
      title: 'Processing',
      keys: ['align', 'removeClutter', 'thresholdDb', 'frameRateHz', 'looks', 'seed'],
      folded: true,
    },
    {
      title: 'Devices, furniture and walls',
      keys: ['devices', 'reflectors', 'walls', 'widthM', 'depthM'],
      folded: true,
    },
  ],
  presets: [
    { title: 'A walker and a sleeper', config: {} },
    {
      title: 'One radar, four antennas',
      config: { mode: 'mono', antennas: 4, targets: [{ ...walker, y: 3.6, walkM: 1.2 }, breather] },
    },
    { title: 'Free clocks, bi-static', config: { mode: 'bi', clocks: 'free' } },
    { title: 'Ranges alone, from two responders', config: { antennas: 1, targets: [walker] } },
    {
      title: 'Breathing behind a wall',
      config: {
        mode: 'mono',
        snrDb: 30,
        targets: [{ ...breather, x: 3, y: 3 }],
        walls: [...room.walls.default, { ...room.walls.default[0], x1: 1.5, y1: 2, x2: 4.5, y2: 2 }],
      },
    },
    {
      title: 'Out of the window',
      config: { mode: 'mono', targets: [{ ...walker, x: 5.4, y: 4, walkM: 0.8 }] },
    },
    { title: 'With the clutter left in', config: { removeClutter: false } },
  ],
  firstCurves: [['snrDb=-5:25:5', 'rms:truth.0.links.0.error.rangeM']],
  assumptions: [
    ASSUMED.room,
    ASSUMED.clocks,
    ASSUMED.processing,
    ASSUMED.tracker,
    ASSUMED.recordings,
    UWB.predefinedBitmaps,
    UWB.reportFrames,
    UWB.receiver,
    FILES.cirTables,
    FILES.cirDumps,
    FILES.cirSettings,
    FILES.rfSamples,
  ],
  unused: (config, hasFile) => [
    ...unusedOfBitmap(config),
    ...(hasFile ? SIMULATION_KEYS : config.clocks === 'shared' ? (['align'] as const) : []),
  ],
  follow: (config, key) =>
    key === 'gapTaps' && config.gapTaps && config.bitmapLength === 32
      ? { bitmapLength: 64 as const }
      : followWindow(config, key),
  load: () => import('./run'),
});

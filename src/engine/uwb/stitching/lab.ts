import { steps } from '../../core/collections';
import { defineLab } from '../../core/lab';
import { choice, seed, list, real, record, toggle, type ConfigOf } from '../../core/param';
import { snrDb } from '../params';
import { packetParams } from '../profile/packet';
import { slotParams } from '../profile/slots';
import { stitchingParams } from '../profile/stitching';
import {
  autoSubWindow,
  BITMAP_KEYS,
  bitmapParams,
  followWindow,
  reportParams,
  unusedOfBitmap,
  windowParams,
} from '../profile/window';
import { ASSUMED } from '../sources';

const reflector = record({
  label: 'Reflector',
  help: 'A point that echoes.',
  params: {
    rangeM: real({
      label: 'Range',
      help: 'Half of what its path is longer than the direct one.',
      unit: 'm',
      min: 0.2,
      max: 30,
      step: 0.01,
      default: 2,
    }),
    gainDb: real({
      label: 'Gain',
      help: 'Against the direct path.',
      unit: 'dB',
      min: -40,
      max: 0,
      default: -8,
    }),
    speedMps: real({
      label: 'Speed',
      help: 'It moves on between one sub-band and the next.',
      unit: 'm/s',
      min: -5,
      max: 5,
      step: 0.1,
      default: 0,
    }),
  },
});

const pairAt = (rangeM: number, speedMps = 0) =>
  [rangeM, rangeM + 0.2].map((at) => ({ ...reflector.default, rangeM: at, speedMps }));

export const params = {
  ...stitchingParams,
  ...packetParams,
  rateMbps: { ...packetParams.rateMbps, help: 'Of the reports, and of the payload of SENS1 and SENS2.' },
  bitmapLength: {
    ...windowParams.bitmapLength,
    help: 'The window of one sub-band, from the earliest detected tap.',
  },
  ...bitmapParams,
  subWindow: autoSubWindow,
  ...reportParams,
  slotRstu: {
    ...slotParams.slotRstu,
    help: 'The time for one sensing packet. 1200 RSTU are 1 ms.',
    source: ASSUMED.stitchingSlots,
  },
  reportSlots: choice<'auto' | number>({
    label: slotParams.reportSlots.label,
    help: 'Auto gives each report as many as it needs.',
    source: ASSUMED.stitchingSlots,
    options: [{ value: 'auto', label: 'Auto' }, ...steps(1, 1, 32)],
    default: 'auto',
  }),
  correction: toggle({
    label: 'Phase correction',
    help: 'Each sub-band comes with a phase of its own. Without correction they do not add up.',
    source: ASSUMED.stitching,

    default: true,
  }),
  reflectors: list({
    label: 'Reflectors',
    help: 'What the sub-bands are sent at, beside the direct path.',
    item: reflector,
    max: 8,
    default: pairAt(1.5),
  }),
  snrDb: snrDb(10),
  seed: seed("Picks the noise and the sub-bands' phases."),
};

export type StitchingConfig = ConfigOf<typeof params>;

export const unused = (config: StitchingConfig): (keyof StitchingConfig)[] => [
  config.hopping === 'within' ? 'segments' : 'extendedGapSymbols',
  ...(config.feedback === 2 ? BITMAP_KEYS : unusedOfBitmap(config)),
];

export const stitchingLab = defineLab(params, {
  id: 'uwb-stitching',
  title: 'UWB stitching',
  standard: '802.15.4ab',
  summary: 'Several carriers that add up to one wide band, and what that costs in time and feedback.',
  sections: [
    {
      title: 'Carriers',
      keys: ['baseChannel', 'direction', 'grid', 'transmissions', 'hopping', 'extendedGapSymbols'],
    },
    { title: 'Scene', keys: ['correction', 'reflectors', 'snrDb'] },
    { title: 'Report', keys: ['feedback', 'bitmapLength', 'antennas'] },
    {
      title: 'Bitmap',
      keys: ['bitmapMode', 'subWindow', 'gapTaps', 'bitmap', 'responderTaps', 'controlFields'],
      folded: true,
    },
    { title: 'Packet', keys: ['format', 'codeIndex', 'psr', 'sfd', 'ssr', 'segments'], folded: true },
    { title: 'Timing and seed', keys: ['slotRstu', 'reportSlots', 'rateMbps', 'seed'], folded: true },
  ],
  presets: [
    { title: '2 GHz from channel 9', config: {} },
    {
      title: 'The whole high band',
      config: { baseChannel: 5, grid: 0, transmissions: 8, feedback: 2, bitmapLength: 32 },
    },
    {
      title: 'The low band, downwards',
      config: { baseChannel: 3, direction: 'down', transmissions: 5, feedback: 1 },
    },
    {
      title: 'Sixteen fine steps',
      config: { baseChannel: 6, grid: 1, transmissions: 16, bitmapLength: 256, antennas: 4 },
    },
    { title: 'Without correction', config: { correction: false } },
    { title: 'Moving, between packets', config: { grid: 0, transmissions: 4, reflectors: pairAt(1.5, 3) } },
    {
      title: 'Moving, within one packet',
      config: { grid: 0, transmissions: 4, reflectors: pairAt(1.5, 3), hopping: 'within' },
    },
    { title: 'Past the band edge', config: { baseChannel: 12, grid: 3, transmissions: 6 } },
  ],
  unused,
  follow: followWindow,
  firstCurves: [['transmissions=1:9:1', 'rangeResolutionM']],
  assumptions: [
    ASSUMED.stitching,
    ASSUMED.extendedGap,
    ASSUMED.stitchingField,
    ASSUMED.bandEdges,
    ASSUMED.stitchedReports,
    ASSUMED.stitchingSlots,
    ASSUMED.reportFrames,
    ASSUMED.firstPath,
    ASSUMED.predefinedBitmaps,
    ASSUMED.responderBitmap,
    ASSUMED.bareReport,
    ASSUMED.sfdSupport,
  ],
  load: () => import('./run'),
});

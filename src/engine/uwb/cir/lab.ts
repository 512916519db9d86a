import { defineLab } from '../../core/lab';
import { choice, seed, integer, real, text, type ConfigOf } from '../../core/param';
import { MAX_LOG_FRAMES } from '../../files/limits';
import {
  antennas,
  bitmapLength,
  codeIndex,
  GAP_STEP_TAPS,
  kaiserBeta,
  path,
  pathList,
  snrDb,
  segments,
  ssr,
  SUB_WINDOWS,
} from '../params';
import { ASSUMED as FILES } from '../../files/sources';
import { ASSUMED, DRAFT, REPORT, WINDOW } from '../sources';
import { fitBitmap, nearestPredefined, predefinedBitmap } from './bitmap';

/** The last tap of a length-127 symbol. */
export const MAX_EXTERNAL_TAP = 1015;

const params = {
  reference: choice({
    label: 'Reference tap',
    help: 'The window is placed from this tap: the earliest detected one, the strongest, or a time agreed by other means.',
    source: WINDOW,
    options: [
      { value: 'earliest', label: 'Earliest' },
      { value: 'strongest', label: 'Strongest' },
      { value: 'external', label: 'External' },
    ],
    mandatory: ['earliest'],
    default: 'earliest',
  }),
  externalTap: integer({
    label: 'External reference',
    help: 'The tap that external synchronisation names.',
    unit: 'tap',
    source: WINDOW,
    min: 0,
    max: MAX_EXTERNAL_TAP,
    default: 10,
  }),
  offset: integer({
    label: 'Offset',
    help: 'From the reference tap to the first bit of the bitmap. It reaches up to one SENS symbol.',
    unit: 'taps',
    source: REPORT,
    min: 0,
    max: 1023,
    default: 0,
  }),
  bitmapLength,
  bitmapMode: choice({
    label: 'Bitmap mode',
    help: 'Mode 0: the initiator picks a predefined bitmap. Mode 1: it sends its own. Mode 2: the responder chooses.',
    source: DRAFT.at('Table 5'),
    options: [
      { value: 0, label: '0 Preset' },
      { value: 1, label: '1 Painted' },
      { value: 2, label: '2 Responder' },
    ],
    mandatory: [0],
    default: 0,
  }),
  subWindow: choice({
    label: 'Sub-window',
    help: 'The length of each of the two runs of ones.',
    unit: 'taps',
    source: WINDOW,
    options: SUB_WINDOWS,
    default: 16,
  }),
  gapTaps: integer({
    label: 'Gap',
    help: 'The zeros between the two runs of ones.',
    unit: 'taps',
    source: ASSUMED.predefinedBitmaps,
    min: 0,
    max: 248,
    step: GAP_STEP_TAPS,
    default: 0,
  }),
  bitmap: text({
    label: 'Bitmap',
    help: 'For mode 1: one bit a tap, earliest first. If empty, the predefined bitmap stands in.',
    source: REPORT,
    maxLength: 256,
    pattern: /^[01]*$/,
    allowed: 'a string of at most 256 0s and 1s',
    default: '',
  }),
  responderTaps: integer({
    label: 'Most taps to report',
    help: 'The responder reports no more than this many.',
    unit: 'taps',
    source: ASSUMED.responderBitmap,
    min: 1,
    max: 256,
    default: 16,
  }),
  antennas,
  segments,
  snrDb: snrDb(6),
  paths: pathList(32, [
    path(20, -5, 0, 0),
    path(28.5, 0, 110, 25),
    path(43, -9, -60, -40),
    path(61, -14, 30, 10),
    path(74.5, -19, 170, 55),
    path(102, -23, -120, -15),
  ]),
  thresholdDb: real({
    label: 'Detection threshold',
    help: 'How far above the noise a tap must be to count as detected.',
    unit: 'dB',
    source: ASSUMED.firstPath,
    min: 3,
    max: 40,
    step: 0.5,
    default: 15,
  }),
  codeIndex,
  ssr,
  kaiserBeta,
  seed: seed('Picks the noise.'),
  frame: integer({
    label: 'Frame',
    help: 'Which CIR of an opened log is shown, from 0.',
    min: 0,
    max: MAX_LOG_FRAMES - 1,
    default: 0,
  }),
};

export type CirConfig = ConfigOf<typeof params>;
type Key = keyof CirConfig;

const SIMULATION_KEYS: Key[] = [
  'antennas',
  'segments',
  'snrDb',
  'paths',
  'codeIndex',
  'ssr',
  'kaiserBeta',
  'seed',
];
const KEYS_BY_MODE: Key[][] = [['subWindow', 'gapTaps'], ['bitmap'], ['responderTaps']];

export const cirLab = defineLab(params, {
  id: 'uwb-cir',
  title: 'UWB CIR window and report',
  shortTitle: 'CIR',
  standard: '802.15.4ab',
  summary:
    'A CIR estimated from SENS samples or read from a log, its window, and the report that carries it.',
  opens: 'cir-log',
  sections: [
    { title: 'Window', keys: ['reference', 'externalTap', 'offset', 'bitmapLength'] },
    { title: 'Bitmap', keys: ['bitmapMode', 'subWindow', 'gapTaps', 'bitmap', 'responderTaps'] },
    { title: 'Receiver', keys: ['antennas', 'segments', 'snrDb'] },
    { title: 'Channel', keys: ['paths'], folded: true },
    {
      title: 'Signal and detection',
      keys: ['thresholdDb', 'codeIndex', 'ssr', 'kaiserBeta', 'seed'],
      folded: true,
    },
  ],
  presets: [
    { title: 'A room, direct path shadowed', config: {} },
    { title: 'Near and far zones', config: { gapTaps: 24 } },
    { title: 'The responder chooses', config: { bitmapMode: 2, bitmapLength: 128 } },
    { title: 'Strongest tap as reference', config: { reference: 'strongest' } },
    {
      title: 'First path lost in noise',
      config: { snrDb: -12, paths: [path(20, -18, 0, 0), path(34.5, 0, 110, 25), path(49, -6, -60, -40)] },
    },
    {
      title: 'Largest report',
      config: { antennas: 4, segments: 4, bitmapLength: 256, subWindow: 128, ssr: 512 },
    },
  ],
  assumptions: [
    ASSUMED.firstPath,
    ASSUMED.predefinedBitmaps,
    ASSUMED.responderBitmap,
    ASSUMED.reportOrder,
    ASSUMED.rssi,
    ASSUMED.cirParameters,
    ASSUMED.receiver,
    ASSUMED.logLayout,
    FILES.cirTables,
    ASSUMED.timingOffset,
    ASSUMED.kaiserBeta,
  ],
  unused: (config, hasFile) => [
    ...(hasFile ? SIMULATION_KEYS : []),
    ...KEYS_BY_MODE.filter((_, mode) => mode !== config.bitmapMode).flat(),
    ...(config.reference === 'external' ? [] : (['externalTap'] as const)),
  ],
  follow(config, key) {
    if (key === 'bitmapMode') return { bitmap: config.bitmapMode === 1 ? predefinedBitmap(config) : '' };
    if (key === 'subWindow' && 2 * config.subWindow <= config.bitmapLength) return nearestPredefined(config);
    if (key !== 'bitmapLength') return {};
    return {
      ...nearestPredefined(config),
      bitmap: config.bitmap && fitBitmap(config.bitmap, config.bitmapLength),
    };
  },
  load: () => import('./run'),
});

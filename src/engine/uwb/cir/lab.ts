import { defineLab } from '../../core/lab';
import { seed, integer, real, type ConfigOf } from '../../core/param';
import { MAX_LOG_FRAMES } from '../../files/limits';
import { ASSUMED as FILES } from '../../files/sources';
import { kaiserBeta, path, pathList, snrDb } from '../params';
import { packetParams } from '../profile/packet';
import { bitmapParams, followWindow, reportParams, unusedOfWindow, windowParams } from '../profile/window';
import { ASSUMED } from '../sources';

export { MAX_EXTERNAL_TAP } from '../profile/window';

const params = {
  ...windowParams,
  ...bitmapParams,
  antennas: reportParams.antennas,
  controlFields: reportParams.controlFields,
  segments: packetParams.segments,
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
  codeIndex: packetParams.codeIndex,
  ssr: packetParams.ssr,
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

export const cirLab = defineLab(params, {
  id: 'uwb-cir',
  title: 'UWB CIR',
  standard: '802.15.4ab',
  summary:
    'A CIR estimated from SENS samples or read from a log, its window, and the report that carries it.',
  opens: 'cir-log',
  sections: [
    { title: 'Window', keys: ['reference', 'externalTap', 'offset', 'bitmapLength'] },
    { title: 'Bitmap', keys: ['bitmapMode', 'subWindow', 'gapTaps', 'bitmap', 'responderTaps'] },
    { title: 'Receiver', keys: ['antennas', 'segments', 'snrDb', 'controlFields'] },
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
    { title: 'Without control fields', config: { controlFields: false } },
    {
      title: 'Largest report',
      config: { antennas: 4, segments: 4, bitmapLength: 256, subWindow: 128, ssr: 512 },
    },
  ],
  firstCurves: [
    ['snrDb=-15:20:5', 'chains.0.peakSnrDb'],
    ['bitmapLength', 'capturedEnergy'],
  ],
  assumptions: [
    ASSUMED.firstPath,
    ASSUMED.predefinedBitmaps,
    ASSUMED.responderBitmap,
    ASSUMED.reportOrder,
    ASSUMED.bareReport,
    ASSUMED.rssi,
    ASSUMED.cirParameters,
    ASSUMED.receiver,
    ASSUMED.logLayout,
    FILES.cirTables,
    FILES.cirDumps,
    FILES.cirSettings,
    FILES.rfSamples,
    ASSUMED.timingOffset,
    ASSUMED.kaiserBeta,
  ],
  unused: (config, hasFile) => [...(hasFile ? SIMULATION_KEYS : []), ...unusedOfWindow(config)],
  follow: followWindow,
  load: () => import('./run'),
});

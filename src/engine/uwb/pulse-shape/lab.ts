import { defineLab } from '../../core/lab';
import { choice, real, text, type ConfigOf } from '../../core/param';
import { count } from '../../core/words';
import { MAX_SAMPLE_CHARACTERS } from '../../files/limits';
import { kaiserBeta } from '../params';
import { ASSUMED as UWB, BASE } from '../sources';
import { ASSUMED } from './sources';

const share = (label: string, help: string, source: typeof ASSUMED.mask, value: number) =>
  real({ label, help, source, min: 0, max: 1, step: 0.01, default: value });
const chips = (label: string, help: string, value: number) =>
  real({ label, help, unit: 'chips', source: ASSUMED.mask, min: 0.25, max: 4, step: 0.05, default: value });

const params = {
  shape: choice({
    label: 'Pulse',
    help: 'The transmitted pulse that is tested against the Kaiser reference.',
    options: [
      { value: 'gaussian', label: 'Gaussian' },
      { value: 'kaiser', label: 'Kaiser' },
      { value: 'rrc', label: 'Root raised cosine (ranging)' },
      { value: 'rectangle', label: 'Rectangle' },
      { value: 'imported', label: 'Imported samples' },
    ],
    default: 'gaussian',
  }),
  stretch: real({
    label: 'Stretch',
    help: 'Makes the pulse this many times as long.',
    min: 0.25,
    max: 3,
    step: 0.01,
    default: 1,
  }),
  echo: real({
    label: 'Echo',
    help: 'The amplitude of a copy of the pulse, as from a mismatched antenna.',
    min: -1,
    max: 1,
    step: 0.01,
    default: 0,
  }),
  echoNs: real({
    label: 'Echo delay',
    help: 'From the pulse to its copy.',
    unit: 'ns',
    min: 0.5,
    max: 10,
    step: 0.1,
    default: 5,
  }),
  samples: text({
    label: 'Samples',
    help: 'Amplitudes in a row or a column, or lines of "time in ns, amplitude".',
    maxLength: MAX_SAMPLE_CHARACTERS,
    allowed: `text of at most ${count(MAX_SAMPLE_CHARACTERS, 'character')}`,
    default: '0 0.02 0.1 0.33 0.72 1 0.88 0.5 0.16 -0.03 -0.05 -0.01 0',
  }),
  sampleNs: real({
    label: 'Sample spacing',
    help: 'Of imported amplitudes that come without times.',
    unit: 'ns',
    min: 0.001,
    max: 2,
    step: 0.001,
    default: 0.5,
  }),
  mainLobe: share(
    'Main lobe',
    'The correlation must stay at this level or above for Tw.',
    ASSUMED.limits,
    0.92,
  ),
  widthNs: real({
    label: 'Tw',
    help: 'It is 0.5 ns on channels of 499.2 MHz, and 0.2 ns on the wide ones.',
    unit: 'ns',
    source: BASE.at('Table 15-12'),
    min: 0.1,
    max: 2,
    step: 0.05,
    default: 0.5,
  }),
  sidelobe: share('Sidelobes', 'No other peak of the correlation may pass this.', ASSUMED.limits, 0.1),
  kaiserBeta: { ...kaiserBeta, label: 'Reference beta' },
  maskX1: chips('x1', 'Where the mask steps down to y1.', 1),
  maskY1: share('y1', 'The limit from x1 to x2.', ASSUMED.mask, 0.2),
  maskX2: chips('x2', 'Where the mask steps down to y2.', 1.5),
  maskY2: share('y2', 'The limit from x2 on.', ASSUMED.mask, 0.02),
};

export type PulseConfig = ConfigOf<typeof params>;

export const pulseLab = defineLab(params, {
  id: 'uwb-pulse',
  title: 'UWB pulse',
  standard: '802.15.4ab',
  summary: 'A pulse against the Kaiser reference and the time mask, with limits that you can edit.',
  sections: [
    { title: 'Pulse under test', keys: ['shape', 'samples', 'sampleNs', 'stretch', 'echo', 'echoNs'] },
    { title: 'Correlation limits', keys: ['mainLobe', 'widthNs', 'sidelobe', 'kaiserBeta'] },
    { title: 'Time mask', keys: ['maskX1', 'maskY1', 'maskX2', 'maskY2'], folded: true },
  ],
  presets: [
    { title: 'A Gaussian pulse', config: {} },
    { title: 'The reference itself', config: { shape: 'kaiser' } },
    { title: 'The ranging pulse', config: { shape: 'rrc' } },
    { title: 'An echo from the antenna', config: { shape: 'kaiser', echo: 0.2 } },
    { title: 'Imported samples', config: { shape: 'imported' } },
  ],
  firstCurves: [['stretch', 'peakCorrelation']],
  assumptions: [ASSUMED.limits, ASSUMED.mask, UWB.kaiserBeta],
  unused: ({ shape, echo }) => [
    ...(shape === 'imported' ? [] : (['samples', 'sampleNs'] as const)),
    ...(echo ? [] : (['echoNs'] as const)),
  ],
  load: () => import('./run'),
});

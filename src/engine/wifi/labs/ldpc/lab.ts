import { defineLab } from '../../../core/lab';
import { choice, integer, list, real, type ConfigOf } from '../../../core/param';
import { sweepParams } from '../../../core/sweep-params';
import { motion } from '../../spec/sources';
import { ASSUMED } from './sources';

const LENGTHS = [648, 1296, 1944, 3888] as const;

const params = {
  length: choice({
    label: 'Codeword length',
    help: 'Wi-Fi 8 adds 3888, as 2xLDPC.',
    unit: 'bits',
    source: motion(54),
    options: LENGTHS,
    default: 3888,
  }),
  rate: choice({
    label: 'Rate',
    help: 'The share of information bits.',
    source: motion(54),
    options: ['1/2', '2/3', '3/4', '5/6'],
    default: '1/2',
  }),
  compareWith: choice<(typeof LENGTHS)[number] | null>({
    label: 'Compare with',
    help: 'Another length, whose curve is drawn beside it.',
    options: [{ value: null, label: 'None' }, ...LENGTHS],
    default: 1944,
  }),
  iterations: integer({
    label: 'Iterations',
    help: 'The most passes over all rows. The decoder stops when every check holds.',
    source: ASSUMED.decoder,
    min: 1,
    max: 100,
    default: 20,
  }),
  ebn0Db: list({
    label: 'Eb/N0 points',
    help: 'The energy of an information bit over the noise density, for BPSK in AWGN.',
    unit: 'dB',
    item: real({ label: 'Eb/N0', help: 'One point.', min: -5, max: 15, default: 2 }),
    max: 64,
    default: [1, 1.2, 1.4, 1.6, 1.8],
  }),
  traceEbn0Db: real({
    label: 'Eb/N0 of one codeword',
    help: 'Of the codeword that is followed through the decoder.',
    unit: 'dB',
    min: -1,
    max: 6,
    step: 0.1,
    default: 1.8,
  }),
  ...sweepParams('frame', 100),
  maxFrames: integer({
    label: 'Most frames',
    help: 'A point also ends after so many.',
    min: 1,
    max: 1e12,
    default: 10_000,
  }),
};

export type LdpcConfig = ConfigOf<typeof params>;

/** Where each rate's curve starts to fall. */
const WATERFALLS_DB = { '1/2': 1, '2/3': 1.7, '3/4': 2.2, '5/6': 2.9 };

function atRate(rate: LdpcConfig['rate']): Partial<LdpcConfig> {
  const ebn0Db = [0, 0.2, 0.4, 0.6, 0.8].map((step) => Number((WATERFALLS_DB[rate] + step).toFixed(1)));
  return { rate, ebn0Db, traceEbn0Db: ebn0Db[4] };
}

export const ldpcLab = defineLab(params, {
  id: 'ldpc',
  title: 'LDPC codes',
  standard: '802.11bn',
  summary:
    'The parity matrices, one codeword on its way through the decoder, and what the longer code gains.',
  sections: [
    { title: 'Code', keys: ['length', 'rate', 'iterations', 'traceEbn0Db'] },
    { title: 'Error curve', keys: ['ebn0Db', 'compareWith', 'maxErrors', 'maxFrames', 'seed'] },
  ],
  presets: [
    { title: '3888 against 1944, rate 1/2', config: {} },
    { title: '3888 against 1944, rate 5/6', config: atRate('5/6') },
    {
      title: 'The shortest code',
      config: { length: 648, ebn0Db: [1, 1.3, 1.6, 1.9, 2.2], traceEbn0Db: 2.2 },
    },
    {
      title: 'A codeword that does not converge',
      config: { length: 1944, compareWith: null, traceEbn0Db: 0.4 },
    },
  ],
  firstCurves: [['ebn0Db', 'points.0.fer']],
  assumptions: Object.values(ASSUMED),
  follow: ({ rate }, key) => (key === 'rate' ? atRate(rate) : {}),
  load: () => import('./run'),
});

import { choice, real } from '../../../core/param';
import { BASE } from '../../spec/sources';
import { ASSUMED } from './sources';

/** At these ends of their ranges, the faults are absent. */
export const [LINEAR_DB, NONE_DB] = [40, -100];
const source = ASSUMED.faults;

export const faultParams = {
  windowNs: choice({
    label: 'Windowing',
    help: 'How long each symbol takes to fade into the next. It lowers the spectrum beside the band, and uses up guard interval.',
    unit: 'ns',
    source: BASE.at('17.3.2.5'),
    options: [0, 50, 100, 200],
    default: 0,
  }),
  backOffDb: real({
    label: 'Amplifier back-off',
    help: `From saturation down to the mean power. At ${LINEAR_DB} the amplifier is linear.`,
    unit: 'dB',
    source,
    min: 0,
    max: LINEAR_DB,
    step: 0.5,
    default: LINEAR_DB,
  }),
  phaseNoiseDeg: real({
    label: 'Phase noise',
    help: 'RMS, with a corner at 100 kHz.',
    unit: '°',
    source,
    min: 0,
    max: 20,
    step: 0.1,
    default: 0,
  }),
  iqGainDb: real({
    label: 'IQ gain imbalance',
    help: 'Of I over Q.',
    unit: 'dB',
    source,
    min: -3,
    max: 3,
    step: 0.05,
    default: 0,
  }),
  iqPhaseDeg: real({
    label: 'IQ phase imbalance',
    help: 'How much less than 90° I and Q are apart.',
    unit: '°',
    source,
    min: -20,
    max: 20,
    step: 0.1,
    default: 0,
  }),
  leakageDb: real({
    label: 'Carrier leakage',
    help: `The transmitter's DC, against its mean power. At ${NONE_DB} there is none.`,
    unit: 'dB',
    source,
    min: NONE_DB,
    max: 0,
    default: NONE_DB,
  }),
  dcDb: real({
    label: 'Receiver DC',
    help: `Against the signal. It is there before and after the PPDU too. At ${NONE_DB} there is none.`,
    unit: 'dB',
    source,
    min: NONE_DB,
    max: 30,
    default: NONE_DB,
  }),
};

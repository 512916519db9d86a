import { list, real, record } from '../core/param';
import { ASSUMED } from './sources';

export const BITMAP_LENGTHS = [32, 64, 128, 256] as const;
export const SUB_WINDOWS = [16, 32, 64, 128] as const;
export const GAP_STEP_TAPS = 8;

export const kaiserBeta = real({
  label: 'Kaiser beta',
  help: 'A larger beta gives a shorter pulse with a wider spectrum.',
  source: ASSUMED.kaiserBeta,
  min: 4,
  max: 16,
  step: 0.5,
  default: 10,
});

export const pathParams = {
  delayNs: real({
    label: 'Delay',
    help: 'From the start of a symbol.',
    unit: 'ns',
    min: 4,
    max: 700,
    step: 0.1,
    default: 50,
  }),
  gainDb: real({
    label: 'Gain',
    help: 'Of the path.',
    unit: 'dB',
    min: -60,
    max: 6,
    step: 0.5,
    default: -10,
  }),
  phaseDeg: real({
    label: 'Phase',
    help: 'At the first antenna.',
    unit: '°',
    min: -180,
    max: 180,
    default: 0,
  }),
  angleDeg: real({
    label: 'AoA',
    help: 'From the broadside of the antennas.',
    unit: '°',
    min: -90,
    max: 90,
    default: 0,
  }),
};

export const path = (delayNs: number, gainDb: number, phaseDeg: number, angleDeg: number) => ({
  delayNs,
  gainDb,
  phaseDeg,
  angleDeg,
});

export const pathList = (max: number, paths: ReturnType<typeof path>[]) =>
  list({
    label: 'Paths',
    help: 'The multipath channel. The receiver sees only the samples that come through it.',
    item: record({ label: 'Path', help: 'One echo.', params: pathParams }),
    max,
    default: paths,
  });

export const snrDb = (db: number) =>
  real({
    label: 'SNR',
    help: 'The peak power of one pulse on a 0 dB path over the noise power in one sample, before correlation.',
    unit: 'dB',
    source: ASSUMED.receiver,
    min: -40,
    max: 40,
    default: db,
  });

import { distance, tracer, type Link, type Scatterer, type Wall } from '../channel/room';
import { LIGHT_M_PER_NS, radians } from '../channel/multipath';
import { powerOfDb } from '../dsp/decibel';
import type { Sensor } from './sensor';

/** What a link can expect of a room. It comes from the scene, so it serves only to shade the floor and to explain misses. */
export interface Budget {
  link: Link;
  sensor: Sensor;
  walls: Wall[];
  /** Of a path of 0 dB, in one tap of one frame of one antenna of unit gain. */
  snrDb: number;
  /** Of one look. */
  frames: number;
  thresholdDb: number;
  /** Whether it takes its time and phase from what stands still. */
  isAligned: boolean;
  /** Errors that no SNR takes away. */
  rangeFloorM: number;
  sineFloor: number;
  isReported(rangeM: number): boolean;
}

/** A scatterer's echo on a link. `snr` is of its peak tap in one frame, as the mean over antennas or beams. */
export function echoOn(
  { link, sensor, walls, snrDb }: Pick<Budget, 'link' | 'sensor' | 'walls' | 'snrDb'>,
  scatterer: Scatterer,
) {
  const { gainDb, angleDeg, delayNs } = tracer(link, walls, 0).scattered(scatterer);
  const sine = Math.sin(radians(angleDeg));
  const steering = sensor.steering(sine);
  const antennas = steering.length / 2;
  let energy = 0;
  for (const part of steering) energy += part * part;
  return {
    sine,
    antennas,
    rangeM: (delayNs * LIGHT_M_PER_NS) / 2,
    snr: (powerOfDb(snrDb + gainDb) * energy) / antennas,
  };
}

/** What the Doppler FFT adds to the SNR of one frame, under its Hann window. */
export const lookGain = ({ frames }: Budget) => (2 * frames) / 3;

/** Whether a range is within so many taps of a direct path that the link takes its time and phase from. */
export const isOnDirectPath = ({ link, sensor, isAligned }: Budget, rangeM: number, taps: number) =>
  isAligned && rangeM - distance(link.tx, link.rx) / 2 < taps * sensor.metresPerTap;

import { indices, sum } from '../core/collections';
import {
  accumulate,
  complexBuffer,
  copyOf,
  innerProduct,
  partOf,
  rotate,
  type ComplexBuffer,
} from '../dsp/complex';
import { amplitudeOfDb, dbOfPower } from '../dsp/decibel';
import type { Random } from '../dsp/random';
import { radians, type Path } from './multipath';

const PATHS = 12;

/**
 * Rayleigh paths half a delay spread apart, whose mean power falls exponentially. Together they have a power of 1.
 * A spread of 0 gives one plain path.
 */
export function fadingPaths(spreadNs: number, random: Random): Path[] {
  if (!spreadNs) return [{ delayNs: 0, gainDb: 0, phaseDeg: 0, angleDeg: 0 }];
  const powers = indices(PATHS).map((n) => -Math.log(random()) * Math.exp(-n / 2));
  return powers.map((power, n) => ({
    delayNs: (n * spreadNs) / 2,
    gainDb: dbOfPower(power / sum(powers)),
    phaseDeg: 360 * random(),
    angleDeg: 0,
  }));
}

/**
 * What arrives over the paths, in a buffer of `length` from sample `start`. Delays are rounded to samples.
 * It is given the energy that was sent, since paths may add up or cancel in the signal's band.
 */
export function overPaths(
  sent: ComplexBuffer,
  paths: Path[],
  sampleNs: number,
  start: number,
  length: number,
): ComplexBuffer {
  const received = complexBuffer(length);
  for (const { delayNs, gainDb, phaseDeg } of paths) {
    const echo = rotate(copyOf(sent), radians(phaseDeg));
    accumulate(partOf(received, start + Math.round(delayNs / sampleNs), length), echo, amplitudeOfDb(gainDb));
  }
  const [energySent, energyReceived] = [sent, received].map((samples) => innerProduct(samples, samples)[0]);
  return rotate(received, 0, 0, Math.sqrt(energySent / energyReceived));
}

import { indices, sum } from '../core/collections';
import {
  accumulate,
  addConstant,
  complexBuffer,
  innerProduct,
  multiply,
  partOf,
  rotate,
  type ComplexBuffer,
} from '../dsp/complex';
import { amplitudeOfDb, dbOfPower } from '../dsp/decibel';
import { addNoise, type Random } from '../dsp/random';
import { turnTones } from '../dsp/tones';
import { radians, type Path } from './multipath';

const PATHS = 12;
const PROFILE = indices(PATHS).map((n) => Math.exp(-n / 2));

/**
 * Rayleigh paths half a delay spread apart, whose mean power falls exponentially. Together they have a power of 1.
 * A spread of 0 gives one plain path.
 */
export function fadingPaths(spreadNs: number, random: Random): Path[] {
  if (!spreadNs) return [{ delayNs: 0, gainDb: 0, phaseDeg: 0, angleDeg: 0 }];
  const powers = indices(PATHS).map((n) => -Math.log(random()) * PROFILE[n]);
  return powers.map((power, n) => ({
    delayNs: (n * spreadNs) / 2,
    gainDb: dbOfPower(power / sum(powers)),
    phaseDeg: 360 * random(),
    angleDeg: 0,
  }));
}

/** Such a channel at some tones. Here its power is 1 only in the mean, so whole packets fade too. */
export function rayleighResponse(
  spreadNs: number,
  tones: number[],
  toneMhz: number,
  random: Random,
): ComplexBuffer {
  const gains = complexBuffer(PATHS);
  addNoise(gains, 1 / sum(PROFILE), random);
  const [response, turns] = [complexBuffer(tones.length), complexBuffer(tones.length)];
  turns.re.fill(1);
  turnTones(turns, tones, 0, (-Math.PI * toneMhz * spreadNs) / 1000);
  // The paths are evenly spaced, so their sum is a polynomial in one turn.
  for (let n = PATHS - 1; n >= 0; n--) {
    const amplitude = Math.sqrt(PROFILE[n]);
    addConstant(multiply(response, turns), amplitude * gains.re[n], amplitude * gains.im[n]);
  }
  return response;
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
  // Many paths fall on the same sample, and are one tap.
  const taps = new Map<number, [re: number, im: number]>();
  for (const { delayNs, gainDb, phaseDeg } of paths) {
    const first = start + Math.round(delayNs / sampleNs);
    const [[c, s], amplitude] = [taps.get(first) ?? [0, 0], amplitudeOfDb(gainDb)];
    taps.set(first, [
      c + amplitude * Math.cos(radians(phaseDeg)),
      s + amplitude * Math.sin(radians(phaseDeg)),
    ]);
  }
  for (const [first, [c, s]] of taps) accumulate(partOf(received, first, length), sent, c, s);
  const [energySent, energyReceived] = [sent, received].map((samples) => innerProduct(samples, samples)[0]);
  return rotate(received, 0, 0, Math.sqrt(energySent / energyReceived) || 0);
}

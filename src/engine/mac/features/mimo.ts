import {
  accumulate,
  complexBuffer,
  copyOf,
  innerProduct,
  rotate,
  type ComplexBuffer,
} from '../../dsp/complex';
import { addNoise, randomStream } from '../../dsp/random';
import { TONE_KHZ } from '../../wifi/spec/band';
import type { Device, World } from '../core/world';

export const ANTENNAS = 4;

const power = (product: [number, number]) => product[0] ** 2 + product[1] ** 2;

/** From an AP's antennas to a client's one. It turns from one draw into the next, each a coherence time apart. */
export function channelAt(world: World, ap: Device, client: Device): ComplexBuffer {
  const turns = world.now / 1000 / world.settings.cobfCoherenceMs;
  const [whole, angle] = [Math.floor(turns), ((turns % 1) * Math.PI) / 2];
  const channel = complexBuffer(ANTENNAS);
  [Math.cos(angle), Math.sin(angle)].forEach((weight, n) =>
    addNoise(channel, weight ** 2, randomStream(world.seed, ap.index, client.index, whole + n)),
  );
  return channel;
}

/** What a client makes of an NDP. */
export function estimate(world: World, ap: Device, client: Device, snr: number): ComplexBuffer {
  const channel = channelAt(world, ap, client);
  addNoise(channel, 1 / snr, world.random);
  return channel;
}

/** Zero forcing: of the weights that match `wanted`, the part that is orthogonal to `nulled`. Its power is 1. */
export function nullingWeights(wanted: ComplexBuffer, nulled: ComplexBuffer): ComplexBuffer {
  const [re, im] = innerProduct(wanted, nulled);
  const weights = copyOf(wanted);
  accumulate(
    weights,
    rotate(copyOf(nulled), Math.atan2(im, re)),
    -Math.hypot(re, im) / innerProduct(nulled, nulled)[0],
  );
  return rotate(weights, 0, 0, 1 / Math.sqrt(innerProduct(weights, weights)[0]));
}

/** Over the gain of the whole array. */
export const gainOf = (channel: ComplexBuffer, weights: ComplexBuffer) =>
  power(innerProduct(channel, weights)) / ANTENNAS;

/** What a frequency offset spreads into other subcarriers. No null holds that. */
export const leakageOf = (offsetHz: number) => ((Math.PI * offsetHz) / (1000 * TONE_KHZ)) ** 2 / 3;

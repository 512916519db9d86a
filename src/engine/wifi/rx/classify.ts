import { L_SIG_DATA_TONES } from '../spec/ofdm/legacy';
import type { LegacyChannel } from './legacy-channel';
import { combinedSymbol } from './symbols';

function dot(a: Float32Array, b = a): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** Whether a BPSK symbol lies on the Q axis. */
export function isQuadrature(channels: LegacyChannel[], symbol: number): boolean {
  const { re, im } = combinedSymbol(channels, symbol, L_SIG_DATA_TONES);
  return dot(im) > dot(re);
}

/** Whether the symbol after L-SIG repeats it, as nearly as the noise allows. */
export function isRepeated(channels: LegacyChannel[]): boolean {
  const [first, second] = [0, 1].map((symbol) => combinedSymbol(channels, symbol, L_SIG_DATA_TONES));
  const energy = dot(first.re) + dot(second.re);
  const likeness = (2 * dot(first.re, second.re)) / energy;
  // In L-SIG the Q axis holds only noise.
  const expected = 1 - dot(first.im) / dot(first.re);
  return likeness > Math.max(0.4, 0.7 * expected);
}

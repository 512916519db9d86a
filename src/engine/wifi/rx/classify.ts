import { sum } from '../../core/collections';
import { L_SIG_DATA_TONES } from '../spec/ofdm/legacy';
import type { LegacyChannel } from './legacy-channel';
import { combinedSymbol } from './symbols';

const squares = (values: Float32Array) => values.reduce((total, value) => total + value * value, 0);

/** Whether a BPSK symbol lies on the Q axis. */
export function isQuadrature(channels: LegacyChannel[], symbol: number): boolean {
  const { re, im } = combinedSymbol(channels, symbol, L_SIG_DATA_TONES);
  return squares(im) > squares(re);
}

/** Whether the symbol after L-SIG repeats it, as nearly as the noise allows. */
export function isRepeated(channels: LegacyChannel[]): boolean {
  const [first, second] = [0, 1].map((symbol) => combinedSymbol(channels, symbol, L_SIG_DATA_TONES));
  const energy = squares(first.re) + squares(second.re);
  const likeness = (2 * sum(Array.from(first.re, (value, k) => value * second.re[k]))) / energy;
  // In L-SIG the Q axis holds only noise.
  const expected = 1 - squares(first.im) / squares(first.re);
  return likeness > Math.max(0.4, 0.7 * expected);
}

import { indices } from '../../core/collections';
import { dbOfPower, powerOfDb } from '../../dsp/decibel';
import { limitsOf } from '../../wifi/spec/limits';
import { NON_HT_RATES } from '../../wifi/spec/non-ht';

export const TX_MW = 100;
export const NOISE_MW = powerOfDb(-94);
export const SENSED_MW = powerOfDb(-82);
export const SECONDARY_SENSED_MW = powerOfDb(-72);

export const MAX_MCS = 11;
const MARGIN = powerOfDb(2);

/** Of the power, over a distance. */
export function gainOver(metres: number): number {
  const [near, far] = [Math.min(Math.max(metres, 1), 5), Math.max(metres / 5, 1)];
  return powerOfDb(-46.7 - 2 * dbOfPower(near) - 3.5 * dbOfPower(far));
}

/** How far away a PPDU of some bandwidth is still sensed. */
export const sensedWithinM = (bandwidth: number) =>
  5 * ((20 * TX_MW * gainOver(5)) / bandwidth / SENSED_MW) ** (1 / 3.5);

/** By MCS, as a ratio. */
export const NEEDED_SINR = indices(MAX_MCS + 1).map((mcs) => powerOfDb(limitsOf(mcs).sensitivityDbm + 86));

export const mcsFor = (sinr: number) =>
  Math.max(
    0,
    NEEDED_SINR.findLastIndex((needed) => needed * MARGIN <= sinr),
  );

/** The MCS that needs about the SINR of a non-HT rate. */
export const mcsOfRate = (rateMbps: number) =>
  Math.max(0, NON_HT_RATES.findIndex((rate) => rate === rateMbps) - 1);

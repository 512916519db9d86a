import { TAIL_BITS } from '../../coding/convolutional';
import type { Mcs } from './mcs';
import { SERVICE_BITS } from './padding';
import { LEGACY_NS, LEGACY_SYMBOL_NS } from './timing';

/** IEEE 802.11, Clause 17: by rate in Mb/s, the RATE field with its first bit lowest, the modulation, and the limit on EVM in dB. */
// prettier-ignore
const TABLE = {
  6: [11, 1, '1/2', -5], 9: [15, 1, '3/4', -8], 12: [10, 2, '1/2', -10], 18: [14, 2, '3/4', -13],
  24: [9, 4, '1/2', -16], 36: [13, 4, '3/4', -19], 48: [8, 6, '2/3', -22], 54: [12, 6, '3/4', -25],
} as const;

export type NonHtRate = keyof typeof TABLE;
export const NON_HT_RATES = Object.keys(TABLE).map(Number) as NonHtRate[];
export const MAX_NON_HT_OCTETS = 4095;

export const rateCodeOf = (rateMbps: NonHtRate) => TABLE[rateMbps][0];
export const evmLimitOfRate = (rateMbps: NonHtRate) => TABLE[rateMbps][3];
export const rateOfCode = (code: number) => NON_HT_RATES.find((rate) => rateCodeOf(rate) === code);

/** A non-HT rate has no MCS index, so this one has -1. */
export function modulationOfRate(rateMbps: NonHtRate): Mcs {
  const [, bitsPerTone, rate] = TABLE[rateMbps];
  return { index: -1, bitsPerTone, rate, isDcm: false };
}

export const nonHtSymbols = (octets: number, rateMbps: number) =>
  Math.ceil((SERVICE_BITS + 8 * octets + TAIL_BITS) / (4 * rateMbps));

/** Without any signal extension. It is also how long a receiver that reads only L-SIG keeps off the air. */
export const nonHtNs = (octets: number, rateMbps: number) =>
  LEGACY_NS + nonHtSymbols(octets, rateMbps) * LEGACY_SYMBOL_NS;

/** IEEE 802.11, Clauses 15 and 16: the rates of DSSS and CCK. */
export const DSSS_RATES = [1, 2, 5.5, 11];

/** 1 Mb/s has only the long preamble. LENGTH counts whole microseconds. */
export function dsssTiming(octets: number, rateMbps: number, isShort: boolean) {
  const preambleNs = isShort && rateMbps > 1 ? 96_000 : 192_000;
  return { preambleNs, ppduNs: preambleNs + 1000 * Math.ceil((8 * octets) / rateMbps) };
}

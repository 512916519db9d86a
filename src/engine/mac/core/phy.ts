import { indices } from '../../core/collections';
import { dbOfPower, powerOfDb } from '../../dsp/decibel';
import { MCS, RATES } from '../../wifi/spec/mcs';
import { NON_HT_RATES } from '../../wifi/spec/non-ht';
import { curveOf, type Curve } from './error-curves';

export const TX_MW = 100;
export const NOISE_MW = powerOfDb(-94);
export const SENSED_MW = powerOfDb(-82);
export const SECONDARY_SENSED_MW = powerOfDb(-72);

/** Of an AP. */
export const ANTENNAS = 4;

export const MAX_MCS = 13;

/** Of the power, over a distance. */
export function gainOver(metres: number): number {
  const [near, far] = [Math.min(Math.max(metres, 1), 5), Math.max(metres / 5, 1)];
  return powerOfDb(-46.7 - 2 * dbOfPower(near) - 3.5 * dbOfPower(far));
}

/** How far away a PPDU of some bandwidth is still sensed. */
export const sensedWithinM = (bandwidth: number) =>
  5 * ((20 * TX_MW * gainOver(5)) / bandwidth / SENSED_MW) ** (1 / 3.5);

/** A preamble is found from this SINR. */
export const PREAMBLE_SINR = powerOfDb(4);

/** The MCSs of data, from the slowest. */
export const LADDER = [0, 1, 17, 2, 3, 19, 4, 20, 5, 6, 7, 23, 8, 9, 10, 11, 12, 13];

const RANKS = indices(Math.max(...LADDER) + 1).map((mcs) => LADDER.indexOf(mcs));

export const rankOf = (mcs: number) => RANKS[mcs];
export const slowerOf = (a: number, b: number) => (RANKS[a] < RANKS[b] ? a : b);
export const isNewMcs = (mcs: number) => mcs > MAX_MCS;
export const efficiencyOf = (mcs: number) => MCS[mcs].bitsPerTone * RATES[MCS[mcs].rate];

/** By rank: where 1% of MPDUs of 1,500 octets are lost. */
const NEEDED_SINR = LADDER.map((mcs) => curveOf(mcs).sinrAt(0.01, 1500));

/** Whether most packets get through. A fixed MCS may be too fast for that. */
export const carries = (sinr: number, mcs: number) => curveOf(mcs).errorRate(sinr, 1500) < 0.5;

/** The fastest MCS that a stream's SINR carries, or 0. */
export function mcsFor(sinr: number, hasNewMcss: boolean, most = MAX_MCS): number {
  let rank = RANKS[most];
  while (rank && (NEEDED_SINR[rank] > sinr || (!hasNewMcss && isNewMcs(LADDER[rank])))) rank--;
  return LADDER[rank];
}

/** What a link sends for a fixed MCS: that, or the next slower one that it has. */
export const nearestMcs = (mcs: number, hasNewMcss: boolean, most: number) =>
  mcsFor(Infinity, hasNewMcss, slowerOf(mcs, most));

/** The MCS with the modulation and code rate of a non-HT rate. 9 Mb/s has none, and takes that of 12. */
export const mcsOfRate = (rateMbps: number) =>
  Math.max(Number(rateMbps > 6), NON_HT_RATES.findIndex((rate) => rate === rateMbps) - 1);

const CURVES_BY_RATE: Curve[] = [];

export const curveOfRate = (rateMbps: number) =>
  (CURVES_BY_RATE[rateMbps] ??= curveOf(mcsOfRate(rateMbps), 'bcc'));

const ANSWER_MBPS = RANKS.map((rank, mcs) => (rank < 0 ? 0 : Math.min(24, MCS[mcs].bitsPerTone * 6)));

/** IEEE 802.11, 10.6.6.5: an answer goes at the highest mandatory rate whose modulation is not above the frame's. */
export const answerMbpsOf = (mcs: number) => ANSWER_MBPS[mcs];

import { indices } from '../../core/collections';
import { dbOfPower, powerOfDb } from '../../dsp/decibel';
import { durationOf, field, LEGACY_FIELDS } from '../../wifi/spec/fields';
import { limitsOf } from '../../wifi/spec/limits';
import { infoBitsOf, MCS } from '../../wifi/spec/mcs';
import { wholeBand } from '../../wifi/spec/mru';
import { codedBitsPerSymbol, SERVICE_BITS } from '../../wifi/spec/padding';
import { dataSymbolNs, GI_LTF, LEGACY_NS, ltfSymbolNs } from '../../wifi/spec/timing';
import type { Bandwidth } from '../../wifi/spec/band';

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

export const NON_HT_RATES = [6, 9, 12, 18, 24, 36, 48, 54] as const;

/** The MCS that needs about the SINR of a non-HT rate. */
export const mcsOfRate = (rateMbps: number) =>
  Math.max(0, NON_HT_RATES.findIndex((rate) => rate === rateMbps) - 1);

export const nonHtUs = (octets: number, rateMbps: number) =>
  LEGACY_NS / 1000 + 4 * Math.ceil((SERVICE_BITS + 8 * octets + 6) / (4 * rateMbps));

const SYMBOL_NS = dataSymbolNs(GI_LTF[0]);

/** With 4 µs of packet extension. */
const OVERHEAD_NS =
  4000 +
  durationOf([
    ...LEGACY_FIELDS,
    field('RL-SIG', 1),
    field('U-SIG', 2),
    field('UHR-SIG', 2),
    field('UHR-STF', 1),
    field('UHR-LTF', 1, ltfSymbolNs(GI_LTF[0])),
  ]);

/** By the number of 20 MHz channels, then MCS. */
const BITS_IN_SYMBOL: number[][] = [];
for (const channels of [1, 2, 4, 8, 16]) {
  const { size } = wholeBand((20 * channels) as Bandwidth);
  BITS_IN_SYMBOL[channels] = indices(MAX_MCS + 1).map((index) => {
    const mcs = MCS[index];
    return infoBitsOf(codedBitsPerSymbol({ size, mcs, streamBits: [mcs.bitsPerTone] })[0], mcs.rate);
  });
}

/** Rounded up to the 4 µs that L-SIG counts in. */
export function uhrUs(octets: number, channels: number, mcs: number): number {
  const symbols = Math.ceil((SERVICE_BITS + 8 * octets) / BITS_IN_SYMBOL[channels][mcs]);
  return 4 * Math.ceil((OVERHEAD_NS + symbols * SYMBOL_NS) / 4000);
}

export function uhrOctetsIn(us: number, channels: number, mcs: number): number {
  const symbols = Math.floor((4000 * Math.floor(us / 4) - OVERHEAD_NS) / SYMBOL_NS);
  return Math.floor((symbols * BITS_IN_SYMBOL[channels][mcs] - SERVICE_BITS) / 8);
}

export const CONTROL_MBPS = 24;
export const controlUs = (octets: number) => nonHtUs(octets, CONTROL_MBPS);

/** Of a CTS or an Ack, and of a BlockAck with 256 bits or a Multi-STA BlockAck with feedback. */
export const CTS_US = controlUs(14);
export const BLOCK_ACK_US = controlUs(60);
export const triggerUs = (users: number) => controlUs(34 + 6 * users);

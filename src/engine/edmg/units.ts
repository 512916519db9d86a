import { LIGHT_M_PER_NS } from '../channel/multipath';

/** The chip time of one channel. Bonding divides it. */
export const TC_NS = 1 / 1.76;
export const SC_BLOCK_TC = 512;
export const GUARD_TC = 64;
export const BLOCK_SYMBOLS = SC_BLOCK_TC - GUARD_TC;

export const CHANNEL_MHZ = 2160;
export const LAST_CHANNEL = 8;
const CHANNEL_1_MHZ = 58320;

/** Of `bonding` channels from `channel` up. */
export const centreMhzOf = (channel: number, bonding: number) =>
  CHANNEL_1_MHZ + CHANNEL_MHZ * (channel - 1 + (bonding - 1) / 2);

/** Of the length of a path. */
export const metresPerTap = ({ bonding }: { bonding: number }) => (LIGHT_M_PER_NS * TC_NS) / bonding;

export const CHIP_RATE_MHZ = 499.2;
export const CHIP_NS = 1000 / CHIP_RATE_MHZ;

/** Taps a chip. A report is always sampled at twice the bandwidth. */
export const OSR = 2;
export const TAP_NS = CHIP_NS / OSR;

/** The ranging counter runs at 128 times the chip rate. */
export const COUNTER_UNITS_PER_TAP = 128 / OSR;

/** The ranging scheduling time unit. */
export const CHIPS_PER_RSTU = 416;
export const RSTU_NS = CHIPS_PER_RSTU * CHIP_NS;

/** Of one SENS field. */
export const MAX_SEGMENTS = 4;
/** Of one stitched measurement. */
export const MAX_TRANSMISSIONS = 16;

export const MAX_PSDU_OCTETS = 4095;

/** Channel 9, which the simulations use wherever the carrier matters. */
export const CARRIER_MHZ = 16 * CHIP_RATE_MHZ;

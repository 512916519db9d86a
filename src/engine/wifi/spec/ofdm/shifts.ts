/** IEEE 802.11: the cyclic shift of each spatial stream. DRUs reuse them (802.11bn framework, Motion #16). */
export const STREAM_SHIFTS_NS = [0, -400, -200, -600, -350, -650, -100, -750];

/** The cyclic shift of each transmit chain in the fields before the STF, by the number of chains. */
export const CHAIN_SHIFTS_NS: Record<number, number[]> = {
  1: [0],
  2: [0, -200],
  3: [0, -100, -200],
  4: [0, -50, -100, -150],
  5: [0, -175, -25, -50, -75],
  6: [0, -200, -25, -150, -175, -125],
  7: [0, -200, -150, -25, -175, -75, -50],
  8: [0, -175, -150, -125, -25, -100, -50, -200],
};

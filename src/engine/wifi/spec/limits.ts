import { BE, BE_BASE, motion } from './sources';

/** What a device must reach at one MCS. */
export interface Limits {
  /** In 20 MHz. Each doubling of the bandwidth adds 3 dB. */
  sensitivityDbm: number;
  evmDb: number;
  adjacentRejectionDb: number;
  nonAdjacentRejectionDb: number;
}

/** IEEE 802.11be, Tables 36-65, 36-67 and 36-68; 802.11bn framework, Motions #417, #313 and #418. */
// prettier-ignore
const TABLE: Record<number, [sensitivityDbm: number, evmDb: number, adjacentDb: number]> = {
  0: [-82, -5, 16], 1: [-79, -10, 13], 2: [-77, -13, 11], 3: [-74, -16, 8], 4: [-70, -19, 4], 5: [-66, -22, 0], 6: [-65, -25, -1],
  7: [-64, -27, -2], 8: [-59, -30, -7], 9: [-57, -32, -9], 10: [-54, -35, -12], 11: [-52, -35, -14], 12: [-49, -38, -17],
  13: [-46, -38, -20], 14: [-84, -5, 16], 15: [-82, -5, 16], 17: [-78, -12, 12], 19: [-71, -18, 5], 20: [-69, -20, 3], 23: [-60, -29, -6],
};

export function limitsOf(mcs: number): Limits {
  const [sensitivityDbm, evmDb, adjacentRejectionDb] = TABLE[mcs];
  return { sensitivityDbm, evmDb, adjacentRejectionDb, nonAdjacentRejectionDb: adjacentRejectionDb + 16 };
}

export const DCM_EVM = BE.assumed('Table 36-65', 'EVM of MCS 14 and 15', 'It is -5 dB, as for MCS 0.');

export const limitsSource = (mcs: number) =>
  mcs > 15 ? motion(417) : mcs > 13 ? DCM_EVM : BE_BASE.at('Table 36-67');

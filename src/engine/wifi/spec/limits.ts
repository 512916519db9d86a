import type { Source } from '../../core/source';
import { dataToneCount, type RuSize } from './ru-sizes';
import { ASSUMED, BE, BE_BASE, BN, motion } from './sources';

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

export type TestedPpdu = 'mu' | 'tb' | 'elr';

const TB_EVM_DB = { highPower: -13, lowPower: -27 };

/** The most constellation error that a transmitter may have. `isLowPower`: at most its highest power for MCS 7. */
export function evmLimitOf(
  mcs: number,
  kind: TestedPpdu,
  isLowPower = false,
): { limitDb: number; source: Source } {
  const { evmDb } = limitsOf(mcs);
  if (kind === 'tb')
    return {
      limitDb: Math.min(evmDb, TB_EVM_DB[isLowPower ? 'lowPower' : 'highPower']),
      source: ASSUMED.tbEvm,
    };
  if (kind === 'elr') return { limitDb: evmDb, source: ASSUMED.elrEvm };
  return { limitDb: evmDb, source: mcs > 15 ? motion(313) : mcs > 13 ? DCM_EVM : BE_BASE.at('Table 36-65') };
}

const UNUSED_TONE_STEPS_DB = [-2, -12, -22];
const UNUSED_TONE_FLOOR_DB = -38;

/** Motion #420: the most error on tones that a station of a TB PPDU leaves empty, `widths` of its regular RU from its edge. */
export function unusedToneLimitOf(mcs: number, widths: number): { limitDb: number; source: Source } {
  const stepDb = UNUSED_TONE_STEPS_DB.at(Math.max(0, Math.ceil(widths) - 1)) ?? -Infinity;
  return {
    limitDb: Math.max(UNUSED_TONE_FLOOR_DB, evmLimitOf(mcs, 'tb').limitDb + stepDb),
    source: ASSUMED.unusedToneEvm,
  };
}

/** Motions #317 and #416: a receiver is held to the limits of MCS 0 at both ELR MCSs, with a PSDU of this length. */
export const ELR_RECEIVER_TEST = { ...limitsOf(0), psduOctets: 512, source: BN.at('Motions #317 and #416') };

/** Motion #314: what a user has that the transmitter and receiver tests leave out, so that no limit is defined for it. */
export const untestedFeatures = ({ coding, ueqmPattern }: { coding: string; ueqmPattern: number | null }) => [
  ...(ueqmPattern === null ? [] : ['unequal modulation']),
  ...(coding === '2xldpc' ? ['2xLDPC'] : []),
];

/** The most nominal padding that a station may ask for. Motion #251: with unequal modulation, the first stream counts. */
export const mostNominalPaddingUs = (size: RuSize, firstStreamBits: number) =>
  firstStreamBits > 10 || dataToneCount(size) > dataToneCount('2x996') ? 20 : 16;

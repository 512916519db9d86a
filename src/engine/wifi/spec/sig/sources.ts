import { BE, BE_BASE, BN } from '../sources';

export const RU_ALLOCATION = BE_BASE.at('Table 36-34');
export const SPATIAL_CONFIGURATION = BE_BASE.at('Table 36-42');
export const EHT_SIG = BE_BASE.at('EHT-SIG');

export const ASSUMED = {
  muMimoUser: BN.assumed(
    'Motion #167',
    'UHR MU-MIMO User field',
    'The draft text lacks the figure. After the MCS come Spatial Configuration (B16-B19), Disregard (B20), Coding or BSS Color Indication (B21) and 2xLDPC (B22). In Co-BF, B21 is 0 for the first BSS color.',
  ),
  disregardRows: BE.assumed(
    'Table 36-34',
    'RU Allocation 304 to 511',
    'A receiver disregards these, and skips (value mod 8) + 1 User fields.',
  ),
  dcm: BE.assumed(
    'EHT-SIG',
    'DCM signs',
    'With N points in a symbol, tone k + N carries point k times (-1)^(k+N).',
  ),
  elrSigCrc: BN.assumed(
    'Motion #95',
    'ELR-SIG',
    "Each symbol has the U-SIG's CRC over its first 14 bits. Disregard bits are ones, MCS 1 is QPSK, and Coding 1 is LDPC.",
  ),
};

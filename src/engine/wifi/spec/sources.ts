import { sourcesIn } from '../../core/source';

export const BN = sourcesIn('802.11bn', 'draft');
export const BE = sourcesIn('802.11be', 'draft');
export const BE_BASE = sourcesIn('802.11be', 'base standard');
export const AX = sourcesIn('802.11ax-2021', 'base standard');

export const BASE = sourcesIn('802.11', 'base standard');

export const motion = (number: number) => BN.at(`Motion #${number}`);

/** By DBW. */
export const TONE_PLAN_MOTIONS = { 20: 56, 40: 57, 60: 296, 80: 58 };
export const REGULAR_PLAN = BE_BASE.at('Tables 36-5 to 36-7');

export const ASSUMED = {
  reservedCodes: BE.assumed(
    'Table 34-18',
    'Reserved U-SIG codes',
    'A bandwidth, PPDU type or puncturing code that is not assigned counts as Validate: the receiver keeps the version-independent fields and stops.',
  ),
  ofdmaPatterns: BE.assumed(
    'Table 34-18',
    'OFDMA puncturing patterns',
    'An 80 MHz subblock uses 1111, 0111, 1011, 1101, 1110, 0011, 1100 or 1001.',
  ),
  spatialReuse: AX.assumed(
    'Table 27-23',
    'Spatial Reuse values',
    'Codes 1 to 14 stand for -80 to -50 dBm in steps of 6 dB, then up to -26 dBm in steps of 3 dB.',
  ),
  powerGain: BN.assumed(
    'Motion #65',
    'DRU power gain',
    'Under a limit per MHz the gain is 10 log10(13/n), where n is the most tones that a DRU has in any 13 adjacent subcarriers. The default limit is -1 dBm/MHz.',
  ),
  papr: BN.assumed(
    'Motion #85',
    'LTF PAPR',
    "It is measured on one LTF symbol of one stream, on the DRU's data and pilot tones, oversampled four times.",
  ),
  tbEvm: BN.assumed(
    'Motion #419',
    'EVM of a TB PPDU',
    'The limit is that of an MU PPDU, but at most -13 dB, and at most -27 dB for a station that sends with no more than its highest power for MCS 7. The four new MCSs and DRUs follow the same rule. A recording does not tell the power, so it is held to the looser limit.',
  ),
  unusedToneEvm: BN.assumed(
    'Motion #420',
    'Unused tones of a TB PPDU',
    'Beside a regular RU, the error is at most 2, 12 and 22 dB below the EVM limit within one, two and three widths of the RU, and need never be below -38 dB, which also holds further out.',
  ),
  elrEvm: BN.assumed(
    'Motion #76',
    'EVM of an ELR PPDU',
    'The limits are those of MCS 0 and 1 in an MU PPDU, -5 and -10 dB.',
  ),
  nominalPadding: BE.assumed(
    'nominal packet padding',
    'The most nominal padding',
    'A station may ask for 20 µs with 4096-QAM or an RU of more than 2x996 tones, and otherwise for at most 16 µs.',
  ),
  partialModes: BN.assumed(
    'Motion #20',
    'Partly used modes',
    'A mode may leave some of its blocks without users. DBW 60 is allowed whether its highest 20 MHz is punctured or only empty.',
  ),
};

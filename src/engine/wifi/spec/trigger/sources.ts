import { AX, BASE, BE, BE_BASE, BN } from '../sources';

export const TRIGGER_FRAME = BE_BASE.at('Trigger frame');
export const HE_TRIGGER = AX.at('Trigger frame');

export const ASSUMED = {
  dbwCodes: BN.assumed(
    'Motion #240',
    'DBW codes',
    'Code 3 is 60 MHz. Codes 0, 1 and 2 are taken for 20, 40 and 80 MHz.',
  ),
  druCodes: BN.assumed(
    'Motion #320',
    'RU Allocation of a DRU',
    'The table is given for DBW 60 only. The other DBWs use the codes of regular RUs, counting through the blocks of an 80 MHz from the lowest.',
  ),
  primary: BN.assumed(
    'Motion #61',
    'A Trigger read by itself',
    'PS160 and B0 count from the primary 80 MHz, and the DRU bitmap from the lowest. A Trigger does not say where the primary is, so it is taken to be the lowest.',
  ),
  intermediateFcs: BN.assumed(
    'Motion #278',
    'The iFCS bit',
    'It is B60 of Common Info, and 0 if an intermediate FCS is present.',
  ),
  ranging: BASE.assumed(
    'Ranging Trigger',
    'Ranging Triggers',
    'The layouts of IEEE 802.11az are those that Wireshark 4.0 reads, since its text was not at hand. In a Secure Sounding Trigger, a Special User Info field is taken to be followed by room for a SAC too.',
  ),
  raRus: BE.assumed(
    'Trigger frame',
    'Random-access RUs in EHT',
    'An EHT User Info field with AID12 0 or 2045 is read as that of HE: B26 to B30 count the adjacent RUs, and B31 is More RA-RU.',
  ),
  baseline: BE.assumed(
    'Trigger frame',
    'Baseline Trigger codes',
    'The names of the Trigger types, the target power (value less 110 dBm), the meaning of B54, the codes of RUs above 996 tones, and that the L-SIG of a TB PPDU has UL Length + 2.',
  ),
};

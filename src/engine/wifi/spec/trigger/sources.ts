import { BE, BE_BASE, BN } from '../sources';

export const TRIGGER_FRAME = BE_BASE.at('Trigger frame');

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
  baseline: BE.assumed(
    'Trigger frame',
    'Baseline Trigger codes',
    'The names of the Trigger types, the target power (value less 110 dBm), the meaning of B54, the codes of RUs above 996 tones, and that the L-SIG of a TB PPDU has UL Length + 2.',
  ),
};

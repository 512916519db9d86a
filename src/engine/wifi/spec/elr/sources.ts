import { BN } from '../sources';

export const ASSUMED = {
  order: BN.assumed(
    'Motion #81',
    'Order of the ELR fields',
    'The draft text lacks the figure. L-STF to U-SIG are followed by ELR-Mark, ELR-STF, ELR-LTF, ELR-SIG and the data. The packet extension is TBD; by default it is 8 µs of silence.',
  ),
  mark: BN.assumed(
    'Motion #106',
    'ELR-Mark rows and tones',
    'BSS color c takes row c, from 0. Its first 48 values go on the first symbol, from the lowest data tone up, without interleaving; +1 is sent as +j.',
  ),
  training: BN.assumed(
    'Motion #82',
    'ELR-STF and ELR-LTF tones',
    'Only the tones of the four 52-tone RUs are sent. The two LTF symbols take the first row of the P matrix.',
  ),
  data: BN.assumed(
    'Motion #110',
    'ELR data',
    'SERVICE, scrambler, interleaver, tone mapper and tail are those of a 52-tone RU; zeros fill the last symbol before the tail. The pilots move on from ELR-SIG, whose first symbol has polarity 6.',
  ),
};

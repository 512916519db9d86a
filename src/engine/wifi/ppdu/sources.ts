import { BE, BN } from '../spec/sources';

export const ASSUMED = {
  samples: BE.assumed(
    '34.3.11.7.4',
    'The transmitted samples',
    'Mapping is direct, and the chains have a mean power of 1. SIG padding is zeros, the packet extension goes on with the last symbol, and the four 80 MHz of 320 MHz have the signs +, +, -, -.',
  ),
  ltf320: BE.assumed(
    'EHT-LTF',
    'The 2x LTF of 320 MHz',
    'It comes from one implementation only, and its PAPR of 9.1 dB is no better than that of a random sequence. The standard may differ.',
  ),
  smallMrus: BE.assumed(
    'small MRUs',
    'Small MRUs from 80 MHz up',
    'In each 80 MHz only the 52+26-tone MRUs 2-5 and 8-11, and the 106+26-tone MRUs 1, 4, 5 and 8, exist.',
  ),
  erRest: BE.assumed(
    'U-SIG of an ER preamble',
    'After an ER preamble',
    'No PPDU is defined, so silence follows U-SIG, no field is boosted, and L-SIG covers a time that can be set.',
  ),
  triggerBased: BN.assumed(
    'Motion #176',
    'A TB PPDU that is configured',
    'It is as long as its longest payload needs, its Disregard and Validate bits are ones, and its GI is 1.6 µs with the 2x LTF or 3.2 µs with the 4x. Its stations arrive together, with the same power on each tone.',
  ),
};

import { BE, BN } from '../spec/sources';

export const ASSUMED = {
  samples: BE.assumed(
    '34.3.11.7.4',
    'The transmitted samples',
    'They are those of one transmit chain with direct mapping, without windowing, and end after the LTF. Each field has a power of 1. SIG padding is zeros, and the four 80 MHz of 320 MHz have the signs +, +, -, -.',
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
    'No PPDU is defined, so the samples end after U-SIG, no field is boosted, and L-SIG covers a time that can be set.',
  ),
  triggerBased: BN.assumed(
    'Motion #176',
    'A TB PPDU without its Trigger',
    "It is as long as its one user's payload needs, its Disregard and Validate bits are ones, and its GI is 1.6 µs with the 2x LTF or 3.2 µs with the 4x.",
  ),
};

import { cites, result, type Topic } from './row';

// prettier-ignore
export const U_SIG: Topic[] = [
  { title: 'U-SIG', rows: [
    ['34.3.11.7.1', 'U-SIG says how to read an EHT PPDU. Its integers are sent lowest bit first.', cites('34.3.11.7')],
    ['34.3.11.7.2', 'Version-independent fields come first, so that any later PPDU can be understood that far.'],
    ['Table 34-18', 'The bits of U-SIG in an MU PPDU.'],
    ['Punctured Channel Indication', 'The puncturing patterns without OFDMA, by bandwidth.', cites('U-SIG, Punctured Channel Indication')],
    ['Table 34-19', 'The bits of U-SIG in a TB PPDU, with two Spatial Reuse fields.'],
    ['U-SIG of an ER preamble', 'Only the version-independent fields, CRC and tail are defined.'],
    ['34.3.11.7.3', 'A CRC of four bits protects U-SIG, and each block of EHT-SIG.'],
    ['34.3.11.7.4', 'U-SIG is two BPSK symbols at rate 1/2, coded for each 80 MHz. An ER preamble repeats both, and turns the second of the four.', result('preamble', 'result.received.uSigs', 'U-SIG from the samples', 'Co-BF'), result('preamble', 'result.received.uSig', 'U-SIG of an ER preamble', 'ER preamble')],
  ] },
];

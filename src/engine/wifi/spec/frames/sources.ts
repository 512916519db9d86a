import { AX, BN } from '../sources';

export const MULTI_STA = AX.at('9.3.1.8.7');

export const ASSUMED = {
  feedback: BN.assumed(
    'Motion #141',
    'Feedback in a Multi-STA BlockAck',
    'TID 13 marks it, and the last four bits of the Starting Sequence Control give its type, although the motion reserves them: Motion #367 adds the type without placing it. It has 32 bits: for type 0 the start and then the duration of an unavailability, and for type 1 one bit for low latency.',
  ),
  feedbackUser: BN.assumed(
    'Motion #261',
    'Feedback in a Trigger',
    'After type 0 come the start and then the duration of an unavailability. Type 2 is taken for Co-BF, with an extended timeout of 12 bits.',
  ),
  intermediateFcsFields: BN.assumed(
    'Motion #154',
    'The intermediate FCS',
    'It is the FCS of all that precedes it. Two User Info fields with AID12 2011 carry it, 24 bits and 8, so that legacy stations skip it.',
  ),
  allocation: BN.assumed(
    'Motion #159',
    'Allocation Duration',
    'In an MU-RTS TXS it takes the nine bits after the RU Allocation, in units of 16 µs.',
  ),
  countedToken: AX.assumed(
    '9.3.1.19',
    'A VHT NDPA with variant bits',
    'An NDPA whose first STA Info field has no Disambiguation bit of 1 is taken for VHT, whatever its variant bits say.',
  ),
  ndpa: BN.assumed(
    'Motion #262',
    'The Co-BF NDPA',
    "The widths of its two special fields follow U-SIG's, where the draft's table does not fix them. The STA Info fields are those of EHT.",
  ),
};

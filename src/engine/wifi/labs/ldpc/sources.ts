import { BN } from '../../spec/sources';

export const ASSUMED = {
  decoder: BN.assumed(
    'Motion #54',
    'The LDPC decoder',
    'The standard leaves it open. This one is a layered min-sum decoder, with messages of 8 bits that are scaled by 3/4.',
  ),
};

import { DRAFT } from '../sources';

export const ASSUMED = {
  controlPadding: DRAFT.assumed(
    'Table 2',
    'Sensing Control presence bits',
    'The three presence bits are padded to an octet.',
  ),
  commonCodes: DRAFT.assumed(
    'Table 3',
    'Sensing mode and role codes',
    'They count from 0 in the order in which the draft names them: mono-static, bi-static, multi-static, proxy; transmitter, receiver.',
  ),
  expiry: DRAFT.assumed(
    'Table 9',
    'SBP expiry',
    'The procedure expires after 2^(exponent + 8) ms without a frame exchange.',
  ),
  responderList: DRAFT.assumed(
    'Table 10',
    'SBP address lists',
    'The list of a request has Number of Preferred Sensing Responders addresses, and that of a response Number of Sensing Responders. The Sensing Control field is always there.',
  ),
  capability: DRAFT.assumed(
    'Table 13',
    'UWB capability field',
    'SBP is bit 4. Bits 5 to 15 are not yet assigned.',
  ),
};

/** As `ASSUMED.expiry` has it. It is apart from the formats, so that a lab's settings do not load those. */
export const expiryMs = (exponent: number) => 2 ** (exponent + 8);

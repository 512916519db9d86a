import { DRAFT } from '../sources';

export const ASSUMED = {
  receiver: DRAFT.assumed(
    '"UWB Sensing PHY"',
    'The packet receiver',
    'The draft defines no receiver. This one knows the packet format, code, PSR, SFD, SSR and rate, as agreed at setup. One crystal drives carrier and chips, so one offset in ppm shifts both.',
  ),
  otherPackets: DRAFT.assumed(
    '"SENS field"',
    'Sensing with other packets',
    'The field that the draft leaves to be agreed is SYNC. The packet without SENS is SYNC, SFD, PHR and payload.',
  ),
};

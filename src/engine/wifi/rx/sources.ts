import { BE } from '../spec/sources';

export const ASSUMED = {
  receiver: BE.assumed(
    'receive procedure',
    'The Wi-Fi receiver',
    "The standard leaves it open. This one has one antenna. It looks for the L-STF in 20 MHz channels on a 5 MHz grid around the recording's centre, with offsets of up to 625 kHz. Only if none fits does it look in between.",
  ),
  channel: BE.assumed(
    'receive procedure',
    'The Wi-Fi channel',
    'Twelve Rayleigh paths with an exponential profile, scaled so that the SNR stays as set. The carrier is 2.437, 5.5 or 6.425 GHz, and shares its crystal with the sample clock.',
  ),
};

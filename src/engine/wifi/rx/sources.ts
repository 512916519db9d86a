import { BE } from '../spec/sources';

export const ASSUMED = {
  receiver: BE.assumed(
    'receive procedure',
    'The Wi-Fi receiver',
    "The standard leaves it open. This one reads the preamble from one antenna. It looks for the L-STF in 20 MHz channels on a 5 MHz grid around the recording's centre, with offsets of up to 625 kHz. Only if none fits does it look in between.",
  ),
  dataReceiver: BE.assumed(
    'receive procedure',
    'The receiver of the Data field',
    'It takes the channel from the LTF, smoothed as far as the noise warrants, and phase, clock and gain from the pilots. An MMSE equaliser uses all antennas. EVM is of the data tones of one PPDU, and includes the noise and the channel of the recording. Back-off is that of Rapp’s amplifier, and phase noise is corrected as if its corner were 100 kHz.',
  ),
  dc: BE.assumed(
    'receive procedure',
    'DC in a recording',
    'It is one constant for each channel of the recording, found mostly where the air is quiet.',
  ),
  learntLtf: BE.assumed(
    'EHT-LTF',
    'An LTF that the receiver does not hold',
    'For the 1x LTF above 20 MHz, and for a 2x LTF of 320 MHz that does not decode, each tone takes the sign that makes the channel smooth.',
  ),
  limits: BE.assumed(
    'transmit spectral mask and spectral flatness',
    'Mask and flatness',
    'The mask is 0 dBr up to 0.5 MHz inside the band (0.25 in 20 MHz), -20 dBr at 0.5 MHz outside it, -28 at the bandwidth from the centre and -40 at 1.5 times that; non-HT has 1 MHz on either side. In a punctured channel it is -20 dBr from 0.5 MHz inside; the standard goes up to 5 dB lower in the middle of one. Flatness is ±4 dB in the inner two thirds of the band, and +4/-6 dB outside.',
  ),
  channel: BE.assumed(
    'receive procedure',
    'The Wi-Fi channel',
    'Twelve Rayleigh paths with an exponential profile between each chain and each antenna, scaled so that the SNR stays as set. Without multipath the antennas hear one chain each in turn, as through cables. The carrier is 2.437, 5.5 or 6.425 GHz, and shares its crystal with the sample clock.',
  ),
};

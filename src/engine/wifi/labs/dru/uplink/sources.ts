import { BN } from '../../../spec/sources';

export const ASSUMED = {
  stations: BN.assumed(
    'Motion #1',
    'The stations of an uplink',
    'Each has an antenna for each stream, uses the 4x LTF with a 3.2 µs GI and 16 µs of nominal padding, and fills its PSDU with an A-MPDU of random frames. DRU pilots have the values of a regular RU of the same size.',
  ),
  accessPoint: BN.assumed(
    'Motion #1',
    "The access point's receiver",
    'It knows its own Trigger and when the answers are due. It follows the pilots of each RU by themselves; users that share an RU are also followed by their data. It does not cancel leakage between users.',
  ),
  budget: BN.assumed(
    'Motion #417',
    'Link budget',
    "An RU needs the standard's minimum sensitivity for 20 MHz, scaled by its share of 242 tones. The loss is that of free space at 6.425 GHz up to 5 m, and then rises with an exponent that can be set. The antennas have no gain.",
  ),
};

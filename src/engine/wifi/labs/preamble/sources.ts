import { BASE, BE, BN } from '../../spec/sources';

export const ASSUMED = {
  payload: BASE.assumed(
    'A-MPDU format',
    'The frames of a payload',
    'Random frames and texts are QoS Data frames of about 1,500 octets between made-up addresses, with no spacing. A length that is too short for one holds an Ack, or only padding.',
  ),
  faults: BE.assumed(
    'transmit specification',
    'Impairments',
    "Each chain has, in this order: IQ imbalance, carrier leakage, Rapp's amplifier with a smoothness of 3, and the phase noise of its radio, which is first-order with a corner at 100 kHz. A measured back-off is the one at which that amplifier fits best.",
  ),
  twoAps: BN.assumed(
    'Motion #206',
    'Two APs at once',
    'Both have the same clock. In Co-BF they steer no nulls, so the receiver tells all streams apart with its own antennas. In Co-SR a second user of the shared BSS makes that AP send too.',
  ),
};

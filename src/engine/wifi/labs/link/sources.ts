import { BN } from '../../spec/sources';

export const ASSUMED = {
  model: BN.assumed(
    'Motion #42',
    'The link model',
    'The LTF and Data fields are simulated tone by tone, with perfect timing and frequency, and a receiver that knows the noise level. Each packet has new Rayleigh paths between each pair of antennas, and the SNR is their mean. LDPC gets 20 iterations.',
  ),
  ppdus: BN.assumed(
    'Motion #42',
    'The PPDU of a curve',
    'The band is an SU PPDU, a regular RU the first of an OFDMA PPDU, and a DRU the first of a TB PPDU, all with 16 µs of nominal padding. The energy of a 2x LTF is spread over every tone, not every other.',
  ),
  beamforming: BN.assumed(
    'Motion #117',
    'Beamforming',
    'The transmitter knows the channel exactly, and sends the streams with equal power along its strongest singular vectors, the strongest first. Without fading, each stream has an antenna to itself.',
  ),
  interferer: BN.assumed(
    'Motion #35',
    'The narrowband interferer',
    'Gaussian noise with sharp edges that starts with the Data field, so the LTF does not show it. It reaches the antennas with equal power and random phases.',
  ),
  throughput: BN.assumed(
    'Motion #42',
    'Throughput',
    'The rate of the Data field times the share of packets without error. Preamble and channel access are not counted.',
  ),
};

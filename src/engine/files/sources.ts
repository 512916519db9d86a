import { sourcesIn } from '../core/source';

const FILES = sourcesIn('802.11', 'base standard');

export const ASSUMED = {
  recordings: FILES.assumed(
    'baseband samples',
    'IQ recordings',
    'No standard covers them. I comes before Q, a raw file is little-endian, and the middle of the recording is 0 Hz. Samples that are no numbers are read as zero.',
  ),
};

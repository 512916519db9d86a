import { LAST_VHT_MCS } from '../../wifi/spec/vht';

/** The highest MCS and the most 20 MHz channels of each format of data. */
export const FORMAT_LIMITS = {
  uhr: { mcs: 13, channels: 16 },
  he: { mcs: 11, channels: 8 },
  vht: { mcs: LAST_VHT_MCS, channels: 8 },
  'non-ht': { mcs: 7, channels: 1 },
};

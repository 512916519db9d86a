export const BANDWIDTHS = [20, 40, 80, 160, 320] as const;
export type Bandwidth = (typeof BANDWIDTHS)[number];

export const TONE_KHZ = 78.125;
export const TONES_PER_CHANNEL = 256;
export const CHANNELS_PER_SUBBLOCK = 4;

/** IEEE 802.11be, Tables 36-5 to 36-7: the outermost tone that may be used, and the outermost DC tone. */
export const TONE_LIMITS: Record<Bandwidth, { edge: number; dc: number }> = {
  20: { edge: 122, dc: 1 },
  40: { edge: 244, dc: 2 },
  80: { edge: 500, dc: 2 },
  160: { edge: 1012, dc: 11 },
  320: { edge: 2036, dc: 11 },
};

export const channelCount = (bandwidth: Bandwidth) => bandwidth / 20;

/** A PPDU of 20 or 40 MHz counts as one subblock. */
export const subblockCount = (bandwidth: Bandwidth) => Math.ceil(bandwidth / 80);

export const subblockOf = (channel: number) => Math.floor(channel / CHANNELS_PER_SUBBLOCK);

export const subblockCentre = (bandwidth: Bandwidth, subblock: number) =>
  (2 * subblock + 1 - subblockCount(bandwidth)) * 2 * TONES_PER_CHANNEL;

/** The 20 MHz channel, from the lowest, that a tone lies in. */
export const channelOfTone = (bandwidth: Bandwidth, tone: number) =>
  Math.floor(tone / TONES_PER_CHANNEL + channelCount(bandwidth) / 2);

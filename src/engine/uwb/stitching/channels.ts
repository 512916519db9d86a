import { CHIP_RATE_MHZ } from '../units';

export const SUB_BAND_MHZ = CHIP_RATE_MHZ;

/** IEEE 802.15.4-2020, Table 15-11: each channel's centre in multiples of 499.2 MHz. */
const CENTRE_MULTIPLES = [1, 7, 8, 9, 8, 13, 14, 13, 15, 16, 17, 16, 18, 19, 20, 19];
const WIDE_CHANNELS_MHZ: Record<number, number> = { 4: 1331.2, 7: 1081.6, 11: 1331.2, 15: 1354.97 };

/** Rounds off the error that sums of tenths pick up. */
export const exactMhz = (mhz: number) => Math.round(mhz * 100) / 100;

export const CHANNELS = CENTRE_MULTIPLES.map((multiple, channel) => ({
  channel,
  centerMhz: exactMhz(multiple * SUB_BAND_MHZ),
  widthMhz: WIDE_CHANNELS_MHZ[channel] ?? SUB_BAND_MHZ,
}));

export const BANDS = [
  { name: 'sub-gigahertz band', fromMhz: 249.6, toMhz: 748.8 },
  { name: 'low band', fromMhz: 3244.8, toMhz: 4742.4 },
  { name: 'high band', fromMhz: 6240, toMhz: 10233.6 },
];

/** The 802.15.4ab sensing draft, Table 7: the step between carriers for each grid. */
export const GRID_STEPS_MHZ = [499.2, 124.8, 249.6, 374.4];

export const overlapPercent = (grid: number) => Math.round(100 * (1 - GRID_STEPS_MHZ[grid] / SUB_BAND_MHZ));

export const FEEDBACK_MODES = [
  'After each transmission',
  'All of them at the end',
  'Aggregated channel at the end',
];

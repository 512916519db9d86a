export const RATES_MBPS = [1.95, 7.8, 31.2, 62.4, 124.8] as const;
export type RateMbps = (typeof RATES_MBPS)[number];

/** A data symbol is a burst for g0, a guard, a burst for g1 and a guard, all equally long. */
export interface BurstShape {
  pulses: number;
  spacingChips: number;
}

/** The HPRF modulation of IEEE 802.15.4z-2020, at the rates of 802.15.4ab. */
export const BURSTS: Record<RateMbps, BurstShape> = {
  1.95: { pulses: 32, spacingChips: 2 },
  7.8: { pulses: 8, spacingChips: 2 },
  31.2: { pulses: 4, spacingChips: 1 },
  62.4: { pulses: 2, spacingChips: 1 },
  124.8: { pulses: 1, spacingChips: 1 },
};

export const burstChips = ({ pulses, spacingChips }: BurstShape) => pulses * spacingChips;

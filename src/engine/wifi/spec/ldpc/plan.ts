import { RATES, type Rate } from '../mcs';

/** How a user's bits are cut into codewords. The three counts of bits are totals over all codewords. */
export interface CodewordPlan {
  count: number;
  length: 648 | 1296 | 1944 | 3888;
  shortened: number;
  punctured: number;
  repeated: number;
}

/** With no more coded bits than this, 2xLDPC is not used. */
export const LDPC_2X_ABOVE_BITS = 3888;

/** The table of the 802.11bn framework, Motion #55. */
function choose(
  payloadBits: number,
  availableBits: number,
  rate: Rate,
  is2x: boolean,
): [number, CodewordPlan['length']] {
  const hasRoom = (margin: number) => availableBits >= payloadBits + Math.round(margin * (1 - RATES[rate]));
  if (availableBits <= 648) return [1, hasRoom(912) ? 1296 : 648];
  if (availableBits <= 1296) return [1, hasRoom(1464) ? 1944 : 1296];
  if (availableBits <= 1944) return [1, 1944];
  if (availableBits <= 2592) return [2, hasRoom(2916) ? 1944 : 1296];
  const length = is2x && availableBits > LDPC_2X_ABOVE_BITS ? 3888 : 1944;
  return [Math.ceil(payloadBits / Math.round(length * RATES[rate])), length];
}

/** `sentBits` is more than `availableBits` if the PPDU has the extra symbol segment. */
export function planCodewords(
  payloadBits: number,
  availableBits: number,
  rate: Rate,
  is2x: boolean,
  sentBits = availableBits,
): CodewordPlan {
  const [count, length] = choose(payloadBits, availableBits, rate, is2x);
  const shortened = Math.max(0, count * Math.round(length * RATES[rate]) - payloadBits);
  const surplus = count * length - shortened - sentBits;
  return { count, length, shortened, punctured: Math.max(0, surplus), repeated: Math.max(0, -surplus) };
}

/** Whether so much parity would be punctured that the PPDU must grow. */
export function needsExtraSegment(
  { count, length, shortened, punctured }: CodewordPlan,
  rate: Rate,
): boolean {
  const infoBits = Math.round(length * RATES[rate]);
  const parityBits = count * (length - infoBits);
  const isLittleShortened = 10 * shortened * (length - infoBits) < 12 * punctured * infoBits;
  return 10 * punctured > 3 * parityBits || (10 * punctured > parityBits && isLittleShortened);
}

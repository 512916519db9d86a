import type { Bits } from '../bits/bits';

/**
 * The CRC of the 802.11 PHY headers: the register starts as all ones and is sent inverted, highest bit first.
 * `polynomial` leaves out its leading term.
 */
export function invertedCrc(bits: Bits, width: number, polynomial: number): Bits {
  const mask = 2 ** width - 1;
  let register = mask;
  for (const bit of bits) {
    const feedback = ((register >>> (width - 1)) ^ bit) & 1;
    register = ((register << 1) ^ (feedback ? polynomial : 0)) & mask;
  }
  return Uint8Array.from({ length: width }, (_, i) => (~register >>> (width - 1 - i)) & 1);
}

const FRAME_POLYNOMIAL = 0x04c11db7;

/** The FCS of an IEEE 802 frame. */
export const frameCheck = (bits: Bits) => invertedCrc(bits, 32, FRAME_POLYNOMIAL);

/** The bits of `covered` whose flip would make its FCS, from bit `first` on, what was sent. It takes one pass. */
export function frameCheckSuspects(covered: Bits, sent: Bits, first = 0): number[] {
  const right = frameCheck(covered).subarray(first);
  const syndrome = sent.reduce((value, bit, n) => 2 * value + (bit ^ right[n]), 0);
  const suspects: number[] = [];
  // A CRC is linear, so what a flip does to it depends only on how many bits follow.
  for (let bit = covered.length - 1, change = FRAME_POLYNOMIAL; bit >= 0; bit--) {
    if ((change << first) >>> (32 - sent.length) === syndrome) suspects.push(bit);
    change = (change << 1) ^ (change >>> 31 ? FRAME_POLYNOMIAL : 0);
  }
  return suspects;
}

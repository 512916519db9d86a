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

/** The FCS of an IEEE 802 frame. */
export const frameCheck = (bits: Bits) => invertedCrc(bits, 32, 0x04c11db7);

// The arithmetic of min-sum, on sixteen lanes. src/engine/coding/ldpc/reference.ts gives the reasons.
import { MAX_STEPS } from '../../src/engine/coding/ldpc/fixed-point';

// V8 builds a vector constant anew at each use, but keeps a loaded one in its register.
export const ONE = memory.data<u8>([1]);
export const LIMIT = memory.data<u8>([u8(MAX_STEPS)]);

/** The second least magnitude, once `next` has joined the others. */
// @inline
export function secondWith(next: v128, least: v128, second: v128): v128 {
  return i8x16.min_u(second, i8x16.max_u(least, next));
}

/** (3 x + 2) >> 2. Bytes have no shift of their own on x86, but they have a mean that rounds up. */
// @inline
export function threeQuarters(x: v128, zero: v128, one: v128): v128 {
  return i8x16.avgr_u(x, i8x16.avgr_u(i8x16.sub_sat_u(x, one), zero));
}

/**
 * A check's new message to a bit. `top` is the least magnitude plus the answer for the bit that has it. For every
 * other bit, `top` less its magnitude is at most `usual`, so a maximum picks the answer without a comparison.
 */
// @inline
export function answerTo(magnitude: v128, negative: v128, usual: v128, top: v128): v128 {
  return i8x16.sub(v128.xor(i8x16.max_u(usual, i8x16.sub_sat_u(top, magnitude)), negative), negative);
}

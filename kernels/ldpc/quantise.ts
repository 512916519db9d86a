// The twin of src/engine/coding/ldpc/quantise.ts, which gives the reasons.
import {
  MAX_STEPS,
  FLOAT_EXPONENT_BIAS,
  MAX_OCTAVES,
  STEPS_PER_LLR,
  WEAK_EXPONENT,
} from '../../src/engine/coding/ldpc/fixed-point';
import { infoBits, length, llrsAt, stepsAt } from './layout';

const CONSTANTS = memory.data<f32>([f32(-MAX_STEPS), f32(3 << 22)]);

function exponentsOf(at: usize): v128 {
  const low = i32x4.shr_u(i32x4.shl(v128.load(at), 1), 24);
  return i16x8.narrow_i32x4_s(low, i32x4.shr_u(i32x4.shl(v128.load(at, 16), 1), 24));
}

/** How many of the exponent fields at `stepsAt` are lower than `field`. */
function below(field: i32): i32 {
  const highest = i8x16.splat(i8(field - 1));
  let count = 0;
  for (let at = stepsAt, end = at + length; at < end; at += 16)
    count += popcnt(i8x16.bitmask(i8x16.le_u(v128.load(at), highest)));
  return count;
}

function octavesOf(): i32 {
  for (let from = llrsAt, to = stepsAt, end = to + length; to < end; from += 64, to += 16)
    v128.store(to, i8x16.narrow_i16x8_u(exponentsOf(from), exponentsOf(from + 32)));
  v128.store(stepsAt + length, i8x16.splat(-1));
  const checks = i32(length - infoBits);
  const weak = FLOAT_EXPONENT_BIAS + WEAK_EXPONENT;
  let octaves = 0;
  while (octaves > -MAX_OCTAVES && below(weak + octaves - 1) > checks) octaves--;
  if (octaves < 0) return octaves;
  const punctured = below(1);
  while (octaves < MAX_OCTAVES && 2 * below(weak + octaves) < checks + punctured) octaves++;
  return octaves;
}

/**
 * Adding 1.5 * 2^23 leaves the rounded value in a float's low bits, at less cost than a conversion. Narrowing to
 * bytes then sets the upper limit.
 */
function rounded(llrs: v128, scale: v128, low: v128, rounder: v128): v128 {
  const scaled = f32x4.mul(v128.and(llrs, f32x4.eq(llrs, llrs)), scale);
  return i32x4.sub(f32x4.add(f32x4.pmax(low, scaled), rounder), rounder);
}

/** From `llrsAt` to `stepsAt`. */
export function quantise(): void {
  const power = reinterpret<f32>((FLOAT_EXPONENT_BIAS - octavesOf()) << 23);
  const scale = f32x4.splat(f32(STEPS_PER_LLR) * power);
  const low = v128.load32_splat(CONSTANTS);
  const rounder = v128.load32_splat(CONSTANTS, 4);
  for (let from = llrsAt, to = stepsAt, end = to + length; to < end; from += 64, to += 16) {
    const first = i16x8.narrow_i32x4_s(
      rounded(v128.load(from), scale, low, rounder),
      rounded(v128.load(from, 16), scale, low, rounder),
    );
    const second = i16x8.narrow_i32x4_s(
      rounded(v128.load(from, 32), scale, low, rounder),
      rounded(v128.load(from, 48), scale, low, rounder),
    );
    v128.store(to, i8x16.narrow_i16x8_s(first, second));
  }
}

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
const SCALE = memory.data(4, 4);
const BYTES = memory.data<u8>([0xff, 0, 0x80]);

/** The upper halves of eight floats, out of order. */
// @inline
function halvesOf(first: v128, second: v128): v128 {
  return i16x8.shuffle(first, second, 0, 9, 2, 11, 4, 13, 6, 15);
}

/** Writes the exponent fields to `stepsAt`, out of order and less 128, which lets signed bytes compare them. */
function takeExponents(): void {
  const lowBytes = v128.load16_splat(BYTES);
  const bias = v128.load8_splat(BYTES, 2);
  // Whole runs of 64 are counted, and what fills the last is never lower than a field.
  for (let at = llrsAt + 4 * length, end = at + 4 * 64; at < end; at += 16) v128.store(at, i32x4.splat(-1));
  for (let from = llrsAt, to = stepsAt, end = to + ((length + 63) & ~63); to < end; from += 64, to += 16) {
    const low = i16x8.shr_u(halvesOf(v128.load(from, 2), v128.load(from, 16)), 7);
    const high = i16x8.shl(halvesOf(v128.load(from, 34), v128.load(from, 48)), 1);
    v128.store(to, v128.xor(v128.bitselect(low, high, lowBytes), bias));
  }
}

/** How many of the exponent fields at `stepsAt` are lower than `field`. */
function below(field: i32): i32 {
  const bound = i8x16.splat(i8(field - 128));
  let counts = i16x8.splat(0);
  for (let at = stepsAt, end = at + length; at < end; at += 64) {
    const first = i8x16.add(i8x16.lt_s(v128.load(at), bound), i8x16.lt_s(v128.load(at, 16), bound));
    const second = i8x16.add(i8x16.lt_s(v128.load(at, 32), bound), i8x16.lt_s(v128.load(at, 48), bound));
    counts = i16x8.sub(counts, i16x8.extadd_pairwise_i8x16_s(i8x16.add(first, second)));
  }
  const sums = i32x4.extadd_pairwise_i16x8_u(counts);
  return (
    i32x4.extract_lane(sums, 0) +
    i32x4.extract_lane(sums, 1) +
    i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3)
  );
}

function octavesOf(): i32 {
  takeExponents();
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
  // V8 would work a splat out anew in each round of the loop, but not a load.
  store<f32>(SCALE, f32(STEPS_PER_LLR) * power);
  const scale = v128.load32_splat(SCALE);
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

// The logarithm, sine and cosine of four lanes, to about 5e-7. src/engine/coding/ldpc/noise.ts has their twins.

// V8 builds a vector constant anew at each use, which costs more than loading it.
const HALF = memory.data<f32>([0.5]);
const ONE = memory.data<f32>([1]);
const ROOT_HALF = memory.data<i32>([0x3f3504f3]);
const WORD_BITS = memory.data<i32>([31]);
const TWO_LN2 = memory.data<f32>([f32(2 * Math.LN2)]);
const ANGLE_STEP = memory.data<f32>([f32(Math.PI / 4294967296.0)]);
const LOG_TERMS = memory.data<f32>([-4.0 / 7, -4.0 / 5, -4.0 / 3, -4]);
const SINE_TERMS = memory.data<f32>([-1.0 / 39916800, 1.0 / 362880, -1.0 / 5040, 1.0 / 120, -1.0 / 6, 1]);
const COSINE_TERMS = memory.data<f32>([-1.0 / 3628800, 1.0 / 40320, -1.0 / 720, 1.0 / 24, -1.0 / 2, 1]);

// @inline
function withTerm(sum: v128, square: v128, termAt: usize): v128 {
  return f32x4.add(f32x4.mul(sum, square), v128.load32_splat(termAt));
}

// @inline
function fourTerms(terms: usize, square: v128): v128 {
  const two = withTerm(v128.load32_splat(terms), square, terms + 4);
  return withTerm(withTerm(two, square, terms + 8), square, terms + 12);
}

// @inline
function sixTerms(terms: usize, square: v128): v128 {
  return withTerm(withTerm(fourTerms(terms, square), square, terms + 16), square, terms + 20);
}

/** sqrt(-2 ln u), where each word picks u from (0, 1). */
// @inline
export function radiiOf(words: v128): v128 {
  const one = v128.load32_splat(ONE);
  const uniform = f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_u(words, 1)), v128.load32_splat(HALF));
  const exponent = i32x4.shr_s(i32x4.sub(uniform, v128.load32_splat(ROOT_HALF)), 23);
  const mantissa = i32x4.sub(uniform, i32x4.shl(exponent, 23));
  const ratio = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
  const halvings = f32x4.convert_i32x4_s(i32x4.sub(v128.load32_splat(WORD_BITS), exponent));
  const whole = f32x4.mul(halvings, v128.load32_splat(TWO_LN2));
  const part = f32x4.mul(ratio, fourTerms(LOG_TERMS, f32x4.mul(ratio, ratio)));
  return f32x4.sqrt(f32x4.add(whole, part));
}

/** Signed words as angles from -π/2 to π/2, where the next two functions hold. */
// @inline
export function anglesOf(words: v128): v128 {
  return f32x4.mul(f32x4.convert_i32x4_s(words), v128.load32_splat(ANGLE_STEP));
}

// @inline
export function cosinesOf(angles: v128): v128 {
  return sixTerms(COSINE_TERMS, f32x4.mul(angles, angles));
}

// @inline
export function sinesOf(angles: v128): v128 {
  return f32x4.mul(angles, sixTerms(SINE_TERMS, f32x4.mul(angles, angles)));
}

// The twin of src/engine/coding/ldpc/noise.ts, which describes the method.

export const streamAt: usize = memory.data(64, 16);

const ROOT_HALF_BITS = 0x3f3504f3;

function rotated(words: v128, by: i32): v128 {
  return v128.or(i32x4.shl(words, by), i32x4.shr_u(words, 32 - by));
}

/** Fills whole vectors from `start` until `end` is reached. */
function drawWords(start: usize, end: usize): void {
  let a = v128.load(streamAt);
  let b = v128.load(streamAt, 16);
  let c = v128.load(streamAt, 32);
  let d = v128.load(streamAt, 48);
  for (let at = start; at < end; at += 16) {
    v128.store(at, i32x4.add(rotated(i32x4.add(a, d), 7), a));
    const shifted = i32x4.shl(b, 9);
    c = v128.xor(c, a);
    d = v128.xor(d, b);
    b = v128.xor(b, c);
    a = v128.xor(a, d);
    c = v128.xor(c, shifted);
    d = rotated(d, 11);
  }
  v128.store(streamAt, a);
  v128.store(streamAt, b, 16);
  v128.store(streamAt, c, 32);
  v128.store(streamAt, d, 48);
}

export function drawBits(start: usize, count: usize): void {
  drawWords(start, start + count);
  const one = i8x16.splat(1);
  for (let at = start; at < start + count; at += 16) v128.store(at, v128.and(v128.load(at), one));
}

// V8 builds a vector constant anew at each use, which costs more than loading it.
const LOG_TERMS = memory.data<f32>([-4.0 / 7, -4.0 / 5, -4.0 / 3, -4]);
const SINE_TERMS = memory.data<f32>([-1.0 / 39916800, 1.0 / 362880, -1.0 / 5040, 1.0 / 120, -1.0 / 6, 1]);
const COSINE_TERMS = memory.data<f32>([-1.0 / 3628800, 1.0 / 40320, -1.0 / 720, 1.0 / 24, -1.0 / 2, 1]);

function withTerm(sum: v128, square: v128, termAt: usize): v128 {
  return f32x4.add(f32x4.mul(sum, square), v128.load32_splat(termAt));
}

function fourTerms(terms: usize, square: v128): v128 {
  const two = withTerm(v128.load32_splat(terms), square, terms + 4);
  return withTerm(withTerm(two, square, terms + 8), square, terms + 12);
}

function sixTerms(terms: usize, square: v128): v128 {
  return withTerm(withTerm(fourTerms(terms, square), square, terms + 16), square, terms + 20);
}

/** Turns every other vector of random words into radii. */
function makeRadii(start: usize, end: usize): void {
  const one = f32x4.splat(1);
  for (let at = start; at < end; at += 32) {
    const uniform = f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_u(v128.load(at), 1)), f32x4.splat(0.5));
    const exponent = i32x4.shr_s(i32x4.sub(uniform, i32x4.splat(ROOT_HALF_BITS)), 23);
    const mantissa = i32x4.sub(uniform, i32x4.shl(exponent, 23));
    const ratio = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
    const halvings = f32x4.convert_i32x4_s(i32x4.sub(i32x4.splat(31), exponent));
    const whole = f32x4.mul(halvings, f32x4.splat(f32(2 * Math.LN2)));
    const part = f32x4.mul(ratio, fourTerms(LOG_TERMS, f32x4.mul(ratio, ratio)));
    v128.store(at, f32x4.sqrt(f32x4.add(whole, part)));
  }
}

/** Writes `count` floats, rounded up to a multiple of eight. */
export function drawNoise(start: usize, count: usize): void {
  const end = start + 4 * ((count + 7) & ~7);
  drawWords(start, end);
  makeRadii(start, end);
  for (let at = start; at < end; at += 32) {
    const turn = v128.load(at, 16);
    const angle = f32x4.mul(f32x4.convert_i32x4_s(turn), f32x4.splat(f32(Math.PI / 4294967296.0)));
    const square = f32x4.mul(angle, angle);
    const signed = v128.xor(v128.load(at), i32x4.shl(turn, 31));
    v128.store(at, f32x4.mul(signed, sixTerms(COSINE_TERMS, square)));
    v128.store(at, f32x4.mul(signed, f32x4.mul(angle, sixTerms(SINE_TERMS, square))), 16);
  }
}

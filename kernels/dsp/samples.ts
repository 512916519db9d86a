// The twins of src/engine/dsp/complex.ts and amplifier.ts.
import { add, differenceOfProducts, doublesAt, inside, put, sumOfProducts } from './lanes';

/** Samples that share one phasor in double precision, so that its error does not grow. */
const RUN = 32;
/** The turn of each sample of a run against its first: the real parts, then the imaginary ones. */
const TURNS = i32(memory.data(2 * 4 * 32, 16));

export function rotate(re: i32, im: i32, count: i32, c: f64, s: f64, stepRe: f64, stepIm: f64): void {
  let runRe: f64 = 1;
  let runIm: f64 = 0;
  for (let at = TURNS; at < TURNS + 4 * RUN; at += 4) {
    store<f32>(at, f32(runRe));
    store<f32>(at + 4 * RUN, f32(runIm));
    const next = runRe * stepRe - runIm * stepIm;
    runIm = runRe * stepIm + runIm * stepRe;
    runRe = next;
  }
  for (let at = 0, end = 4 * count; at < end;) {
    const firstRe = f32x4.splat(f32(c));
    const firstIm = f32x4.splat(f32(s));
    for (let turn = TURNS, last = min(end, at + 4 * RUN); at < last; at += 16, turn += 16) {
      const turnRe = v128.load(turn);
      const turnIm = v128.load(turn + 4 * RUN);
      const byRe = differenceOfProducts(firstRe, turnRe, firstIm, turnIm);
      const byIm = sumOfProducts(firstRe, turnIm, firstIm, turnRe);
      const x = v128.load(re + at);
      const y = v128.load(im + at);
      put(re + at, differenceOfProducts(x, byRe, y, byIm), end - at);
      put(im + at, sumOfProducts(x, byIm, y, byRe), end - at);
    }
    const next = c * runRe - s * runIm;
    s = c * runIm + s * runRe;
    c = next;
  }
}

export function accumulate(re: i32, im: i32, xs: i32, ys: i32, count: i32, c: f32, s: f32): void {
  const byRe = f32x4.splat(c);
  const byIm = f32x4.splat(s);
  for (let at = 0, end = 4 * count; at < end; at += 16) {
    const x = v128.load(xs + at);
    const y = v128.load(ys + at);
    add(re + at, differenceOfProducts(x, byRe, y, byIm), end - at);
    add(im + at, sumOfProducts(x, byIm, y, byRe), end - at);
  }
}

export function addConstant(re: i32, im: i32, count: i32, x: f32, y: f32): void {
  for (let at = 0, end = 4 * count; at < end; at += 16) {
    add(re + at, f32x4.splat(x), end - at);
    add(im + at, f32x4.splat(y), end - at);
  }
}

/** A `sign` of -1 takes the conjugate of the second. */
export function multiply(re: i32, im: i32, byRe: i32, byIm: i32, count: i32, sign: f32): void {
  for (let at = 0, end = 4 * count; at < end; at += 16) {
    const x = v128.load(re + at);
    const y = v128.load(im + at);
    const c = v128.load(byRe + at);
    const s = f32x4.mul(v128.load(byIm + at), f32x4.splat(sign));
    put(re + at, differenceOfProducts(x, c, y, s), end - at);
    put(im + at, sumOfProducts(x, s, y, c), end - at);
  }
}

export function addProduct(re: i32, im: i32, aRe: i32, aIm: i32, bRe: i32, bIm: i32, count: i32): void {
  for (let at = 0, end = 4 * count; at < end; at += 16) {
    const x = v128.load(aRe + at);
    const y = v128.load(aIm + at);
    const c = v128.load(bRe + at);
    const s = v128.load(bIm + at);
    add(re + at, differenceOfProducts(x, c, y, s), end - at);
    add(im + at, sumOfProducts(x, s, y, c), end - at);
  }
}

export function addPower(sums: i32, re: i32, im: i32, count: i32): void {
  for (let at = 0, end = 4 * count; at < end; at += 16) {
    const x = v128.load(re + at);
    const y = v128.load(im + at);
    add(sums + at, sumOfProducts(x, x, y, y), end - at);
  }
}

/** In double precision, since callers take one such sum from another. */
export function innerProduct(aRe: i32, aIm: i32, bRe: i32, bIm: i32, count: i32, to: i32): void {
  let re = f64x2.splat(0);
  let im = re;
  for (let at = 0, end = 4 * count; at < end; at += 8) {
    const x = doublesAt(aRe + at);
    const y = doublesAt(aIm + at);
    const c = doublesAt(bRe + at);
    const s = doublesAt(bIm + at);
    const wanted = inside(2 * (end - at));
    re = f64x2.add(re, v128.and(wanted, f64x2.add(f64x2.mul(x, c), f64x2.mul(y, s))));
    im = f64x2.add(im, v128.and(wanted, f64x2.sub(f64x2.mul(y, c), f64x2.mul(x, s))));
  }
  v128.store(to, f64x2.add(v128.shuffle<f64>(re, im, 0, 2), v128.shuffle<f64>(re, im, 1, 3)));
}

const ONE_BITS = 0x3f800000;

export function compress(re: i32, im: i32, count: i32, saturation: f32): void {
  const one = f32x4.splat(1);
  const sixth = f32x4.splat(f32(1.0 / 6));
  for (let at = 0, end = 4 * count; at < end; at += 16) {
    const x = v128.load(re + at);
    const y = v128.load(im + at);
    const drive = f32x4.div(sumOfProducts(x, x, y, y), f32x4.splat(saturation));
    const base = f32x4.add(one, f32x4.mul(drive, f32x4.mul(drive, drive)));
    // A float's bits are nearly its logarithm, which gives base^(-1/6) within 6%. Newton's method does the rest.
    const logarithm = f32x4.convert_i32x4_s(i32x4.sub(base, i32x4.splat(ONE_BITS)));
    let gain = i32x4.sub(i32x4.splat(ONE_BITS), i32x4.trunc_sat_f32x4_s(f32x4.mul(logarithm, sixth)));
    for (let round = 0; round < 4; round++) {
      const cube = f32x4.mul(gain, f32x4.mul(gain, gain));
      const miss = f32x4.sub(one, f32x4.mul(f32x4.mul(base, cube), cube));
      gain = f32x4.add(gain, f32x4.mul(f32x4.mul(gain, sixth), miss));
    }
    put(re + at, f32x4.mul(x, gain), end - at);
    put(im + at, f32x4.mul(y, gain), end - at);
  }
}

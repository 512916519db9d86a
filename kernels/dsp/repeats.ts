// How far samples repeat: the twins of src/engine/wifi/rx/detect.ts and src/engine/files/iq/repeats.ts.
import { across, differenceOfProducts, inside, put, sumOfProducts, totalOf } from './lanes';

/** The sums of the lanes of a, b, c and d. */
function totalsOf(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = f32x4.add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
  const cd = f32x4.add(v128.shuffle<f32>(c, d, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 2, 6, 3, 7));
  return f32x4.add(v128.shuffle<f64>(ab, cd, 0, 2), v128.shuffle<f64>(ab, cd, 1, 3));
}

function meanOfSixteen(at: i32): v128 {
  const first = f32x4.add(v128.load(at), v128.load(at, 16));
  const second = f32x4.add(v128.load(at, 32), v128.load(at, 48));
  return f32x4.mul(across(f32x4.add(first, second)), f32x4.splat(0.0625));
}

/** For periods of 16 samples. `work` has room for four floats a period. Gives `periods` - `window` of each result. */
export function likenesses(
  re: i32,
  im: i32,
  periods: i32,
  window: i32,
  floor: f32,
  toRe: i32,
  toIm: i32,
  toLikeness: i32,
  work: i32,
): void {
  const zero = f32x4.splat(0);
  const energies = work;
  const productsRe = work + 4 * (periods + 1);
  const productsIm = productsRe + 4 * (periods + 1);
  let lastRe = zero;
  let lastIm = zero;
  for (let period = 0, lag = 0; period < periods; period++, lag = 64) {
    // Taking the mean out first spares single precision a difference of large sums.
    const meanRe = meanOfSixteen(re + 64 * period);
    const meanIm = meanOfSixteen(im + 64 * period);
    let energy = f32x4.mul(sumOfProducts(meanRe, meanRe, meanIm, meanIm), f32x4.splat(4 * floor));
    let crossRe = zero;
    let crossIm = zero;
    for (let at = 64 * period, end = at + 64; at < end; at += 16) {
      const a = f32x4.sub(v128.load(re + at), meanRe);
      const b = f32x4.sub(v128.load(im + at), meanIm);
      const c = f32x4.sub(v128.load(re + at - lag), lastRe);
      const d = f32x4.sub(v128.load(im + at - lag), lastIm);
      energy = f32x4.add(energy, sumOfProducts(a, a, b, b));
      crossRe = f32x4.add(crossRe, sumOfProducts(a, c, b, d));
      crossIm = f32x4.add(crossIm, differenceOfProducts(b, c, a, d));
    }
    const totals = totalsOf(energy, crossRe, crossIm, zero);
    v128.store32_lane(energies + 4 * period, totals, 0);
    v128.store32_lane(productsRe + 4 * period - 4, totals, 1);
    v128.store32_lane(productsIm + 4 * period - 4, totals, 2);
    lastRe = meanRe;
    lastIm = meanIm;
  }
  for (let at = 0, end = 4 * (periods - window); at < end; at += 16) {
    let x = zero;
    let y = zero;
    let energy = f32x4.mul(
      f32x4.add(v128.load(energies + at), v128.load(energies + at + 4 * window)),
      f32x4.splat(0.5),
    );
    for (let from = at; from < at + 4 * window; from += 4) {
      x = f32x4.add(x, v128.load(productsRe + from));
      y = f32x4.add(y, v128.load(productsIm + from));
      if (from > at) energy = f32x4.add(energy, v128.load(energies + from));
    }
    put(toRe + at, x, end - at);
    put(toIm + at, y, end - at);
    x = f32x4.div(x, energy);
    y = f32x4.div(y, energy);
    const likeness = f32x4.sqrt(sumOfProducts(x, x, y, y));
    put(toLikeness + at, v128.and(likeness, f32x4.gt(energy, zero)), end - at);
  }
}

/** Five sums for each period. The samples go on for one period more. */
export function repeatSums(re: i32, im: i32, period: i32, periods: i32, sums: i32): void {
  const whole = 4 * period;
  const half = 4 * (period >> 1);
  for (; periods; periods--, re += whole, im += whole, sums += 20) {
    let energy = f32x4.splat(0);
    let wholeRe = energy;
    let wholeIm = energy;
    let halfRe = energy;
    let halfIm = energy;
    for (let at = 0; at < whole; at += 16) {
      const wanted = inside(whole - at);
      const a = v128.and(wanted, v128.load(re + at));
      const b = v128.and(wanted, v128.load(im + at));
      const c = v128.and(wanted, v128.load(re + at + whole));
      const d = v128.and(wanted, v128.load(im + at + whole));
      const e = v128.and(wanted, v128.load(re + at + half));
      const f = v128.and(wanted, v128.load(im + at + half));
      energy = f32x4.add(energy, f32x4.add(sumOfProducts(a, a, b, b), sumOfProducts(c, c, d, d)));
      wholeRe = f32x4.add(wholeRe, sumOfProducts(a, c, b, d));
      wholeIm = f32x4.add(wholeIm, differenceOfProducts(a, d, b, c));
      halfRe = f32x4.add(halfRe, sumOfProducts(a, e, b, f));
      halfIm = f32x4.add(halfIm, differenceOfProducts(a, f, b, e));
    }
    store<f32>(sums, totalOf(energy) / 2);
    v128.store(sums, totalsOf(wholeRe, wholeIm, halfRe, halfIm), 4);
  }
}

// The twins of src/engine/dsp/window.ts, resample.ts and correlate.ts.
import { add, put, totalOf } from './lanes';

/** Both arrays start over at their ends, which lie `toCount` and `fromCount` floats on. */
export function addCyclic(
  to: i32,
  toCount: i32,
  toFirst: i32,
  from: i32,
  fromCount: i32,
  fromFirst: i32,
  weights: i32,
  count: i32,
  gain: f32,
): void {
  while (count) {
    const run = min(count, min(toCount - toFirst, fromCount - fromFirst));
    const target = to + 4 * toFirst;
    const source = from + 4 * fromFirst;
    for (let at = 0, end = 4 * run; at < end; at += 16) {
      const weight = f32x4.mul(v128.load(weights + at), f32x4.splat(gain));
      add(target + at, f32x4.mul(weight, v128.load(source + at)), end - at);
    }
    weights += 4 * run;
    count -= run;
    toFirst = toFirst + run < toCount ? toFirst + run : 0;
    fromFirst = fromFirst + run < fromCount ? fromFirst + run : 0;
  }
}

/** Gives outputs from number `first` on. The samples start at position `origin`, and hold every tap. */
export function resample(
  re: i32,
  im: i32,
  origin: f64,
  toRe: i32,
  toIm: i32,
  first: f64,
  count: i32,
  start: f64,
  step: f64,
  kernels: i32,
  taps: i32,
  phases: f64,
): void {
  for (let to = 0, n = first; to < 4 * count; to += 4, n++) {
    const position = start + n * step;
    const whole = floor(position);
    const from = 4 * (i32(whole - origin) + 1 - taps / 2);
    const kernel = kernels + 4 * taps * i32((position - whole) * phases + 0.5);
    let sumRe = f32x4.splat(0);
    let sumIm = sumRe;
    for (let at = 0; at < 4 * taps; at += 16) {
      const weights = v128.load(kernel + at);
      sumRe = f32x4.add(sumRe, f32x4.mul(weights, v128.load(re + from + at)));
      sumIm = f32x4.add(sumIm, f32x4.mul(weights, v128.load(im + from + at)));
    }
    store<f32>(toRe + to, totalOf(sumRe));
    store<f32>(toIm + to, totalOf(sumIm));
  }
}

/** to[n] = the sum over the terms of weight * values[start + n]. It reads up to four vectors too far. */
export function correlate(to: i32, count: i32, values: i32, starts: i32, weights: i32, terms: i32): void {
  for (let at = 0, end = 4 * count; at < end; at += 64) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let term = 0; term < 4 * terms; term += 4) {
      const weight = v128.load32_splat(weights + term);
      const from = values + at + 4 * load<i32>(starts + term);
      a = f32x4.add(a, f32x4.mul(weight, v128.load(from)));
      b = f32x4.add(b, f32x4.mul(weight, v128.load(from, 16)));
      c = f32x4.add(c, f32x4.mul(weight, v128.load(from, 32)));
      d = f32x4.add(d, f32x4.mul(weight, v128.load(from, 48)));
    }
    put(to + at, a, end - at);
    if (at + 16 < end) put(to + at + 16, b, end - at - 16);
    if (at + 32 < end) put(to + at + 32, c, end - at - 32);
    if (at + 48 < end) put(to + at + 48, d, end - at - 48);
  }
}

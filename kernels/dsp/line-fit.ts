// The twin of src/engine/dsp/line-fit.ts. The lanes are four tones in a row, each with its own neighbours.
import { inside, put, sumOfProducts, totalOf } from './lanes';

const NUMBERS = i32(memory.data<i32>([0, 1, 2, 3], 16));

/** No more than `neighbours` - 1 tones on either side are in reach. Writes two doubles to `sums`. */
export function fitLines(
  tones: i32,
  re: i32,
  im: i32,
  count: i32,
  neighbours: i32,
  reach: f32,
  toRe: i32,
  toIm: i32,
  sums: i32,
): void {
  const zero = f32x4.splat(0);
  const reaches = f32x4.splat(reach);
  let ownWeights: f64 = 0;
  let misfit: f64 = 0;
  for (let first = 0; first < count; first += 4) {
    const at = 4 * first;
    const own = v128.load(tones + at);
    const isEdge = first < neighbours || first + 4 + neighbours > count;
    let weights = zero;
    let moment = zero;
    let spread = zero;
    let sumRe = zero;
    let sumIm = zero;
    let tiltRe = zero;
    let tiltIm = zero;
    for (let k = max(-3, first + 1 - neighbours), end = min(count, first + neighbours); k < end; k++) {
      const other = 4 * k;
      const distance = f32x4.convert_i32x4_s(i32x4.sub(v128.load(tones + other), own));
      let weight = f32x4.pmax(zero, f32x4.sub(reaches, f32x4.abs(distance)));
      let x = v128.load(re + other);
      let y = v128.load(im + other);
      if (isEdge) {
        const exists = i32x4.lt_u(i32x4.add(i32x4.splat(k), v128.load(NUMBERS)), i32x4.splat(count));
        weight = v128.and(weight, exists);
        x = v128.and(x, exists);
        y = v128.and(y, exists);
      }
      const lever = f32x4.mul(weight, distance);
      weights = f32x4.add(weights, weight);
      moment = f32x4.add(moment, lever);
      spread = f32x4.add(spread, f32x4.mul(lever, distance));
      sumRe = f32x4.add(sumRe, f32x4.mul(weight, x));
      sumIm = f32x4.add(sumIm, f32x4.mul(weight, y));
      tiltRe = f32x4.add(tiltRe, f32x4.mul(lever, x));
      tiltIm = f32x4.add(tiltIm, f32x4.mul(lever, y));
    }
    const lean = v128.and(f32x4.div(moment, spread), f32x4.ne(spread, zero));
    const whole = f32x4.sub(weights, f32x4.mul(lean, moment));
    const fitRe = f32x4.div(f32x4.sub(sumRe, f32x4.mul(lean, tiltRe)), whole);
    const fitIm = f32x4.div(f32x4.sub(sumIm, f32x4.mul(lean, tiltIm)), whole);
    const left = 4 * count - at;
    put(toRe + at, fitRe, left);
    put(toIm + at, fitIm, left);
    const missRe = f32x4.sub(fitRe, v128.load(re + at));
    const missIm = f32x4.sub(fitIm, v128.load(im + at));
    ownWeights += totalOf(v128.and(f32x4.div(reaches, whole), inside(left)));
    misfit += totalOf(v128.and(sumOfProducts(missRe, missRe, missIm, missIm), inside(left)));
  }
  store<f64>(sums, ownWeights);
  store<f64>(sums, misfit, 8);
}

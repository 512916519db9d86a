// The twins of src/engine/dsp/stored.ts, for values that are a `step` of 1 or 2 apart.
import { inside, put } from './lanes';

function fourAt(values: i32, at: i32, step: i32, zero: v128): v128 {
  const first = v128.load(values + step * at);
  return f32x4.sub(
    step > 1 ? v128.shuffle<f32>(first, v128.load(values + step * at, 16), 0, 2, 4, 6) : first,
    zero,
  );
}

/** The largest magnitude. As whole numbers, magnitudes keep their order, and NaN is above them all. */
export function peak(values: i32, count: i32, step: i32, zero: f32): f32 {
  let most = i32x4.splat(0);
  for (let at = 0, end = 4 * count; at < end; at += 16)
    most = i32x4.max_u(
      most,
      v128.and(inside(end - at), f32x4.abs(fourAt(values, at, step, f32x4.splat(zero)))),
    );
  most = i32x4.max_u(most, v128.shuffle<f32>(most, most, 2, 3, 0, 1));
  return f32x4.extract_lane(i32x4.max_u(most, v128.shuffle<f32>(most, most, 1, 0, 3, 2)), 0);
}

/** In double precision, so that each sample is rounded once. */
function scaled(values: v128, scale: f64): v128 {
  const low = f64x2.mul(f64x2.promote_low_f32x4(values), f64x2.splat(scale));
  const high = f64x2.mul(
    f64x2.promote_low_f32x4(v128.shuffle<f64>(values, values, 1, 1)),
    f64x2.splat(scale),
  );
  return v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
}

/** A sample with a part that is NaN, or further than `limit` from `zero`, becomes 0. */
export function convert(
  i: i32,
  q: i32,
  count: i32,
  step: i32,
  zero: f32,
  limit: f32,
  scale: f64,
  re: i32,
  im: i32,
): void {
  const limits = f32x4.splat(limit);
  for (let at = 0, end = 4 * count; at < end; at += 16) {
    const x = fourAt(i, at, step, f32x4.splat(zero));
    const y = fourAt(q, at, step, f32x4.splat(zero));
    const isSound = v128.and(f32x4.le(f32x4.abs(x), limits), f32x4.le(f32x4.abs(y), limits));
    put(re + at, v128.and(isSound, scaled(x, scale)), end - at);
    put(im + at, v128.and(isSound, scaled(y, scale)), end - at);
  }
}

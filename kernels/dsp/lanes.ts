// Four floats at a time. Loops count in bytes, and `left` is how many of them an array still has.

/** Sixteen bytes of ones, then sixteen of zeros. */
const MASKS = i32(memory.data<i64>([-1, -1, 0, 0], 32));

/** Ones in the lanes that lie inside the array. */
export function inside(left: i32): v128 {
  return v128.load(MASKS + 16 - min(left, 16));
}

export function put(at: i32, values: v128, left: i32): void {
  v128.store(at, left >= 16 ? values : v128.bitselect(values, v128.load(at), v128.load(MASKS + 16 - left)));
}

export function add(at: i32, values: v128, left: i32): void {
  put(at, f32x4.add(v128.load(at), values), left);
}

/** a b + c d. */
export function sumOfProducts(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), f32x4.mul(c, d));
}

/** a b - c d. */
export function differenceOfProducts(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.sub(f32x4.mul(a, b), f32x4.mul(c, d));
}

/** The sum of all lanes, in each. */
export function across(values: v128): v128 {
  const pairs = f32x4.add(values, v128.shuffle<f32>(values, values, 2, 3, 0, 1));
  return f32x4.add(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}

export function totalOf(values: v128): f32 {
  return f32x4.extract_lane(across(values), 0);
}

/** Two floats, as doubles. */
export function doublesAt(at: i32): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(at));
}

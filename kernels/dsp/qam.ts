// The twins of src/engine/wifi/spec/data/tones.ts. `inverted` is 0 where no bit is.

export function mapTones(
  coded: i32,
  sources: i32,
  inverted: i32,
  bitsPerTone: i32,
  levels: i32,
  points: i32,
  signs: i32,
  tones: i32,
  re: i32,
  im: i32,
): void {
  const perAxis = (bitsPerTone + 1) >> 1;
  // For BPSK it is 0.
  const toQ = bitsPerTone - perAxis;
  for (let k = 0; k < tones; k++) {
    const first = load<i32>(points + 4 * k) * bitsPerTone;
    let i = 0;
    let q = 0;
    for (let at = sources + 4 * first, end = at + 4 * perAxis; at < end; at += 4) {
      i = 2 * i + load<u8>(coded + load<i32>(at));
      q = 2 * q + load<u8>(coded + load<i32>(at + 4 * toQ));
    }
    for (let n = 0; inverted && n < perAxis; n++) {
      i ^= i32(load<u8>(inverted + first + n)) << (perAxis - 1 - n);
      q ^= i32(load<u8>(inverted + first + toQ + n)) << (perAxis - 1 - n);
    }
    const sign = f32(load<i8>(signs + k));
    store<f32>(re + 4 * k, sign * load<f32>(levels + 4 * i));
    store<f32>(im + 4 * k, sign * (toQ ? load<f32>(levels + 4 * q) : 0));
  }
}

/** Adds to `soft`. `work` has room for four arrays of `count` floats, each rounded up to a vector. */
export function demapTones(
  re: i32,
  im: i32,
  weights: i32,
  points: i32,
  signs: i32,
  tones: i32,
  sources: i32,
  inverted: i32,
  count: i32,
  bitsPerTone: i32,
  unit: f32,
  soft: i32,
  work: i32,
): void {
  const bytes = (4 * count + 15) & ~15;
  const sumWeights = work + 2 * bytes;
  const values = work + 3 * bytes;
  memory.fill(work, 0, 3 * bytes);
  for (let k = 0; k < tones; k++) {
    const to = work + 4 * load<i32>(points + 4 * k);
    const sign = f32(load<i8>(signs + k));
    store<f32>(to, load<f32>(to) - sign * load<f32>(re + 4 * k));
    store<f32>(to + bytes, load<f32>(to + bytes) - sign * load<f32>(im + 4 * k));
    store<f32>(to + 2 * bytes, load<f32>(to + 2 * bytes) + sign * sign * load<f32>(weights + 4 * k));
  }
  const perAxis = (bitsPerTone + 1) >> 1;
  for (let bit = 0; bit < bitsPerTone; bit++) {
    const distances = bit < perAxis ? work : work + bytes;
    const boundary = f32x4.splat(unit * f32(1 << (perAxis - 1 - (bit % perAxis))));
    for (let at = 0; at < bytes; at += 16) {
      const distance = v128.load(distances + at);
      v128.store(values + at, f32x4.mul(distance, f32x4.splat(4 * unit)));
      v128.store(
        distances + at,
        f32x4.sub(f32x4.abs(distance), f32x4.mul(boundary, v128.load(sumWeights + at))),
      );
    }
    for (let n = 0; inverted && n < count; n++)
      if (load<u8>(inverted + n * bitsPerTone + bit)) store<f32>(values + 4 * n, -load<f32>(values + 4 * n));
    for (
      let at = values, from = sources + 4 * bit;
      at < values + 4 * count;
      at += 4, from += 4 * bitsPerTone
    ) {
      const to = soft + 4 * load<i32>(from);
      store<f32>(to, load<f32>(to) + load<f32>(at));
    }
  }
}

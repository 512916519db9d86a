// The twins of src/engine/dsp/shifts.ts and src/engine/radar/loops.ts.
import { add, differenceOfProducts, inside, put, sumOfProducts } from './lanes';
import { accumulate } from './samples';

function addShifted(
  re: i32,
  im: i32,
  length: i32,
  xs: i32,
  ys: i32,
  count: i32,
  shift: i32,
  c: f32,
  s: f32,
): void {
  const from = max(0, -shift);
  const to = from + shift;
  accumulate(re + 4 * to, im + 4 * to, xs + 4 * from, ys + 4 * from, min(count - from, length - to), c, s);
}

function butterflies(a: i32, b: i32, count: i32, weight: f32): void {
  for (let at = 0, end = 4 * count; at < end; at += 16) {
    const x = f32x4.mul(f32x4.splat(weight), v128.load(a + at));
    const y = v128.load(b + at);
    put(a + at, f32x4.add(x, y), end - at);
    put(b + at, f32x4.sub(x, y), end - at);
  }
}

/** A step is five words, and `work` has room for both rows. */
export function runLattice(
  re: i32,
  im: i32,
  count: i32,
  xs: i32,
  ys: i32,
  inCount: i32,
  steps: i32,
  words: i32,
  length: i32,
  inShift: i32,
  outShift: i32,
  work: i32,
): void {
  const part = 4 * length;
  memory.fill(work, 0, 4 * part);
  for (const last = steps + 4 * words; steps < last; steps += 20) {
    const kind = load<i32>(steps);
    const row = work + 2 * part * load<i32>(steps, 4);
    const shift = load<i32>(steps, 8);
    const c = f32(load<i32>(steps, 12));
    const s = f32(load<i32>(steps, 16));
    if (kind === 0) addShifted(row, row + part, length, xs, ys, inCount, shift + inShift, c, s);
    else if (kind === 2) addShifted(re, im, count, row, row + part, length, shift + outShift, c, s);
    else {
      butterflies(work + 4 * shift, work + 2 * part, length - shift, c);
      butterflies(work + part + 4 * shift, work + 3 * part, length - shift, c);
    }
  }
}

function widened(sums: v128, values: v128): v128 {
  const high = v128.shuffle<f32>(values, values, 2, 3, 2, 3);
  return f64x2.add(sums, f64x2.add(f64x2.promote_low_f32x4(values), f64x2.promote_low_f32x4(high)));
}

/** Only four products at a time are added as floats, so the error stays that of the values themselves. */
export function dot(a: i32, b: i32, count: i32): f64 {
  let sums = f64x2.splat(0);
  const end = a + 4 * count;
  for (; a + 64 <= end; a += 64, b += 64) {
    const first = sumOfProducts(v128.load(a), v128.load(b), v128.load(a, 16), v128.load(b, 16));
    const second = sumOfProducts(v128.load(a, 32), v128.load(b, 32), v128.load(a, 48), v128.load(b, 48));
    sums = widened(sums, f32x4.add(first, second));
  }
  for (; a < end; a += 16, b += 16)
    sums = widened(sums, v128.and(inside(end - a), f32x4.mul(v128.load(a), v128.load(b))));
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

/** Two samples, with I and Q in turn, times j. */
function timesJ(pairs: v128): v128 {
  return f32x4.mul(v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2), f32x4(-1, 1, -1, 1));
}

/** A row is `length` floats, which are whole vectors. */
export function centreRows(values: i32, rows: i32, length: i32): void {
  for (const bytes = 4 * length; rows--; values += bytes) {
    let sums = f64x2.splat(0);
    for (let at = 0; at < bytes; at += 16) sums = widened(sums, v128.load(values + at));
    const low = f32x4.demote_f64x2_zero(f64x2.mul(sums, f64x2.splat(-2.0 / length)));
    const less = v128.shuffle<f32>(low, low, 0, 1, 0, 1);
    for (let at = 0; at < bytes; at += 16) add(values + at, less, 16);
  }
}

export function projectRows(sum: i32, values: i32, rows: i32, length: i32, shape: i32, least: f32): void {
  for (const bytes = 4 * length; rows--; values += bytes, shape += 8) {
    const re = load<f32>(shape);
    const im = load<f32>(shape, 4);
    if (re * re + im * im < least) continue;
    for (let at = 0; at < bytes; at += 16) {
      const pairs = v128.load(values + at);
      add(sum + at, sumOfProducts(pairs, f32x4.splat(re), timesJ(pairs), f32x4.splat(-im)), 16);
    }
  }
}

/** `out` lists `count` arrays. `byTap`, `byAntenna` and `byFrame` hold pairs of rows. */
export function echoRows(
  out: i32,
  count: i32,
  length: i32,
  byTap: i32,
  taps: i32,
  byAntenna: i32,
  antennas: i32,
  byFrame: i32,
  tapsPerRadian: f32,
): void {
  const bytes = 4 * length;
  for (let to = 0; taps--; byTap += 2 * bytes)
    for (let steered = byAntenna; steered < byAntenna + 2 * antennas * bytes; steered += 2 * bytes)
      for (let at = 0; at < bytes; at += 16, to += 16) {
        const pulse = v128.load(byTap + at);
        const gain = v128.load(steered + at);
        const own = f32x4.mul(pulse, gain);
        v128.store(load<i32>(out) + to, own);
        if (count === 1) continue;
        const along = v128.load(byFrame + at);
        const byPhase = timesJ(own);
        const byDelay = f32x4.mul(v128.load(byTap + bytes + at), gain);
        const byLag = f32x4.sub(f32x4.mul(f32x4.splat(tapsPerRadian), byDelay), byPhase);
        const byRate = f32x4.mul(along, byLag);
        const bySine = f32x4.mul(pulse, v128.load(steered + bytes + at));
        v128.store(load<i32>(out, 4) + to, byPhase);
        v128.store(load<i32>(out, 8) + to, byDelay);
        v128.store(load<i32>(out, 12) + to, byRate);
        v128.store(load<i32>(out, 16) + to, f32x4.mul(along, byRate));
        v128.store(load<i32>(out, 20) + to, bySine);
        v128.store(load<i32>(out, 24) + to, f32x4.mul(along, bySine));
        v128.store(load<i32>(out, 28) + to, f32x4.mul(along, own));
        if (count > 8) v128.store(load<i32>(out, 32) + to, f32x4.mul(v128.load(byFrame + bytes + at), byLag));
      }
}

/** It takes eight taps at a time, and may read so many too far. */
export function addDopplerPowers(
  powers: i32,
  block: i32,
  frames: i32,
  taps: i32,
  turns: i32,
  bins: i32,
): void {
  for (const row = 4 * taps; bins--; powers += row, turns += 8 * frames)
    for (let at = 0; at < row; at += 32) {
      let re = f32x4.splat(0);
      let im = re;
      let nextRe = re;
      let nextIm = re;
      for (let turn = turns, from = block + at; turn < turns + 8 * frames; turn += 8, from += 2 * row) {
        const c = v128.load32_splat(turn);
        const s = v128.load32_splat(turn, 4);
        let x = v128.load(from);
        let y = v128.load(from + row);
        re = f32x4.add(re, differenceOfProducts(x, c, y, s));
        im = f32x4.add(im, sumOfProducts(x, s, y, c));
        x = v128.load(from, 16);
        y = v128.load(from + row, 16);
        nextRe = f32x4.add(nextRe, differenceOfProducts(x, c, y, s));
        nextIm = f32x4.add(nextIm, sumOfProducts(x, s, y, c));
      }
      add(powers + at, sumOfProducts(re, re, im, im), row - at);
      if (at + 16 < row) add(powers + at + 16, sumOfProducts(nextRe, nextRe, nextIm, nextIm), row - at - 16);
    }
}

// Stockham's FFT of radix 4, which needs no reordering: each pass reads one buffer and writes another. Real and
// imaginary parts stay apart, so only the first pass shuffles lanes.
//
// `twiddles` has six tables of size / 4 floats: the real and imaginary parts of w^p, w^2p and w^3p.
import { differenceOfProducts, sumOfProducts } from './lanes';

/** Stores lane k of a, b, c and d as vector 2k. */
function storeTransposed(to: i32, a: v128, b: v128, c: v128, d: v128): void {
  const lowAb = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const lowCd = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const highAb = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const highCd = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f64>(lowAb, lowCd, 0, 2));
  v128.store(to, v128.shuffle<f64>(lowAb, lowCd, 1, 3), 32);
  v128.store(to, v128.shuffle<f64>(highAb, highCd, 0, 2), 64);
  v128.store(to, v128.shuffle<f64>(highAb, highCd, 1, 3), 96);
}

// Between passes, four real parts and their four imaginary ones lie side by side, which halves the streams of memory.
// `quarter` is the bytes in a quarter of one part.

function firstPass(re: i32, im: i32, to: i32, quarter: i32, twiddles: i32): void {
  for (let at = 0; at < quarter; at += 16, to += 128) {
    const x = re + at;
    const y = im + at;
    const w = twiddles + at;
    const sumRe = f32x4.add(v128.load(x), v128.load(x + 2 * quarter));
    const restRe = f32x4.sub(v128.load(x), v128.load(x + 2 * quarter));
    const sumIm = f32x4.add(v128.load(y), v128.load(y + 2 * quarter));
    const restIm = f32x4.sub(v128.load(y), v128.load(y + 2 * quarter));
    const oddSumRe = f32x4.add(v128.load(x + quarter), v128.load(x + 3 * quarter));
    const oddRestRe = f32x4.sub(v128.load(x + quarter), v128.load(x + 3 * quarter));
    const oddSumIm = f32x4.add(v128.load(y + quarter), v128.load(y + 3 * quarter));
    const oddRestIm = f32x4.sub(v128.load(y + quarter), v128.load(y + 3 * quarter));
    const bRe = f32x4.add(restRe, oddRestIm);
    const bIm = f32x4.sub(restIm, oddRestRe);
    const cRe = f32x4.sub(sumRe, oddSumRe);
    const cIm = f32x4.sub(sumIm, oddSumIm);
    const dRe = f32x4.sub(restRe, oddRestIm);
    const dIm = f32x4.add(restIm, oddRestRe);
    storeTransposed(
      to,
      f32x4.add(sumRe, oddSumRe),
      differenceOfProducts(bRe, v128.load(w), bIm, v128.load(w + quarter)),
      differenceOfProducts(cRe, v128.load(w + 2 * quarter), cIm, v128.load(w + 3 * quarter)),
      differenceOfProducts(dRe, v128.load(w + 4 * quarter), dIm, v128.load(w + 5 * quarter)),
    );
    storeTransposed(
      to + 16,
      f32x4.add(sumIm, oddSumIm),
      sumOfProducts(bIm, v128.load(w), bRe, v128.load(w + quarter)),
      sumOfProducts(cIm, v128.load(w + 2 * quarter), cRe, v128.load(w + 3 * quarter)),
      sumOfProducts(dIm, v128.load(w + 4 * quarter), dRe, v128.load(w + 5 * quarter)),
    );
  }
}

function storeTurned(to: i32, re: v128, im: v128, twiddle: i32, quarter: i32): void {
  const c = v128.load32_splat(twiddle);
  const s = v128.load32_splat(twiddle + quarter);
  v128.store(to, differenceOfProducts(re, c, im, s));
  v128.store(to, sumOfProducts(im, c, re, s), 16);
}

/** `run` is the bytes of one part that share their twiddles. */
function middlePass(from: i32, to: i32, quarter: i32, run: i32, twiddles: i32): void {
  const apart = 2 * quarter;
  const step = 2 * run;
  for (let w = twiddles, last = w + quarter; w < last; w += run, to += 3 * step) {
    for (const end = from + step; from < end; from += 32, to += 32) {
      const b = from + apart;
      const c = b + apart;
      const d = c + apart;
      const sumRe = f32x4.add(v128.load(from), v128.load(c));
      const restRe = f32x4.sub(v128.load(from), v128.load(c));
      const sumIm = f32x4.add(v128.load(from, 16), v128.load(c, 16));
      const restIm = f32x4.sub(v128.load(from, 16), v128.load(c, 16));
      const oddSumRe = f32x4.add(v128.load(b), v128.load(d));
      const oddRestRe = f32x4.sub(v128.load(b), v128.load(d));
      const oddSumIm = f32x4.add(v128.load(b, 16), v128.load(d, 16));
      const oddRestIm = f32x4.sub(v128.load(b, 16), v128.load(d, 16));
      v128.store(to, f32x4.add(sumRe, oddSumRe));
      v128.store(to, f32x4.add(sumIm, oddSumIm), 16);
      storeTurned(to + 2 * step, f32x4.sub(sumRe, oddSumRe), f32x4.sub(sumIm, oddSumIm), w + apart, quarter);
      storeTurned(to + step, f32x4.add(restRe, oddRestIm), f32x4.sub(restIm, oddRestRe), w, quarter);
      const dRe = f32x4.sub(restRe, oddRestIm);
      storeTurned(to + 3 * step, dRe, f32x4.add(restIm, oddRestRe), w + 2 * apart, quarter);
    }
  }
}

function lastPassOfFour(from: i32, re: i32, im: i32, quarter: i32, scale: v128): void {
  const apart = 2 * quarter;
  for (const end = re + quarter; re < end; re += 16, im += 16, from += 32) {
    const b = from + apart;
    const c = b + apart;
    const d = c + apart;
    const sumRe = f32x4.add(v128.load(from), v128.load(c));
    const restRe = f32x4.sub(v128.load(from), v128.load(c));
    const sumIm = f32x4.add(v128.load(from, 16), v128.load(c, 16));
    const restIm = f32x4.sub(v128.load(from, 16), v128.load(c, 16));
    const oddSumRe = f32x4.add(v128.load(b), v128.load(d));
    const oddRestRe = f32x4.sub(v128.load(b), v128.load(d));
    const oddSumIm = f32x4.add(v128.load(b, 16), v128.load(d, 16));
    const oddRestIm = f32x4.sub(v128.load(b, 16), v128.load(d, 16));
    v128.store(re, f32x4.mul(scale, f32x4.add(sumRe, oddSumRe)));
    v128.store(re + quarter, f32x4.mul(scale, f32x4.add(restRe, oddRestIm)));
    v128.store(re + 2 * quarter, f32x4.mul(scale, f32x4.sub(sumRe, oddSumRe)));
    v128.store(re + 3 * quarter, f32x4.mul(scale, f32x4.sub(restRe, oddRestIm)));
    v128.store(im, f32x4.mul(scale, f32x4.add(sumIm, oddSumIm)));
    v128.store(im + quarter, f32x4.mul(scale, f32x4.sub(restIm, oddRestRe)));
    v128.store(im + 2 * quarter, f32x4.mul(scale, f32x4.sub(sumIm, oddSumIm)));
    v128.store(im + 3 * quarter, f32x4.mul(scale, f32x4.add(restIm, oddRestRe)));
  }
}

function lastPassOfTwo(from: i32, re: i32, im: i32, half: i32, scale: v128): void {
  for (const end = re + half; re < end; re += 16, im += 16, from += 32) {
    const other = from + 2 * half;
    v128.store(re, f32x4.mul(scale, f32x4.add(v128.load(from), v128.load(other))));
    v128.store(re + half, f32x4.mul(scale, f32x4.sub(v128.load(from), v128.load(other))));
    v128.store(im, f32x4.mul(scale, f32x4.add(v128.load(from, 16), v128.load(other, 16))));
    v128.store(im + half, f32x4.mul(scale, f32x4.sub(v128.load(from, 16), v128.load(other, 16))));
  }
}

/**
 * Of `count` samples and zeros up to `size`, which is at least 16. The output may be the input. `work` has room for
 * 5 `size` floats. With the two parts swapped on both sides it is the inverse.
 */
export function fft(
  re: i32,
  im: i32,
  count: i32,
  toRe: i32,
  toIm: i32,
  size: i32,
  scale: f32,
  twiddles: i32,
  work: i32,
): void {
  if (count < size) {
    memory.copy(toRe, re, 4 * count);
    memory.copy(toIm, im, 4 * count);
    memory.fill(toRe + 4 * count, 0, 4 * (size - count));
    memory.fill(toIm + 4 * count, 0, 4 * (size - count));
    re = toRe;
    im = toIm;
  }
  firstPass(re, im, work, size, twiddles);
  // The gap keeps the two buffers out of each other's lines of the cache.
  let spare = work + 8 * size + min(4 * size, 1088);
  let run: i32 = 16;
  for (; run < size; run *= 4) {
    middlePass(work, spare, size, run, twiddles);
    const filled = spare;
    spare = work;
    work = filled;
  }
  if (run === size) lastPassOfFour(work, toRe, toIm, size, f32x4.splat(scale));
  else lastPassOfTwo(work, toRe, toIm, 2 * size, f32x4.splat(scale));
}

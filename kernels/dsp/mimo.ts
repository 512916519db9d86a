// The twins of src/engine/dsp/mimo.ts. A list has the addresses of the real and imaginary parts of each buffer, by rows.
import { across, differenceOfProducts, doublesAt, sumOfProducts } from './lanes';

/** A complex value in each lane: a vector of real parts, then one of imaginary parts. */
const CELL = 32;

// The equaliser takes two tones at a time, in double precision: with more streams than antennas and little noise, its
// matrix is all but singular.

/** The sum of `count` products of cells. A `sign` of -1 takes the conjugates of the first. */
function setDot(to: i32, a: i32, aStep: i32, b: i32, bStep: i32, count: i32, sign: v128): void {
  let re = f64x2.splat(0);
  let im = re;
  for (; count; count--, a += aStep, b += bStep) {
    const x = v128.load(a);
    const y = f64x2.mul(sign, v128.load(a, 16));
    re = f64x2.add(re, f64x2.sub(f64x2.mul(x, v128.load(b)), f64x2.mul(y, v128.load(b, 16))));
    im = f64x2.add(im, f64x2.add(f64x2.mul(x, v128.load(b, 16)), f64x2.mul(y, v128.load(b))));
  }
  v128.store(to, re);
  v128.store(to, im, 16);
}

function invert(matrix: i32, size: i32): void {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const width = size * CELL;
  for (let pivot = 0, own = matrix; pivot < width; pivot += CELL, own += width) {
    const scale = f64x2.div(one, v128.load(own + pivot));
    v128.store(own + pivot, one);
    v128.store(own + pivot, zero, 16);
    for (let at = own; at < own + width; at += 16) v128.store(at, f64x2.mul(scale, v128.load(at)));
    for (let row = matrix; row < matrix + size * width; row += width) {
      if (row === own) continue;
      const a = v128.load(row + pivot);
      const b = v128.load(row + pivot, 16);
      v128.store(row + pivot, zero);
      v128.store(row + pivot, zero, 16);
      for (let k = 0; k < width; k += CELL) {
        const x = v128.load(own + k);
        const y = v128.load(own + k, 16);
        v128.store(row + k, f64x2.sub(v128.load(row + k), f64x2.sub(f64x2.mul(a, x), f64x2.mul(b, y))));
        const im = f64x2.sub(v128.load(row + k, 16), f64x2.add(f64x2.mul(a, y), f64x2.mul(b, x)));
        v128.store(row + k, im, 16);
      }
    }
  }
}

function putDoubles(list: i32, at: i32, values: v128, left: i32): void {
  const floats = f32x4.demote_f64x2_zero(values);
  if (left > 4) v128.store64_lane(load<i32>(list) + at, floats, 0);
  else v128.store32_lane(load<i32>(list) + at, floats, 0);
}

/** For the tones from `first` up to `end`. `work` has room for four square matrices of cells, of the larger side. */
export function equalize(
  channel: i32,
  antennas: i32,
  streams: i32,
  noiseRe: i32,
  noiseIm: i32,
  first: i32,
  end: i32,
  filters: i32,
  weights: i32,
  work: i32,
): void {
  const one = f64x2.splat(1);
  const width = streams * CELL;
  const h = work;
  const whitened = h + antennas * width;
  const errors = whitened + antennas * width;
  const noise = errors + streams * width;
  for (let n = 0; n < antennas * antennas; n++) {
    v128.store(noise + n * CELL, v128.load64_splat(noiseRe + 8 * n));
    v128.store(noise + n * CELL, v128.load64_splat(noiseIm + 8 * n), 16);
  }
  for (let at = 4 * first; at < 4 * end; at += 8) {
    for (let n = 0; n < 2 * antennas * streams; n++)
      v128.store(h + 16 * n, doublesAt(load<i32>(channel + 4 * n) + at));
    for (let row = 0, to = whitened; row < antennas; row++)
      for (let column = 0; column < width; column += CELL, to += CELL)
        setDot(to, noise + row * antennas * CELL, CELL, h + column, width, antennas, one);
    for (let row = 0, to = errors; row < width; row += CELL) {
      for (let column = 0; column < width; column += CELL, to += CELL) {
        setDot(to, h + row, width, whitened + column, width, antennas, f64x2.neg(one));
        if (row === column) v128.store(to, f64x2.add(v128.load(to), one));
      }
    }
    invert(errors, streams);
    for (let stream = 0, list = filters; stream < streams; stream++) {
      const gain = f64x2.div(one, v128.load(errors + stream * (width + CELL)));
      putDoubles(weights + 4 * stream, at, f64x2.sub(gain, one), 4 * end - at);
      for (let row = whitened; row < errors; row += width, list += 8) {
        setDot(h, row, CELL, errors + stream * CELL, width, streams, one);
        putDoubles(list, at, f64x2.mul(gain, v128.load(h)), 4 * end - at);
        putDoubles(list + 4, at, f64x2.neg(f64x2.mul(gain, v128.load(h, 16))), 4 * end - at);
      }
    }
  }
}

// Beamforming goes from each tone to the next, so its lanes are the up to four entries of a column.

const COLUMNS = i32(memory.data(4 * 4 * 32, 16));
const ADJOINT = COLUMNS + 4 * CELL;
const STEERING = ADJOINT + 4 * CELL;
const PRODUCT = STEERING + 4 * CELL;

function setProduct(to: i32, a: i32, inner: i32, b: i32, columns: i32): void {
  for (const end = to + columns * CELL; to < end; to += CELL, b += CELL) {
    let re = f32x4.splat(0);
    let im = re;
    for (let k = 0; k < inner; k++) {
      const c = v128.load32_splat(b + 4 * k);
      const s = v128.load32_splat(b + 4 * k, 16);
      const x = v128.load(a + k * CELL);
      const y = v128.load(a + k * CELL, 16);
      re = f32x4.add(re, differenceOfProducts(x, c, y, s));
      im = f32x4.add(im, sumOfProducts(x, s, y, c));
    }
    v128.store(to, re);
    v128.store(to, im, 16);
  }
}

function orthonormalize(columns: i32): void {
  for (let column = STEERING; column < STEERING + columns * CELL; column += CELL) {
    let re = v128.load(column);
    let im = v128.load(column, 16);
    for (let earlier = STEERING; earlier < column; earlier += CELL) {
      const x = v128.load(earlier);
      const y = v128.load(earlier, 16);
      const a = across(sumOfProducts(x, re, y, im));
      const b = across(differenceOfProducts(x, im, y, re));
      re = f32x4.sub(re, differenceOfProducts(a, x, b, y));
      im = f32x4.sub(im, sumOfProducts(a, y, b, x));
    }
    const length = f32x4.sqrt(across(sumOfProducts(re, re, im, im)));
    v128.store(column, f32x4.div(re, length));
    v128.store(column, f32x4.div(im, length), 16);
  }
}

export function beamform(
  channel: i32,
  antennas: i32,
  transmitters: i32,
  streams: i32,
  tones: i32,
  firstIterations: i32,
  iterations: i32,
  steered: i32,
): void {
  memory.fill(COLUMNS, 0, 16 * CELL);
  for (let n = 0; n < streams; n++) store<f32>(STEERING + n * (CELL + 4), 1);
  for (let at = 0; at < 4 * tones; at += 4) {
    for (let row = 0, list = channel; row < antennas; row++) {
      for (let column = 0; column < transmitters; column++, list += 8) {
        const re = load<f32>(load<i32>(list) + at);
        const im = load<f32>(load<i32>(list, 4) + at);
        store<f32>(COLUMNS + column * CELL + 4 * row, re);
        store<f32>(COLUMNS + column * CELL + 4 * row, im, 16);
        store<f32>(ADJOINT + row * CELL + 4 * column, re);
        store<f32>(ADJOINT + row * CELL + 4 * column, -im, 16);
      }
    }
    setProduct(PRODUCT, COLUMNS, transmitters, STEERING, streams);
    for (let n = at ? iterations : firstIterations; n; n--) {
      setProduct(STEERING, ADJOINT, antennas, PRODUCT, streams);
      orthonormalize(streams);
      setProduct(PRODUCT, COLUMNS, transmitters, STEERING, streams);
    }
    for (let row = 0, list = steered; row < antennas; row++) {
      for (let from = PRODUCT + 4 * row; from < PRODUCT + streams * CELL; from += CELL, list += 8) {
        store<f32>(load<i32>(list) + at, load<f32>(from));
        store<f32>(load<i32>(list, 4) + at, load<f32>(from, 16));
      }
    }
  }
}

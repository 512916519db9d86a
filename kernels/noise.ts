// The twin of src/engine/coding/ldpc/noise.ts, which describes the method.
import { anglesOf, cosinesOf, radiiOf, sinesOf } from './series';

export const streamAt: usize = memory.data(64, 16);

function rotated(words: v128, by: i32): v128 {
  return v128.or(i32x4.shl(words, by), i32x4.shr_u(words, 32 - by));
}

/** Fills whole vectors from `start` until `end` is reached. */
function drawWords(start: usize, end: usize): void {
  let a = v128.load(streamAt);
  let b = v128.load(streamAt, 16);
  let c = v128.load(streamAt, 32);
  let d = v128.load(streamAt, 48);
  for (let at = start; at < end; at += 16) {
    v128.store(at, i32x4.add(rotated(i32x4.add(a, d), 7), a));
    const shifted = i32x4.shl(b, 9);
    c = v128.xor(c, a);
    d = v128.xor(d, b);
    b = v128.xor(b, c);
    a = v128.xor(a, d);
    c = v128.xor(c, shifted);
    d = rotated(d, 11);
  }
  v128.store(streamAt, a);
  v128.store(streamAt, b, 16);
  v128.store(streamAt, c, 32);
  v128.store(streamAt, d, 48);
}

export function drawBits(start: usize, count: usize): void {
  drawWords(start, start + count);
  const one = i8x16.splat(1);
  for (let at = start; at < start + count; at += 16) v128.store(at, v128.and(v128.load(at), one));
}

/** Writes `count` floats, rounded up to a multiple of eight. */
export function drawNoise(start: usize, count: usize): void {
  const end = start + 4 * ((count + 7) & ~7);
  drawWords(start, end);
  // Two at a time, as one alone would wait for its own steps. Of an odd number, the last is worked out twice.
  for (let at = start; at < end; at += 64) {
    const next = min(at + 32, end - 32);
    const first = radiiOf(v128.load(at));
    v128.store(next, radiiOf(v128.load(next)));
    v128.store(at, first);
  }
  for (let at = start; at < end; at += 64) {
    const next = min(at + 32, end - 32);
    const turnA = v128.load(at, 16);
    const turnB = v128.load(next, 16);
    const anglesA = anglesOf(turnA);
    const anglesB = anglesOf(turnB);
    const cosinesA = cosinesOf(anglesA);
    const cosinesB = cosinesOf(anglesB);
    const sinesA = sinesOf(anglesA);
    const sinesB = sinesOf(anglesB);
    const signedA = v128.xor(v128.load(at), i32x4.shl(turnA, 31));
    const signedB = v128.xor(v128.load(next), i32x4.shl(turnB, 31));
    v128.store(at, f32x4.mul(signedA, cosinesA));
    v128.store(at, f32x4.mul(signedA, sinesA), 16);
    v128.store(next, f32x4.mul(signedB, cosinesB));
    v128.store(next, f32x4.mul(signedB, sinesB), 16);
  }
}

// What takes a sine and a cosine for each sample. An angle is a word, of which 2^32 make a turn.
import { anglesOf, cosinesOf, radiiOf, sinesOf } from '../series';
import { add, differenceOfProducts, put, sumOfProducts } from './lanes';

/** The sign bit for the half of the circle that `anglesOf` does not cover. */
function flipsOf(turns: v128): v128 {
  return i32x4.shl(i32x4.shr_u(i32x4.add(turns, i32x4.splat(1 << 30)), 31), 31);
}

/** Bytes of each kind of word that are drawn at a time. */
const DRAWN = 1024;
const WORDS = i32(memory.data(2 * 1024, 16));

/** xoroshiro128+, whose `state` is two words of 64 bits, each with its high half first. Draws go to both kinds in turn. */
function draw(state: i32, bytes: i32): void {
  let a = rotl<u64>(load<u64>(state), 32);
  let b = rotl<u64>(load<u64>(state, 8), 32);
  for (let at = WORDS, end = at + bytes; at < end; at += 4) {
    store<u32>(at, u32(a + b));
    b ^= a;
    a = rotl<u64>(a, 24) ^ b ^ (b << 16);
    b = rotl<u64>(b, 37);
    store<u32>(at + DRAWN, u32(a + b));
    b ^= a;
    a = rotl<u64>(a, 24) ^ b ^ (b << 16);
    b = rotl<u64>(b, 37);
  }
  store<u64>(state, rotl<u64>(a, 32));
  store<u64>(state, rotl<u64>(b, 32), 8);
}

/** The twin of `addNoise` in src/engine/dsp/random.ts, with the same draws. */
export function addNoise(re: i32, im: i32, count: i32, deviation: f32, state: i32): void {
  for (let first = 0, end = 4 * count; first < end; first += DRAWN) {
    const bytes = min(DRAWN, end - first);
    draw(state, bytes);
    for (let at = WORDS; at < WORDS + bytes; at += 16)
      v128.store(at, f32x4.mul(radiiOf(v128.load(at)), f32x4.splat(deviation)));
    for (let at = 0; at < bytes; at += 16) {
      const turns = v128.load(WORDS + DRAWN + at);
      const angles = anglesOf(i32x4.shl(turns, 1));
      const radii = v128.xor(v128.load(WORDS + at), flipsOf(turns));
      add(re + first + at, f32x4.mul(radii, cosinesOf(angles)), bytes - at);
      add(im + first + at, f32x4.mul(radii, sinesOf(angles)), bytes - at);
    }
  }
}

/** The twin of `turnTones` in src/engine/dsp/tones.ts. */
export function turnTones(re: i32, im: i32, tones: i32, count: i32, phase: i32, slope: i32): void {
  for (let at = 0, end = 4 * count; at < end; at += 16) {
    const turns = i32x4.add(i32x4.splat(phase), i32x4.mul(v128.load(tones + at), i32x4.splat(slope)));
    const angles = anglesOf(i32x4.shl(turns, 1));
    const flips = flipsOf(turns);
    const c = v128.xor(cosinesOf(angles), flips);
    const s = v128.xor(sinesOf(angles), flips);
    const x = v128.load(re + at);
    const y = v128.load(im + at);
    put(re + at, differenceOfProducts(x, c, y, s), end - at);
    put(im + at, sumOfProducts(x, s, y, c), end - at);
  }
}

// The transmitter and the channel of a simulation. The twin of src/engine/coding/ldpc/bpsk.ts.
import { drawBits, drawNoise } from '../noise';
import { encode } from './encode';
import { decidedAt, infoBits, length, llrsAt, sentAt, keptAt } from './layout';

// @inline
function llrsOf(noise: v128, signs: v128, means: v128, deviations: v128): v128 {
  return f32x4.add(f32x4.mul(noise, deviations), v128.xor(means, i32x4.shl(signs, 31)));
}

/** Puts the noisy LLRs of a random codeword at `llrsAt`, and keeps its information under the number of a lane. */
export function sendFrame(lane: usize, mean: f32, deviation: f32): void {
  drawBits(sentAt, infoBits);
  encode();
  memory.copy(keptAt + lane * infoBits, sentAt, infoBits);
  drawNoise(llrsAt, length);
  const means = f32x4.splat(mean);
  const deviations = f32x4.splat(deviation);
  for (let from = sentAt, end = from + length, to = llrsAt; from < end; from += 8, to += 32) {
    const bits = v128.load8x8_u(from);
    v128.store(to, llrsOf(v128.load(to), i32x4.extend_low_i16x8_u(bits), means, deviations));
    v128.store(to, llrsOf(v128.load(to, 16), i32x4.extend_high_i16x8_u(bits), means, deviations), 16);
  }
}

/** Counts the information bits at `decidedAt` that differ from those kept for a lane. */
export function wrongBits(lane: usize): i32 {
  const sent = keptAt + lane * infoBits;
  const decided = decidedAt;
  const whole = infoBits & ~7;
  let count: u64 = 0;
  for (let n: usize = 0; n < whole; n += 8) count += popcnt(load<u64>(sent + n) ^ load<u64>(decided + n));
  for (let n = whole; n < infoBits; n++) count += load<u8>(sent + n) ^ load<u8>(decided + n);
  return i32(count);
}

// The transmitter and the channel of a simulation. The twin of src/engine/coding/ldpc/bpsk.ts.
import { loadCyclic, wrapped } from './cyclic';
import { decidedAt, encodingAt, encodingEnd, infoBits, length, llrsAt, sentAt, termsAt, z } from './layout';
import { drawBits, drawNoise } from '../noise';

/** Adds the parity to the information at `sentAt`. */
export function encode(): void {
  const side = z;
  const sent = sentAt;
  for (let step = encodingAt, first = termsAt; step < encodingEnd; step += 8) {
    const end = load<usize>(step, 4);
    for (let next: usize = 0; next < side; next += 16) {
      // The last vector overlaps the one before it, to keep out of the next column.
      const row = min(next, side - 16);
      let sum = i8x16.splat(0);
      for (let term = first; term < end; term += 8) {
        const offset = wrapped(row + load<usize>(term, 4), side);
        sum = v128.xor(sum, loadCyclic(sent + load<usize>(term) * side, offset, side));
      }
      v128.store(sent + load<usize>(step) * side + row, sum);
    }
    first = end;
  }
}

/** Puts a random codeword at `sentAt`, and its noisy LLRs at `llrsAt`. */
export function sendFrame(mean: f32, deviation: f32): void {
  drawBits(sentAt, infoBits);
  encode();
  drawNoise(llrsAt, length);
  const means = f32x4.splat(mean);
  const deviations = f32x4.splat(deviation);
  for (let from = sentAt, end = from + length, to = llrsAt; from < end; from += 4, to += 16) {
    const bits = i32x4.extend_low_i16x8_u(v128.load8x8_u(from));
    const signal = v128.xor(means, i32x4.shl(bits, 31));
    v128.store(to, f32x4.add(f32x4.mul(v128.load(to), deviations), signal));
  }
}

/** Counts the information bits that differ between `sentAt` and `decidedAt`. */
export function wrongBits(): i32 {
  let count = 0;
  for (let n: usize = 0; n < infoBits; n += 16) {
    const wrong = i8x16.bitmask(i8x16.ne(v128.load(sentAt + n), v128.load(decidedAt + n)));
    count += popcnt(wrong & ((1 << min(i32(infoBits - n), 16)) - 1));
  }
  return count;
}

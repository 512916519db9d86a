// Layered min-sum, with the lanes across the checks of a layer. src/engine/coding/ldpc/reference.ts does the same
// arithmetic one check at a time.
import { MAX_STEPS } from '../src/engine/coding/ldpc/fixed-point';
import { loadCyclic, wrapped } from './cyclic';
import {
  columns,
  decidedAt,
  degreesAt,
  degreesEnd,
  GROUP,
  lastBlockOf,
  messagesAt,
  messagesEnd,
  READ_BYTES,
  readsAt,
  restingReadsAt,
  ringBytes,
  ringOf,
  ringsAt,
  shiftOf,
  stepsAt,
  width,
  z,
} from './layout';
import { quantise } from './quantise';

export let iterationsDone: i32 = 0;

// V8 builds a vector constant anew at each use, but keeps a loaded one in its register.
const CONSTANTS = memory.data<u8>([1, u8(MAX_STEPS)]);

/** (3 x + 1) >> 2. Bytes have no shift of their own on x86, but they have a mean that rounds up. */
function threeQuarters(x: v128, zero: v128, one: v128): v128 {
  return i8x16.avgr_u(i8x16.sub_sat_u(x, one), i8x16.avgr_u(x, zero));
}

/**
 * A check's new message to a bit. `top` is the least magnitude plus the answer for the bit that has it. For every
 * other bit, `top` less its magnitude is at most `usual`, so a maximum picks the answer without a comparison.
 */
function answer(heard: v128, signs: v128, usual: v128, top: v128, zero: v128): v128 {
  const magnitude = i8x16.max_u(usual, i8x16.sub_sat_u(top, i8x16.abs(heard)));
  const negative = i8x16.lt_s(v128.xor(heard, signs), zero);
  return i8x16.sub(v128.xor(magnitude, negative), negative);
}

/** Completes rings that the lanes leave too short. */
function extendRings(first: usize, end: usize): void {
  for (let ring = first; ring < end; ring += ringBytes) v128.store(ring + z, v128.load(ring));
}

/** Works on two vectors, A and B, side by side: one alone would leave the processor waiting for its minima. */
function iterate(): void {
  const zero = i8x16.splat(0);
  const one = v128.load8_splat(CONSTANTS);
  const limit = v128.load8_splat(CONSTANTS, 1);
  const stride = ringBytes;
  let rings = ringsAt;
  let reads = readsAt;
  let messages = messagesAt;
  for (let layer = degreesAt; layer < degreesEnd; layer += 4) {
    const degree = load<usize>(layer);
    for (let row: usize = 0; row < width; row += GROUP) {
      const end = reads + degree * READ_BYTES;
      let leastA = limit;
      let leastB = limit;
      let secondA = limit;
      let secondB = limit;
      let signsA = zero;
      let signsB = zero;
      let read = reads;
      let at = messages;
      do {
        const heardA = i8x16.sub_sat_s(v128.load(load<usize>(read)), v128.load(at));
        const heardB = i8x16.sub_sat_s(v128.load(load<usize>(read, 4)), v128.load(at, 16));
        signsA = v128.xor(signsA, heardA);
        signsB = v128.xor(signsB, heardB);
        const magnitudeA = i8x16.abs(heardA);
        const magnitudeB = i8x16.abs(heardB);
        secondA = i8x16.min_u(secondA, i8x16.max_u(leastA, magnitudeA));
        secondB = i8x16.min_u(secondB, i8x16.max_u(leastB, magnitudeB));
        leastA = i8x16.min_u(leastA, magnitudeA);
        leastB = i8x16.min_u(leastB, magnitudeB);
        at += GROUP;
        read += READ_BYTES;
      } while (read < end);

      const usualA = threeQuarters(leastA, zero, one);
      const usualB = threeQuarters(leastB, zero, one);
      const topA = i8x16.add(leastA, threeQuarters(secondA, zero, one));
      const topB = i8x16.add(leastB, threeQuarters(secondB, zero, one));
      let to = rings + row;
      do {
        const oldA = v128.load(load<usize>(reads));
        const oldB = v128.load(load<usize>(reads, 4));
        const messagesA = v128.load(messages);
        const messagesB = v128.load(messages, 16);
        const answerA = answer(i8x16.sub_sat_s(oldA, messagesA), signsA, usualA, topA, zero);
        const answerB = answer(i8x16.sub_sat_s(oldB, messagesB), signsB, usualB, topB, zero);
        const newA = i8x16.add_sat_s(oldA, i8x16.sub_sat_s(answerA, messagesA));
        const newB = i8x16.add_sat_s(oldB, i8x16.sub_sat_s(answerB, messagesB));
        v128.store(to, newA);
        v128.store(to, newB, 16);
        v128.store(messages, i8x16.add(newA, i8x16.sub(messagesA, oldA)));
        v128.store(messages, i8x16.add(newB, i8x16.sub(messagesB, oldB)), 16);
        to += stride;
        messages += GROUP;
        reads += READ_BYTES;
      } while (reads < end);
    }
    if (stride > width) extendRings(rings, rings + degree * stride);
    rings += degree * stride;
  }
}

function isCodeword(): bool {
  let read = restingReadsAt;
  for (let layer = degreesAt; layer < degreesEnd; layer += 4) {
    for (let row: usize = 0; row < width; row += GROUP) {
      let signsA = i8x16.splat(0);
      let signsB = signsA;
      for (const end = read + load<usize>(layer) * READ_BYTES; read < end; read += READ_BYTES) {
        signsA = v128.xor(signsA, v128.load(load<usize>(read)));
        signsB = v128.xor(signsB, v128.load(load<usize>(read, 4)));
      }
      if (i8x16.bitmask(v128.or(signsA, signsB))) return false;
    }
  }
  return true;
}

function start(): void {
  quantise();
  const side = z;
  for (let column: usize = 0; column < columns; column++) {
    const from = stepsAt + column * side;
    const block = lastBlockOf(column);
    let offset = shiftOf(block);
    for (
      let to = ringOf(block), end = to + ringBytes;
      to < end;
      to += 16, offset = wrapped(offset + 16, side)
    )
      v128.store(to, loadCyclic(from, offset, side));
  }
  memory.fill(messagesAt, 0, messagesEnd - messagesAt);
}

function decide(): void {
  const side = z;
  const zero = i8x16.splat(0);
  for (let column: usize = 0; column < columns; column++) {
    const block = lastBlockOf(column);
    const ring = ringOf(block);
    let offset = wrapped(side - shiftOf(block), side);
    for (
      let to = decidedAt + column * side, end = to + side;
      to < end;
      to += 16, offset = wrapped(offset + 16, side)
    )
      v128.store(to, i8x16.abs(i8x16.lt_s(v128.load(ring + offset), zero)));
  }
}

/** From `llrsAt` to `decidedAt`. Returns whether every check is satisfied. */
export function decode(maxIterations: i32, stopEarly: bool): bool {
  start();
  for (iterationsDone = 0; iterationsDone < maxIterations && !(stopEarly && isCodeword()); iterationsDone++)
    iterate();
  decide();
  return iterationsDone < maxIterations || isCodeword();
}

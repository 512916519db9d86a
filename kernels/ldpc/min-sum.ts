// Layered min-sum, with the lanes across the checks of a layer. src/engine/coding/ldpc/reference.ts does the same
// arithmetic one check at a time.
import { MAX_STEPS } from '../../src/engine/coding/ldpc/fixed-point';
import { loadCyclic, wrapped } from './cyclic';
import {
  columns,
  decidedAt,
  degreesAt,
  degreesEnd,
  GROUP,
  lastBlockOf,
  READS,
  RECORD_BYTES,
  recordsAt,
  recordsEnd,
  RESTING_READS,
  ringBytes,
  ringOf,
  ringsAt,
  shiftOf,
  stepsAt,
  width,
  z,
} from './layout';
import { quantise } from './quantise';

let done: i32 = 0;

// V8 builds a vector constant anew at each use, but keeps a loaded one in its register.
const CONSTANTS = memory.data<u8>([1, u8(MAX_STEPS)]);

/** (3 x + 2) >> 2. Bytes have no shift of their own on x86, but they have a mean that rounds up. */
function threeQuarters(x: v128, zero: v128, one: v128): v128 {
  return i8x16.avgr_u(x, i8x16.avgr_u(i8x16.sub_sat_u(x, one), zero));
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
  let record = recordsAt;
  for (let layer = degreesAt; layer < degreesEnd; layer += 4) {
    const degree = load<usize>(layer);
    for (let row: usize = 0; row < width; row += GROUP) {
      const end = record + degree * RECORD_BYTES;
      let leastA = limit;
      let leastB = limit;
      let secondA = limit;
      let secondB = limit;
      let signsA = zero;
      let signsB = zero;
      let at = record;
      do {
        const heardA = i8x16.sub_sat_s(v128.load(load<usize>(at, READS)), v128.load(at));
        const heardB = i8x16.sub_sat_s(v128.load(load<usize>(at, READS + 4)), v128.load(at, 16));
        signsA = v128.xor(signsA, heardA);
        signsB = v128.xor(signsB, heardB);
        const magnitudeA = i8x16.abs(heardA);
        const magnitudeB = i8x16.abs(heardB);
        secondA = i8x16.min_u(secondA, i8x16.max_u(leastA, magnitudeA));
        secondB = i8x16.min_u(secondB, i8x16.max_u(leastB, magnitudeB));
        leastA = i8x16.min_u(leastA, magnitudeA);
        leastB = i8x16.min_u(leastB, magnitudeB);
        at += RECORD_BYTES;
      } while (at < end);

      const usualA = threeQuarters(leastA, zero, one);
      const usualB = threeQuarters(leastB, zero, one);
      const topA = i8x16.add(leastA, threeQuarters(secondA, zero, one));
      const topB = i8x16.add(leastB, threeQuarters(secondB, zero, one));
      let to = rings + row;
      do {
        const oldA = v128.load(load<usize>(record, READS));
        const oldB = v128.load(load<usize>(record, READS + 4));
        const messagesA = v128.load(record);
        const messagesB = v128.load(record, 16);
        const answerA = answer(i8x16.sub_sat_s(oldA, messagesA), signsA, usualA, topA, zero);
        const answerB = answer(i8x16.sub_sat_s(oldB, messagesB), signsB, usualB, topB, zero);
        const newA = i8x16.add_sat_s(oldA, i8x16.sub_sat_s(answerA, messagesA));
        const newB = i8x16.add_sat_s(oldB, i8x16.sub_sat_s(answerB, messagesB));
        v128.store(to, newA);
        v128.store(to, newB, 16);
        v128.store(record, i8x16.add(newA, i8x16.sub(messagesA, oldA)));
        v128.store(record, i8x16.add(newB, i8x16.sub(messagesB, oldB)), 16);
        to += stride;
        record += RECORD_BYTES;
      } while (record < end);
    }
    if (stride > width) extendRings(rings, rings + degree * stride);
    rings += degree * stride;
  }
}

function isCodeword(): bool {
  let at = recordsAt;
  for (let layer = degreesAt; layer < degreesEnd; layer += 4) {
    for (let row: usize = 0; row < width; row += GROUP) {
      let signsA = i8x16.splat(0);
      let signsB = signsA;
      for (const end = at + load<usize>(layer) * RECORD_BYTES; at < end; at += RECORD_BYTES) {
        signsA = v128.xor(signsA, v128.load(load<usize>(at, RESTING_READS)));
        signsB = v128.xor(signsB, v128.load(load<usize>(at, RESTING_READS + 4)));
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
  for (let at = recordsAt, end = recordsEnd; at < end; at += RECORD_BYTES) {
    v128.store(at, i8x16.splat(0));
    v128.store(at, i8x16.splat(0), 16);
  }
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
  for (done = 0; done < maxIterations && !(stopEarly && isCodeword()); done++) iterate();
  decide();
  return done < maxIterations || isCodeword();
}

/** A call costs JavaScript less than reading a global does. */
export function iterationsDone(): i32 {
  return done;
}

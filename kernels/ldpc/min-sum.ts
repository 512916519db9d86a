// Layered min-sum on one word, with the lanes across the checks of a layer. src/engine/coding/ldpc/reference.ts
// does the same arithmetic one check at a time.
import { answerTo, LIMIT, ONE, secondWith, threeQuarters } from './check';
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

// @inline
function heardOf(old: v128, messages: v128, first: bool): v128 {
  return first ? old : i8x16.sub_sat_s(old, messages);
}

// @inline
function posteriorOf(
  old: v128,
  messages: v128,
  signs: v128,
  usual: v128,
  top: v128,
  zero: v128,
  first: bool,
): v128 {
  const heard = heardOf(old, messages, first);
  const answer = answerTo(i8x16.abs(heard), i8x16.lt_s(v128.xor(heard, signs), zero), usual, top);
  return i8x16.add_sat_s(old, first ? answer : i8x16.sub_sat_s(answer, messages));
}

/** Completes rings that the lanes leave too short. */
function extendRings(first: usize, end: usize): void {
  for (let ring = first; ring < end; ring += ringBytes) v128.store(ring + z, v128.load(ring));
}

/**
 * Works on two vectors, A and B, side by side: one alone would leave the processor waiting for its minima. The `first`
 * iteration has a copy of its own, which reads no messages, so that none has to be cleared.
 */
// @inline
function iterate(first: bool): void {
  const zero = i8x16.splat(0);
  const one = v128.load8_splat(ONE);
  const limit = v128.load8_splat(LIMIT);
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
        const heardA = heardOf(v128.load(load<usize>(at, READS)), first ? zero : v128.load(at), first);
        const heardB = heardOf(
          v128.load(load<usize>(at, READS + 4)),
          first ? zero : v128.load(at, 16),
          first,
        );
        signsA = v128.xor(signsA, heardA);
        signsB = v128.xor(signsB, heardB);
        const magnitudeA = i8x16.abs(heardA);
        const magnitudeB = i8x16.abs(heardB);
        secondA = secondWith(magnitudeA, leastA, secondA);
        secondB = secondWith(magnitudeB, leastB, secondB);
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
        const messagesA = first ? zero : v128.load(record);
        const messagesB = first ? zero : v128.load(record, 16);
        const newA = posteriorOf(oldA, messagesA, signsA, usualA, topA, zero, first);
        const newB = posteriorOf(oldB, messagesB, signsB, usualB, topB, zero, first);
        v128.store(to, newA);
        v128.store(to, newB, 16);
        v128.store(record, i8x16.sub(newA, first ? oldA : i8x16.sub(oldA, messagesA)));
        v128.store(record, i8x16.sub(newB, first ? oldB : i8x16.sub(oldB, messagesB)), 16);
        to += stride;
        record += RECORD_BYTES;
      } while (record < end);
    }
    if (stride > width) extendRings(rings, rings + degree * stride);
    rings += degree * stride;
  }
}

function iterateFirst(): void {
  iterate(true);
}

function iterateAgain(): void {
  iterate(false);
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
  done = 0;
  if (maxIterations > 0 && !(stopEarly && isCodeword())) {
    iterateFirst();
    for (done = 1; done < maxIterations && !(stopEarly && isCodeword()); done++) iterateAgain();
  }
  decide();
  return done < maxIterations || isCodeword();
}

/** A call costs JavaScript less than reading a global does. */
export function iterationsDone(): i32 {
  return done;
}

// Layered min-sum on sixteen words, one in each lane, for layers of seven or eight blocks. No lane is idle and no load
// is unaligned. A word may leave after any iteration, and the next one enters while the others go on.
import { ONE } from './check';
import { loadCyclic, wrapped } from './cyclic';
import {
  blockCount,
  columnOf,
  columns,
  decidedAt,
  degreesAt,
  degreesEnd,
  LANES,
  length,
  shiftOf,
  stepsAt,
  take,
  z,
} from './layout';
import { quantise } from './quantise';
import { updateCheck } from './short-check';

/** By bit and lane. */
let posteriorsAt: usize = 0;
/** By edge and lane. */
let messagesAt: usize = 0;
/** By edge: the address of its bit's posteriors. */
let bitsAt: usize = 0;
/** By column and bit, with each column twice over: sixteen signs, one for each lane. */
let signsAt: usize = 0;
/** By block: the address of its first check's signs. */
let blockSignsAt: usize = 0;
/** By lane: zeros until its word has had an iteration, then ones. */
const KEPT = memory.data(16, 16);

function signBytes(): usize {
  return 4 * z + 32;
}

/** Comes after `link`. */
export function reserveLanes(): void {
  posteriorsAt = take(LANES * (length + 16));
  messagesAt = take(LANES * z * blockCount);
  bitsAt = take(4 * z * blockCount);
  signsAt = take(signBytes() * columns);
  blockSignsAt = take(4 * blockCount);
  for (let layer = degreesAt, first: usize = 0, edge = bitsAt; layer < degreesEnd; layer += 4) {
    const end = first + load<usize>(layer);
    for (let row: usize = 0; row < z; row++)
      for (let block = first; block < end; block++, edge += 4)
        store<usize>(edge, posteriorsAt + LANES * (columnOf(block) * z + wrapped(row + shiftOf(block), z)));
    first = end;
  }
  for (let block: usize = 0; block < blockCount; block++)
    store<usize>(blockSignsAt + 4 * block, signsAt + columnOf(block) * signBytes() + 2 * shiftOf(block));
}

/** Noise nearly always shows in the first sixteen checks. */
function arrivedAsCodeword(): bool {
  for (let layer = degreesAt, first: usize = 0; layer < degreesEnd; layer += 4) {
    const end = first + load<usize>(layer);
    for (let row: usize = 0; row < z; row += 16) {
      let signs = i8x16.splat(0);
      for (let block = first; block < end; block++)
        signs = v128.xor(
          signs,
          loadCyclic(stepsAt + columnOf(block) * z, wrapped(row + shiftOf(block), z), z),
        );
      if (i8x16.bitmask(signs)) return false;
    }
    first = end;
  }
  return true;
}

/** From `llrsAt` to a lane. With `stopEarly`, it refuses a word that needs no iteration. */
export function enter(lane: usize, stopEarly: bool): bool {
  quantise();
  if (stopEarly && arrivedAsCodeword()) return false;
  for (
    let from = stepsAt, end = from + length, to = posteriorsAt + lane;
    from < end;
    from += 8, to += 8 * LANES
  ) {
    store<u8>(to, load<u8>(from, 0), 0 * LANES);
    store<u8>(to, load<u8>(from, 1), 1 * LANES);
    store<u8>(to, load<u8>(from, 2), 2 * LANES);
    store<u8>(to, load<u8>(from, 3), 3 * LANES);
    store<u8>(to, load<u8>(from, 4), 4 * LANES);
    store<u8>(to, load<u8>(from, 5), 5 * LANES);
    store<u8>(to, load<u8>(from, 6), 6 * LANES);
    store<u8>(to, load<u8>(from, 7), 7 * LANES);
  }
  store<u8>(KEPT + lane, 0);
  return true;
}

// @inline
function updateChecks(first: usize, end: usize, eight: bool, fresh: bool): void {
  const kept = v128.load(KEPT);
  const degree: usize = eight ? 8 : 7;
  let bits = bitsAt + 4 * first;
  let at = messagesAt + LANES * first;
  const last = messagesAt + LANES * end;
  do {
    updateCheck(bits, at, kept, eight, fresh);
    bits += 4 * degree;
    at += LANES * degree;
  } while (at < last);
}

/** A call for each layer lets V8 change to its optimised code within the first iteration. */
function updateLayer(first: usize, end: usize, eight: bool, fresh: bool): void {
  if (eight && fresh) updateChecks(first, end, true, true);
  else if (eight) updateChecks(first, end, true, false);
  else if (fresh) updateChecks(first, end, false, true);
  else updateChecks(first, end, false, false);
}

export function iterateLanes(): void {
  const fresh = !i8x16.all_true(v128.load(KEPT));
  for (let layer = degreesAt, first: usize = 0; layer < degreesEnd; layer += 4) {
    const degree = load<usize>(layer);
    updateLayer(first, first + degree * z, degree === 8, fresh);
    first += degree * z;
  }
  v128.store(KEPT, i8x16.splat(-1));
}

function takeSigns(): void {
  const side = z;
  const stride = signBytes();
  for (let column: usize = 0; column < columns; column++) {
    let from = posteriorsAt + LANES * side * column;
    for (let to = signsAt + column * stride, end = to + 2 * side; to < end; to += 8, from += 4 * LANES) {
      store<u16>(to, i8x16.bitmask(v128.load(from, 0 * LANES)), 0);
      store<u16>(to, i8x16.bitmask(v128.load(from, 1 * LANES)), 2);
      store<u16>(to, i8x16.bitmask(v128.load(from, 2 * LANES)), 4);
      store<u16>(to, i8x16.bitmask(v128.load(from, 3 * LANES)), 6);
    }
  }
  // The repeats come in a pass of their own, since a vector cannot be loaded from small stores that are under way.
  for (let start = signsAt, last = start + columns * stride; start < last; start += stride)
    for (let from = start, end = start + 2 * side; from < end; from += 16)
      v128.store(from + 2 * side, v128.load(from));
}

/** A bit for each lane whose word breaks a check. */
export function brokenLanes(): i32 {
  takeSigns();
  const last: usize = 2 * z - 32;
  let broken = i16x8.splat(0);
  for (let layer = degreesAt, first = blockSignsAt; layer < degreesEnd; layer += 4) {
    const end = first + 4 * load<usize>(layer);
    for (let next: usize = 0; next < last + 32; next += 32) {
      // The last two vectors overlap those before them.
      const row = min(next, last);
      let a = i16x8.splat(0);
      let b = a;
      for (let block = first; block < end; block += 4) {
        const from = load<usize>(block) + row;
        a = v128.xor(a, v128.load(from));
        b = v128.xor(b, v128.load(from, 16));
      }
      broken = v128.or(broken, v128.or(a, b));
    }
    first = end;
  }
  const fours = i64x2.extract_lane(broken, 0) | i64x2.extract_lane(broken, 1);
  const twos = i32(fours) | i32(fours >>> 32);
  return (twos | (twos >>> 16)) & 0xffff;
}

/** From a lane, as `brokenLanes` last saw it, to `decidedAt`. */
export function leave(lane: i32): void {
  const side = z;
  const mask = i16x8.splat(i16(1) << i16(lane));
  const one = v128.load8_splat(ONE);
  for (let column: usize = 0; column < columns; column++) {
    let from = signsAt + column * signBytes();
    for (let to = decidedAt + column * side, end = to + side; to < end; to += 16, from += 32) {
      const signs = i8x16.narrow_i16x8_s(
        v128.and(v128.load(from), mask),
        v128.and(v128.load(from, 16), mask),
      );
      v128.store(to, i8x16.min_u(signs, one));
    }
  }
}

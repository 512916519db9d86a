/** Sixteen bytes of ones, then sixteen of zeros. */
const MASKS = memory.data<i64>([-1, -1, 0, 0], 32);

/** For an offset under twice the side. */
export function wrapped(offset: usize, side: usize): usize {
  return min(offset, offset - side);
}

/** Sixteen of the `side` bytes at `start`, from `offset` on and starting over after the last. */
export function loadCyclic(start: usize, offset: usize, side: usize): v128 {
  const mask = v128.load(MASKS + 16 - min<usize>(side - offset, 16));
  return v128.bitselect(v128.load(start + offset), v128.load(start + offset - side), mask);
}

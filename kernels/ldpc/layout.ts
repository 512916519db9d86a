// Where one code's tables and buffers lie. Nothing is allocated after `reserve` but the lanes of side-by-side.ts.
//
// Each block of the matrix has a ring, to which its layer writes the z posteriors of its column in the order of its
// own checks. The ring goes on for at least 15 more, starting over, so the column's next block gets any 16 in a row
// with one load: a cyclic shift is only an address. Lanes beyond check z - 1 repeat the first checks exactly, so no
// store needs a mask.

export const LANES: usize = 16;
/** Checks that are handled together: two vectors of sixteen. */
export const GROUP: usize = 32;
/**
 * A record is what a group keeps for one block: a message for each check, then the addresses of its two vectors of
 * posteriors during an iteration, then those between iterations.
 */
export const RECORD_BYTES: usize = 48;
export const READS: usize = 32;
export const RESTING_READS: usize = 40;
const LINE: usize = 64;
const PAGE: usize = 65536;

export let z: usize = 0;
/** z, rounded up to whole groups. */
export let width: usize = 0;
export let ringBytes: usize = 0;
export let columns: usize = 0;
export let length: usize = 0;
export let infoBits: usize = 0;

/** By bit. */
export let llrsAt: usize = 0;
export let stepsAt: usize = 0;
export let sentAt: usize = 0;
export let decidedAt: usize = 0;
/** By lane and information bit: what was sent. */
export let keptAt: usize = 0;

/** By layer: how many blocks it has. */
export let degreesAt: usize = 0;
export let degreesEnd: usize = 0;
/** By block. */
export let ringsAt: usize = 0;
/** By layer, group and block. */
export let recordsAt: usize = 0;

/** By step of the encoder: the column that it sets, and where its terms end. */
export let encodingAt: usize = 0;
export let encodingEnd: usize = 0;
/** By term: the address of its first bit, from `twiceAt` on. */
export let termsAt: usize = 0;
let termsEnd: usize = 0;
/** By column: its bits twice over, so that a cyclic shift is only an address. */
export let twiceAt: usize = 0;
export let twiceBytes: usize = 0;

/** By block: its column and its shift. */
let blocksAt: usize = 0;
export let blockCount: usize = 0;
/** By column: the number of its last block, and of the one that `link` met most recently. */
let lastBlocksAt: usize = 0;
let recentBlocksAt: usize = 0;

let free: usize = 0;

/** Leaves room after the end, as loops work in whole vectors. */
export function take(bytes: usize): usize {
  const start = (free + LINE - 1) & ~(LINE - 1);
  free = start + bytes + LINE;
  const missingPages = i32(free / PAGE) + 1 - memory.size();
  if (missingPages > 0 && memory.grow(missingPages) < 0) unreachable();
  return start;
}

/** Starts a code. Then come `addLayer` and `addBlock`, in the order of the matrix, and `link`. */
export function reserve(blockSide: usize, columnCount: usize, layers: usize, blocks: usize): void {
  z = blockSide;
  width = (z + GROUP - 1) & ~(GROUP - 1);
  ringBytes = width < z + 15 ? width + 16 : width;
  columns = columnCount;
  length = z * columns;
  infoBits = z * (columns - layers);
  blockCount = 0;
  free = __heap_base;
  ringsAt = take(ringBytes * blocks);
  recordsAt = take((width / GROUP) * blocks * RECORD_BYTES);
  degreesAt = degreesEnd = take(4 * layers);
  blocksAt = take(8 * blocks);
  lastBlocksAt = take(4 * columns);
  recentBlocksAt = take(4 * columns);
  llrsAt = take(4 * (length + LINE));
  stepsAt = take(length);
  sentAt = take(length);
  decidedAt = take(length);
  keptAt = take(LANES * infoBits);
  encodingAt = encodingEnd = take(8 * layers);
  termsAt = termsEnd = take(8 * blocks);
  twiceBytes = (2 * z + 63) & ~15;
  twiceAt = take(twiceBytes * columns);
}

export function addLayer(degree: usize): void {
  store<usize>(degreesEnd, degree);
  degreesEnd += 4;
}

export function addBlock(column: usize, shift: usize): void {
  store<usize>(blocksAt + 8 * blockCount, column);
  store<usize>(blocksAt + 8 * blockCount, shift, 4);
  store<usize>(lastBlocksAt + 4 * column, blockCount++);
}

export function ringOf(block: usize): usize {
  return ringsAt + block * ringBytes;
}

export function columnOf(block: usize): usize {
  return load<usize>(blocksAt + 8 * block);
}

export function shiftOf(block: usize): usize {
  return load<usize>(blocksAt + 8 * block, 4);
}

/** The block whose ring holds a column between iterations. */
export function lastBlockOf(column: usize): usize {
  return load<usize>(lastBlocksAt + 4 * column);
}

function addReads(at: usize, reader: usize, writer: usize, row: usize): void {
  const shift = (z + shiftOf(reader) - shiftOf(writer)) % z;
  // A column with only one block is rewritten in place, so there a lane must not read what another one wrote.
  store<usize>(at, ringOf(writer) + (shift ? (shift + row) % z : row));
  store<usize>(at, ringOf(writer) + (shift ? (shift + row + 16) % z : row + 16), 4);
}

export function link(): void {
  memory.copy(recentBlocksAt, lastBlocksAt, 4 * columns);
  for (let layer = degreesAt, first: usize = 0, record = recordsAt; layer < degreesEnd; layer += 4) {
    const end = first + load<usize>(layer);
    for (let row: usize = 0; row < width; row += GROUP) {
      for (let block = first; block < end; block++, record += RECORD_BYTES) {
        const column = columnOf(block);
        addReads(record + READS, block, load<usize>(recentBlocksAt + 4 * column), row);
        addReads(record + RESTING_READS, block, lastBlockOf(column), row);
      }
    }
    for (; first < end; first++) store<usize>(recentBlocksAt + 4 * columnOf(first), first);
  }
}

export function addEncodingStep(target: usize): void {
  store<usize>(encodingEnd, target);
  store<usize>(encodingEnd, termsEnd, 4);
  encodingEnd += 8;
}

export function addEncodingTerm(column: usize, shift: usize): void {
  store<usize>(termsEnd, twiceAt + column * twiceBytes + shift);
  termsEnd += 4;
  store<usize>(encodingEnd - 4, termsEnd);
}

// The twins of src/engine/bits/packing.ts: sixteen bits at a time.

const PLACES = i32(memory.data<u8>([1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128], 16));

export function unpackBits(octets: i32, bits: i32, count: i32): void {
  const places = v128.load(PLACES);
  const one = i8x16.splat(1);
  let n = 0;
  for (; n + 16 <= count; n += 16) {
    const two = v128.load16_splat(octets + (n >> 3));
    const spread = v128.shuffle<u8>(two, two, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1);
    v128.store(bits + n, i8x16.min_u(v128.and(spread, places), one));
  }
  for (; n < count; n++) store<u8>(bits + n, (u32(load<u8>(octets + (n >> 3))) >> (u32(n) & 7)) & 1);
}

export function packBits(bits: i32, octets: i32, count: i32): void {
  for (let n = 0; n < count; n += 2) {
    const two = i8x16.bitmask(i16x8.shl(v128.load(bits + 8 * n), 7));
    if (n + 1 < count) store<u16>(octets + n, u16(two));
    else store<u8>(octets + n, u8(two));
  }
}

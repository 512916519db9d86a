// CRC-32 over a range of a view. The library takes only whole arrays, and making one for each frame costs an index as much as the sum.
import CRC32 from 'crc-32';

/** By how many zero octets follow, from none to seven: what each octet adds to the remainder. */
const TABLE = Int32Array.from(
  { length: 8 * 256 },
  (_, n) => ~CRC32.buf(Uint8Array.of(n & 255, ...new Uint8Array(n >> 8)), -1),
);

/** `before` is the CRC of what precedes the range. */
export function crcOfRange(view: DataView, start: number, end: number, before = 0): number {
  let crc = ~before;
  let at = start;
  for (; at + 8 <= end; at += 8) {
    const low = crc ^ view.getInt32(at, true);
    const high = view.getInt32(at + 4, true);
    crc =
      TABLE[0x700 | (low & 255)] ^
      TABLE[0x600 | ((low >> 8) & 255)] ^
      TABLE[0x500 | ((low >> 16) & 255)] ^
      TABLE[0x400 | (low >>> 24)] ^
      TABLE[0x300 | (high & 255)] ^
      TABLE[0x200 | ((high >> 8) & 255)] ^
      TABLE[0x100 | ((high >> 16) & 255)] ^
      TABLE[high >>> 24];
  }
  for (; at < end; at++) crc = TABLE[(crc ^ view.getUint8(at)) & 255] ^ (crc >>> 8);
  return ~crc;
}

// The twin of src/engine/coding/ldpc/parity.ts.
import {
  columns,
  encodingAt,
  encodingEnd,
  infoBits,
  sentAt,
  termsAt,
  twiceAt,
  twiceBytes,
  z,
} from './layout';

/** Rounds the count up to three vectors. `to` may be `from + count`. */
// @inline
function copy(to: usize, from: usize, count: usize): void {
  let n: usize = 0;
  do {
    const a = v128.load(from + n);
    const b = v128.load(from + n, 16);
    const c = v128.load(from + n, 32);
    v128.store(to + n, a);
    v128.store(to + n, b, 16);
    v128.store(to + n, c, 32);
    n += 48;
  } while (n < count);
}

/** Adds the parity to the information at `sentAt`. */
export function encode(): void {
  const side = z;
  const stride = twiceBytes;
  const infoColumns = infoBits / side;
  for (let from = sentAt, end = from + infoBits, to = twiceAt; from < end; from += side, to += stride) {
    copy(to, from, side);
    copy(to + side, from, side);
  }
  for (let step = encodingAt, first = termsAt; step < encodingEnd; step += 8) {
    const to = twiceAt + load<usize>(step) * stride;
    const end = load<usize>(step, 4);
    for (let row: usize = 0; row < side; row += 48) {
      let a = i8x16.splat(0);
      let b = a;
      let c = a;
      for (let term = first; term < end; term += 4) {
        const from = load<usize>(term) + row;
        a = v128.xor(a, v128.load(from));
        b = v128.xor(b, v128.load(from, 16));
        c = v128.xor(c, v128.load(from, 32));
      }
      v128.store(to + row, a);
      v128.store(to + row, b, 16);
      v128.store(to + row, c, 32);
    }
    copy(to + side, to, side);
    first = end;
  }
  for (let column = infoColumns; column < columns; column++)
    copy(sentAt + column * side, twiceAt + column * stride, side);
}

// One check on seven or eight bits, as all of rate 1/2 are, in sixteen words at once. Written out, it keeps its
// magnitudes in registers between the two passes. `eight` and `fresh` are constants in each copy that the compiler makes.
import { answerTo, LIMIT, ONE, secondWith, threeQuarters } from './check';

/** V8 would put every load first and run out of registers. A store to here makes it finish what comes before. */
const FENCE = memory.data(16, 16);

/** A lane whose word is fresh still holds the messages of the word before. */
// @inline
function messagesOf(stored: v128, kept: v128, fresh: bool): v128 {
  return fresh ? v128.and(stored, kept) : stored;
}

/** Moves a bit's posteriors, and returns the messages to book. */
// @inline
function update(bit: usize, messages: v128, magnitude: v128, odd: v128, usual: v128, top: v128): v128 {
  const old = v128.load(bit);
  const answer = answerTo(magnitude, v128.xor(i8x16.lt_s(old, messages), odd), usual, top);
  const posterior = i8x16.add_sat_s(old, i8x16.sub_sat_s(answer, messages));
  v128.store(bit, posterior);
  return i8x16.sub(posterior, i8x16.sub(old, messages));
}

/** `bits` lists the addresses of the posteriors, and the messages are at `at`. */
// @inline
export function updateCheck(bits: usize, at: usize, kept: v128, eight: bool, fresh: bool): void {
  const bit0 = load<usize>(bits);
  let heard = i8x16.sub_sat_s(v128.load(bit0), messagesOf(v128.load(at), kept, fresh));
  const magnitude0 = i8x16.abs(heard);
  let signs = heard;
  let second = v128.load8_splat(LIMIT);
  let least = i8x16.min_u(second, magnitude0);

  const bit1 = load<usize>(bits, 4);
  heard = i8x16.sub_sat_s(v128.load(bit1), messagesOf(v128.load(at, 16), kept, fresh));
  const magnitude1 = i8x16.abs(heard);
  signs = v128.xor(signs, heard);
  second = secondWith(magnitude1, least, second);
  least = i8x16.min_u(least, magnitude1);

  const bit2 = load<usize>(bits, 8);
  heard = i8x16.sub_sat_s(v128.load(bit2), messagesOf(v128.load(at, 32), kept, fresh));
  const magnitude2 = i8x16.abs(heard);
  signs = v128.xor(signs, heard);
  second = secondWith(magnitude2, least, second);
  least = i8x16.min_u(least, magnitude2);

  const bit3 = load<usize>(bits, 12);
  heard = i8x16.sub_sat_s(v128.load(bit3), messagesOf(v128.load(at, 48), kept, fresh));
  const magnitude3 = i8x16.abs(heard);
  signs = v128.xor(signs, heard);
  second = secondWith(magnitude3, least, second);
  least = i8x16.min_u(least, magnitude3);

  const bit4 = load<usize>(bits, 16);
  heard = i8x16.sub_sat_s(v128.load(bit4), messagesOf(v128.load(at, 64), kept, fresh));
  const magnitude4 = i8x16.abs(heard);
  signs = v128.xor(signs, heard);
  second = secondWith(magnitude4, least, second);
  least = i8x16.min_u(least, magnitude4);
  v128.store(FENCE, signs);

  const bit5 = load<usize>(bits, 20);
  heard = i8x16.sub_sat_s(v128.load(bit5), messagesOf(v128.load(at, 80), kept, fresh));
  const magnitude5 = i8x16.abs(heard);
  signs = v128.xor(signs, heard);
  second = secondWith(magnitude5, least, second);
  least = i8x16.min_u(least, magnitude5);

  const bit6 = load<usize>(bits, 24);
  heard = i8x16.sub_sat_s(v128.load(bit6), messagesOf(v128.load(at, 96), kept, fresh));
  const magnitude6 = i8x16.abs(heard);
  signs = v128.xor(signs, heard);
  second = secondWith(magnitude6, least, second);
  least = i8x16.min_u(least, magnitude6);

  let bit7: usize = 0;
  let magnitude7 = heard;
  if (eight) {
    bit7 = load<usize>(bits, 28);
    heard = i8x16.sub_sat_s(v128.load(bit7), messagesOf(v128.load(at, 112), kept, fresh));
    magnitude7 = i8x16.abs(heard);
    signs = v128.xor(signs, heard);
    second = secondWith(magnitude7, least, second);
    least = i8x16.min_u(least, magnitude7);
  }

  const zero = i8x16.splat(0);
  const one = v128.load8_splat(ONE);
  const odd = i8x16.lt_s(signs, zero);
  const usual = threeQuarters(least, zero, one);
  const top = i8x16.add(least, threeQuarters(second, zero, one));
  v128.store(FENCE, v128.xor(odd, top));
  v128.store(at, update(bit0, messagesOf(v128.load(at, 0), kept, fresh), magnitude0, odd, usual, top), 0);
  v128.store(at, update(bit1, messagesOf(v128.load(at, 16), kept, fresh), magnitude1, odd, usual, top), 16);
  v128.store(at, update(bit2, messagesOf(v128.load(at, 32), kept, fresh), magnitude2, odd, usual, top), 32);
  v128.store(at, update(bit3, messagesOf(v128.load(at, 48), kept, fresh), magnitude3, odd, usual, top), 48);
  v128.store(at, update(bit4, messagesOf(v128.load(at, 64), kept, fresh), magnitude4, odd, usual, top), 64);
  v128.store(at, update(bit5, messagesOf(v128.load(at, 80), kept, fresh), magnitude5, odd, usual, top), 80);
  v128.store(at, update(bit6, messagesOf(v128.load(at, 96), kept, fresh), magnitude6, odd, usual, top), 96);
  if (eight)
    v128.store(
      at,
      update(bit7, messagesOf(v128.load(at, 112), kept, fresh), magnitude7, odd, usual, top),
      112,
    );
}

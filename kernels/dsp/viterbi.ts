// The twin of src/engine/coding/viterbi.ts. It has the same double precision, so it makes the same choices.

/** The bytes of the metrics of all 64 states. */
const METRICS = 512;
const BUFFERS = i32(memory.data(2 * 512, 16));
/** By the outputs of an even state: its gain, and that of the next state. */
const GAINS = i32(memory.data(4 * 16, 16));
const PICKS = i32(memory.data(16 * 4, 16));

/** `outputs` is by register. `choices` has room for two words a step. Gives a bit for each step. */
export function viterbi(soft: i32, steps: i32, outputs: i32, choices: i32, bits: i32): void {
  let metrics = BUFFERS;
  let next = BUFFERS + METRICS;
  for (let at = 0; at < METRICS; at += 8) store<f64>(metrics + at, at ? -Infinity : 0);
  // A state and the next differ in one bit of the register, and so always in the same outputs.
  const change = i32(load<u8>(outputs) ^ load<u8>(outputs, 2));
  for (let pair = 0; pair < 16; pair++)
    store<i32>(PICKS + 4 * pair, GAINS + 16 * i32(load<u8>(outputs + 4 * pair)));
  for (let n = 0; n < steps; n++) {
    const first = f64(load<f32>(soft + 8 * n));
    const second = f64(load<f32>(soft + 8 * n, 4));
    for (let output = 0; output < 4; output++) {
      const own = gainOf(output, first, second);
      v128.store(GAINS + 16 * output, f64x2(own, gainOf(output ^ change, first, second)));
    }
    let low = 0;
    let high = 0;
    for (let pair = 0; pair < 16; pair++) {
      const gain = v128.load(load<i32>(PICKS + 4 * pair));
      const a = v128.load(metrics + 32 * pair);
      const b = v128.load(metrics + 32 * pair, 16);
      const even = v128.shuffle<f64>(a, b, 0, 2);
      const odd = v128.shuffle<f64>(a, b, 1, 3);
      const lowEven = f64x2.add(even, gain);
      const lowOdd = f64x2.sub(odd, gain);
      const highEven = f64x2.sub(even, gain);
      const highOdd = f64x2.add(odd, gain);
      v128.store(next + 16 * pair, f64x2.pmax(lowEven, lowOdd));
      v128.store(next + 16 * pair, f64x2.pmax(highEven, highOdd), 256);
      low |= i64x2.bitmask(f64x2.gt(lowOdd, lowEven)) << (2 * pair);
      high |= i64x2.bitmask(f64x2.gt(highOdd, highEven)) << (2 * pair);
    }
    store<i32>(choices + 8 * n, low);
    store<i32>(choices + 8 * n, high, 4);
    const spare = metrics;
    metrics = next;
    next = spare;
  }
  for (let n = steps, state: u64 = 0; n--;) {
    store<u8>(bits + n, u8(state >> 5));
    state = (2 * state + ((load<u64>(choices + 8 * n) >> state) & 1)) & 63;
  }
}

function gainOf(output: i32, first: f64, second: f64): f64 {
  return select(-first, first, output & 2) + select(-second, second, output & 1);
}

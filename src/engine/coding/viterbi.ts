import type { Bits } from '../bits/bits';
import { bytes, floats } from '../core/scratch';
import { kernelFor } from '../dsp/kernel';
import { codedPair, TAIL_BITS } from './convolutional';

const STATES = 2 ** TAIL_BITS;

/** By register: the encoder's two outputs as a number from 0 to 3. */
const OUTPUTS = Uint8Array.from({ length: 2 * STATES }, (_, register) => codedPair(register));

/** The most likely bits of a terminated K=7 code, without the tail. A soft value is positive for a coded 0. */
export function viterbiDecode(soft: Float32Array): Bits {
  const steps = soft.length / 2;
  const bits = bytes(steps);
  const simd = kernelFor(steps, 5 * steps);
  if (simd) {
    simd.wasm.viterbi(simd.input(soft), steps, simd.table(OUTPUTS), simd.work(2 * steps), simd.output(bits));
    simd.done();
  } else decodeInTypeScript(soft, bits);
  return bits.subarray(0, steps - TAIL_BITS);
}

function decodeInTypeScript(soft: Float32Array, bits: Bits): void {
  const steps = bits.length;
  /** A bit for each state: two words a step. */
  const cameFromOdd = new Int32Array(2 * steps);
  let metrics = new Float64Array(STATES).fill(-Infinity).fill(0, 0, 1);
  let next = new Float64Array(STATES);
  const gains = new Float64Array(4);
  for (let n = 0; n < steps; n++) {
    gains[0] = soft[2 * n] + soft[2 * n + 1];
    gains[1] = soft[2 * n] - soft[2 * n + 1];
    gains[2] = -gains[1];
    gains[3] = -gains[0];
    let low = 0;
    let high = 0;
    // Two old states lead to two new ones. Both generators tap both ends, so the four branches share one gain.
    for (let state = 0; state < STATES / 2; state++) {
      const gain = gains[OUTPUTS[2 * state]];
      const even = metrics[2 * state];
      const odd = metrics[2 * state + 1];
      const isLowOdd = +(odd - gain > even + gain);
      const isHighOdd = +(odd + gain > even - gain);
      // Looking the winner up is quicker than a branch that cannot be predicted.
      next[state] = metrics[2 * state + isLowOdd] + gain * (1 - 2 * isLowOdd);
      next[state + STATES / 2] = metrics[2 * state + isHighOdd] - gain * (1 - 2 * isHighOdd);
      low |= isLowOdd << state;
      high |= isHighOdd << state;
    }
    cameFromOdd[2 * n] = low;
    cameFromOdd[2 * n + 1] = high;
    const spare = metrics;
    metrics = next;
    next = spare;
  }
  for (let n = steps - 1, state = 0; n >= 0; n--) {
    bits[n] = state >> (TAIL_BITS - 1);
    state = (2 * state + ((cameFromOdd[2 * n + bits[n]] >>> state) & 1)) % STATES;
  }
}

/** `viterbiDecode` for a code that ends in any state. */
export function viterbiDecodeOpen(soft: Float32Array): Bits {
  const extended = floats(soft.length + 2 * TAIL_BITS);
  extended.set(soft);
  return viterbiDecode(extended);
}

import type { Bits } from '../bits/bits';
import { codedPair, TAIL_BITS } from './convolutional';

const STATES = 2 ** TAIL_BITS;

/** By register: the encoder's two outputs as a number from 0 to 3. */
const OUTPUTS = Uint8Array.from({ length: 2 * STATES }, (_, register) => codedPair(register));

/** The most likely bits of a terminated K=7 code, without the tail. A soft value is positive for a coded 0. */
export function viterbiDecode(soft: ArrayLike<number>): Bits {
  const steps = soft.length / 2;
  const cameFromOdd = new Uint8Array(steps * STATES);
  let metrics = new Float64Array(STATES).fill(-Infinity).fill(0, 0, 1);
  let next = new Float64Array(STATES);
  const gains = new Float64Array(4);
  for (let n = 0; n < steps; n++) {
    for (let pair = 0; pair < 4; pair++)
      gains[pair] = (pair & 2 ? -1 : 1) * soft[2 * n] + (pair & 1 ? -1 : 1) * soft[2 * n + 1];
    for (let state = 0; state < STATES; state++) {
      // A register is the new state above the bit that drops out; its low six bits are the old state.
      const register = 2 * state;
      const even = metrics[register % STATES] + gains[OUTPUTS[register]];
      const odd = metrics[(register + 1) % STATES] + gains[OUTPUTS[register + 1]];
      next[state] = Math.max(even, odd);
      cameFromOdd[n * STATES + state] = odd > even ? 1 : 0;
    }
    [metrics, next] = [next, metrics];
  }
  const bits = new Uint8Array(steps);
  for (let n = steps - 1, state = 0; n >= 0; n--) {
    bits[n] = state >> (TAIL_BITS - 1);
    state = (2 * state + cameFromOdd[n * STATES + state]) % STATES;
  }
  return bits.subarray(0, steps - TAIL_BITS);
}

/** The same for a code that ends in any state. */
export function viterbiDecodeOpen(soft: Float32Array): Bits {
  const extended = new Float32Array(soft.length + 2 * TAIL_BITS);
  extended.set(soft);
  return viterbiDecode(extended);
}

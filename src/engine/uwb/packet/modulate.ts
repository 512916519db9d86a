import type { Bits } from '../../bits/bits';
import { convolutionalEncode } from '../../coding/convolutional';
import { lfsr } from '../../coding/lfsr';
import type { Chips } from '../../core/chips';
import { burstChips, type BurstShape } from './rates';

const SCRAMBLER_BITS = 15;
const SCRAMBLER_PERIOD = 2 ** SCRAMBLER_BITS - 1;

/** The longest burst. */
const MAX_PULSES = 32;

/** Gives the scrambler's signs for one burst after another. */
export function dataScrambler(code: Chips): (pulses: number) => Int8Array {
  const seed = code.filter((element) => element !== 0).map((element) => Number(element > 0));
  const nextBit = lfsr(seed, SCRAMBLER_BITS - 1, SCRAMBLER_BITS);
  // The longest payload runs through the sequence 64 times, so one period of it is kept.
  const signs = new Int8Array(SCRAMBLER_PERIOD + MAX_PULSES);
  for (let n = 0; n < signs.length; n++) signs[n] = 1 - 2 * nextBit();
  let position = 0;
  return (pulses) => {
    const burst = signs.subarray(position, position + pulses);
    position = (position + pulses) % SCRAMBLER_PERIOD;
    return burst;
  };
}

/** Turns the PHR and then the payload into chips. The scrambler runs on from one call to the next. */
export function dataModulator(code: Chips, burst: BurstShape): (bits: Bits) => Chips {
  const scrambler = dataScrambler(code);
  const { pulses, spacingChips } = burst;
  const chipsPerCodedBit = 2 * burstChips(burst);
  return (bits) => {
    const coded = convolutionalEncode(bits);
    const chips = new Int8Array(coded.length * chipsPerCodedBit);
    for (let n = 0; n < coded.length; n++) {
      const sign = 1 - 2 * coded[n];
      const signs = scrambler(pulses);
      for (let pulse = 0, at = n * chipsPerCodedBit; pulse < pulses; pulse++, at += spacingChips)
        chips[at] = sign * signs[pulse];
    }
    return chips;
  };
}

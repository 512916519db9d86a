import type { Bits } from '../../bits/bits';
import { convolutionalEncode } from '../../coding/convolutional';
import { lfsr } from '../../coding/lfsr';
import type { Chips } from '../../core/chips';
import { burstChips, type BurstShape } from './rates';

const SCRAMBLER_BITS = 15;

/** Turns the PHR and then the payload into chips. The scrambler runs on from one call to the next. */
export function dataModulator(code: Chips, burst: BurstShape): (bits: Bits) => Chips {
  const seed = code.filter((element) => element !== 0).map((element) => Number(element > 0));
  const scrambler = lfsr(seed, SCRAMBLER_BITS - 1, SCRAMBLER_BITS);
  const chipsPerCodedBit = 2 * burstChips(burst);
  return (bits) => {
    const coded = convolutionalEncode(bits);
    const chips = new Int8Array(coded.length * chipsPerCodedBit);
    for (let n = 0; n < coded.length; n++) {
      for (let pulse = 0; pulse < burst.pulses; pulse++) {
        chips[n * chipsPerCodedBit + pulse * burst.spacingChips] = 1 - 2 * (coded[n] ^ scrambler());
      }
    }
    return chips;
  };
}

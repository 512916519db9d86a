import type { Steps } from '../../../engine/wifi/labs/preamble/steps';

/** Where one coded bit ends up in one symbol. */
export interface Landing {
  coded: number;
  symbol: number;
  /** Inside the symbol: before the interleaver, and after it. */
  from: number;
  to: number;
  /** Two with DCM. */
  tones: number[];
}

/** Looks up every place that a bit reaches. */
export function landingsOf({ reach, symbols }: Steps, bit: number): Landing[] {
  return symbols.flatMap(({ firstCoded, destinations, bitsPerTone, tones }, symbol) =>
    reach.flatMap((offset) => {
      const coded = 2 * bit + offset;
      const to = destinations[coded - firstCoded];
      if (to === undefined) return [];
      const points = destinations.length / bitsPerTone;
      const own = tones.filter((_, k) => k % points === Math.floor(to / bitsPerTone));
      return [{ coded, symbol, from: coded - firstCoded, to, tones: own }];
    }),
  );
}

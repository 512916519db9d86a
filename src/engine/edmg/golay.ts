import { chipsOf, conjugate, type Chips } from '../core/chips';
import { memoize } from '../core/collections';

/** Pair 1 is also the DMG pair of the legacy fields. Pairs 7 and 8 make the Sync field. */
export type PairIndex = 1 | 7 | 8;

export interface GolayPair {
  a: Chips;
  b: Chips;
}

/** IEEE 802.11ay, 28.10: the delays of a length, and the weights of pairs 1 and 7. */
const delays128 = [1, 8, 2, 4, 16, 32, 64, 128, 256, 512];
const delays384 = [3, 24, 6, 12, 48, 96, 192, 384];
const GENERATORS: Record<number, [delays: number[], pair1: string, pair7: string]> = {
  64: [[2, 1, 4, 8, 16, 32], '++--+-', '---+--'],
  128: [delays128, '----+--', '---+++-'],
  256: [delays128, '----+--+', '---+++--'],
  512: [delays128, '----+--++', '---+++--+'],
  1024: [delays128, '----+--+++', '---+++--++'],
  192: [delays384, '----++', '--++-+'],
  384: [delays384, '----+--', '---+++-'],
  768: [delays384, '----+--+', '---+++-+'],
};

/** The recursion that makes a pair. */
export const golayCode = memoize((length: number, pair: PairIndex) => {
  const [delays, ...weightsByPair] = GENERATORS[length];
  const weights = chipsOf(weightsByPair[pair === 1 ? 0 : 1]);
  const isComplex = length % 3 === 0;
  // An even pair differs from the odd one before it in its start if complex, and otherwise in its first weight.
  const start = !isComplex ? ['+', '+'] : pair === 8 ? ['+k+', '--+'] : ['-++', '+j+'];
  if (!isComplex && pair === 8) weights[0] *= -1;
  return { length, delays, weights, start: start.map(chipsOf) };
});

export type GolayCode = ReturnType<typeof golayCode>;

export const golayPair = memoize((length: number, pair: PairIndex): GolayPair => {
  const { delays, weights, start } = golayCode(length, pair);
  let [a, b] = start.map((chips) => Int8Array.from({ length }, (_, n) => chips[n] ?? 0));
  weights.forEach((weight, k) => {
    // The two terms are never both non-zero, so the sums stay single chips.
    const delayed = (n: number) => b[n - delays[k]] ?? 0;
    [a, b] = [a.map((chip, n) => weight * chip + delayed(n)), a.map((chip, n) => weight * chip - delayed(n))];
  });
  return { a: a.reverse().map(conjugate), b: b.reverse().map(conjugate) };
});

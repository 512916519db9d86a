import { indices, memoize } from '../../../core/collections';

/** IEEE 802.11ax-2021, 27.3.12.8: where each coded bit of a symbol goes. */
export const bccInterleaver = memoize((points: number, columns: number, bitsPerTone: number): number[] => {
  const length = points * bitsPerTone;
  const perAxis = Math.max(1, bitsPerTone / 2);
  return indices(length).map((k) => {
    const i = (length / columns) * (k % columns) + Math.floor(k / columns);
    return perAxis * Math.floor(i / perAxis) + ((i + length - Math.floor((columns * i) / length)) % perAxis);
  });
});

import { indices } from '../../../engine/core/collections';

/** From the values of an axis to pixels. It is the part of d3's linear scale that plots use, without its 10 kB of colours and formats. */
export interface Scale {
  (value: number): number;
  invert(px: number): number;
  domain(): number[];
  range(): number[];
  /** About so many round values. */
  ticks(count: number): number[];
}

type Ends = readonly number[];

/** About `count` multiples of 1, 2 or 5 times a power of ten, from `from` to `to`. */
export function roundValues(from: number, to: number, count: number): number[] {
  if (from > to) return roundValues(to, from, count).reverse();
  if (from === to) return [from];
  const wanted = (to - from) / count;
  if (!(wanted > 0 && wanted < Infinity)) return [];
  const exponent = Math.floor(Math.log10(wanted));
  const miss = (factor: number) => Math.abs(Math.log((factor * 10 ** exponent) / wanted));
  const factor = [1, 2, 5, 10].reduce((best, one) => (miss(one) < miss(best) ? one : best));
  // A whole number over a power of ten is the nearest double to that decimal, and a product with 0.1 is not.
  const valueAt = (n: number) =>
    exponent < 0 ? (n * factor) / 10 ** -exponent : n * factor * 10 ** exponent;
  const first = Math.floor(from / valueAt(1));
  return indices(Math.ceil(to / valueAt(1)) - first + 1)
    .map((n) => valueAt(first + n))
    .filter((value) => value >= from && value <= to);
}

/** If `from` has no length, every value lies in the middle. */
function mapping([fromStart, fromEnd]: Ends, [toStart, toEnd]: Ends, isClamped: boolean) {
  const length = fromEnd - fromStart;
  return (value: number) => {
    let share = length === 0 ? 0.5 : (value - fromStart) / length;
    if (isClamped) share = Math.min(1, Math.max(0, share));
    return toStart * (1 - share) + toEnd * share;
  };
}

export const scaleLinear = (domain: Ends, range: Ends, { isClamped = false } = {}): Scale =>
  Object.assign(mapping(domain, range, isClamped), {
    invert: mapping(range, domain, isClamped),
    domain: () => [...domain],
    range: () => [...range],
    ticks: (count: number) => roundValues(domain[0], domain[1], count),
  });

import { memoize } from '../../engine/core/collections';

const formatWith = memoize(
  (least: number, most: number) =>
    new Intl.NumberFormat('en-US', {
      minimumFractionDigits: least,
      maximumFractionDigits: most,
      signDisplay: 'negative',
    } as Intl.NumberFormatOptions),
);

const withMinus = (text: string) => text.replace('-', '−');

export const fixed = (value: number, digits = 0) => withMinus(formatWith(digits, digits).format(value));

/** Without trailing zeros. */
export const trimmed = (value: number, digits = 2) => withMinus(formatWith(0, digits).format(value));

export const signed = (value: number, digits = 0) => (value > 0 ? '+' : '') + fixed(value, digits);

/** The unit in which a time reads best, and the nanoseconds in it. */
export function timeUnit(ns: number): [name: string, ns: number] {
  if (ns >= 1e6) return ['ms', 1e6];
  return ns >= 1e3 ? ['µs', 1e3] : ['ns', 1];
}

export function duration(ns: number, digits = 2): string {
  const [name, size] = timeUnit(ns);
  return `${trimmed(ns / size, digits)} ${name}`;
}

export const orDash = (value: number | null | undefined, format: (value: number) => string) =>
  typeof value === 'number' ? format(value) : '–';

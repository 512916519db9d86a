/** Most numbers need no commas, and asking for them is slow. */
const grouped = (n: number) => (Number.isInteger(n) && n >= 0 && n < 1000 ? n : n.toLocaleString('en-US'));

/** "1 tap", "2 taps". */
export const count = (n: number, noun: string) => `${grouped(n)} ${noun}${n === 1 ? '' : 's'}`;

/** "channel 1", "channels 1 and 2". */
export const numbered = (noun: string, numbers: readonly number[]) =>
  `${noun}${numbers.length > 1 ? 's' : ''} ${listed(numbers, 'and')}`;

/** "a, b or c". */
export function listed(items: readonly (string | number)[], joiner: 'or' | 'and' = 'or'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${joiner} ${items.at(-1)}`;
}

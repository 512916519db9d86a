import { within, type Work } from '../core/work';

/** Some work on each item in turn, in equal shares. */
export function* eachOf<Item, T>(
  items: readonly Item[],
  work: (item: Item, n: number) => Work<T>,
): Work<T[]> {
  const results: T[] = [];
  for (const [n, item] of items.entries())
    results.push(yield* within(n / items.length, (n + 1) / items.length, work(item, n)));
  return results;
}

/** Like `map`, with a pause after each item. */
export const mapInTurn = <Item, T>(items: readonly Item[], step: (item: Item, n: number) => T) =>
  eachOf(items, function* (item, n) {
    const result = step(item, n);
    yield 1;
    return result;
  });

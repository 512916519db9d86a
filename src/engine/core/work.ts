/** A long computation that pauses now and then, so that it can show progress and be dropped. It yields the share that is done. */
export type Work<T> = Generator<number, T, void>;

export function finish<T>(work: Work<T>, onProgress?: (share: number) => void): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    onProgress?.(step.value);
  }
}

/** The same work as the stretch from `from` to `to` of a larger one. */
export function* within<T>(from: number, to: number, work: Work<T>): Work<T> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    yield from + (to - from) * step.value;
  }
}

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

export type Finished<W> = W extends Generator<number, infer T, never> ? T : never;

import { indices, isRecord, sameJson } from './collections';

/** The positions of an entry in two lists. One that only one list has lacks the other. */
export type Pair = [from: number | undefined, to: number | undefined];

/** An entry that is changed throughout still costs less than one removed and one added. */
const GAP_COST = 0.6;

/** The share of their members in which two entries differ. */
function distance(a: unknown, b: unknown): number {
  if (!isRecord(a) || !isRecord(b)) return Number(!sameJson(a, b));
  const keys = Object.keys(a);
  return keys.filter((key) => !sameJson(a[key], b[key])).length / (keys.length || 1);
}

/** The pairs of two lists that differ only in their order. */
function reordering(before: readonly unknown[], after: readonly unknown[]): Pair[] | undefined {
  if (before.length !== after.length) return undefined;
  const free = new Set(indices(after.length));
  const pairs = before.map((entry, from): Pair => {
    const to = [from, ...free].find((one) => free.has(one) && sameJson(entry, after[one]));
    free.delete(to ?? -1);
    return [from, to];
  });
  return free.size ? undefined : pairs;
}

/** The pairs that take the least editing. Of equal ways, it takes the one that keeps the first entries in place. */
function leastEdited(before: readonly unknown[], after: readonly unknown[]): Pair[] {
  const [rows, columns] = [before.length, after.length];
  // The cost of what is left from each pair of positions on.
  const rest = indices(rows + 1).map(() => new Float64Array(columns + 1));
  const waysAt = (i: number, j: number) => [
    i < rows && j < columns ? distance(before[i], after[j]) + rest[i + 1][j + 1] : Infinity,
    i < rows ? GAP_COST + rest[i + 1][j] : Infinity,
    j < columns ? GAP_COST + rest[i][j + 1] : Infinity,
  ];
  for (let i = rows; i >= 0; i--)
    for (let j = columns; j >= 0; j--) if (i < rows || j < columns) rest[i][j] = Math.min(...waysAt(i, j));

  const pairs: Pair[] = [];
  for (let [i, j] = [0, 0]; i < rows || j < columns;) {
    const way = waysAt(i, j).findIndex((cost) => cost < rest[i][j] + 1e-9);
    pairs.push([way === 2 ? undefined : i++, way === 1 ? undefined : j++]);
  }
  return pairs;
}

/** Which entry became which. Ends that are alike are paired first, since the rest takes quadratic time. */
export function aligned(before: readonly unknown[], after: readonly unknown[]): Pair[] {
  const reordered = reordering(before, after);
  if (reordered) return reordered;
  const shared = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shared && sameJson(before[head], after[head])) head++;
  while (head + tail < shared && sameJson(before.at(-1 - tail), after.at(-1 - tail))) tail++;
  const [from, to] = [before, after].map((list) => list.slice(head, list.length - tail));
  return [
    ...indices(head).map((n): Pair => [n, n]),
    ...leastEdited(from, to).map((pair) => pair.map((n) => (n === undefined ? n : head + n)) as Pair),
    ...indices(tail).map((n): Pair => [head + from.length + n, head + to.length + n]),
  ];
}

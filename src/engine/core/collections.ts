import { lasting } from './scratch';

/** 0, 1, ..., count - 1. */
export function indices(count: number): number[] {
  const all: number[] = [];
  for (let i = 0; i + 1 <= count; i++) all.push(i);
  return all;
}

/** The standards' `first:step:last`, with both ends included. */
export const steps = (first: number, step: number, last: number) =>
  indices(Math.floor((last - first) / step) + 1).map((i) => first + i * step);

export const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

export const clamp = (value: number, min: number, max: number) => Math.min(max, Math.max(min, value));

/** The remainder that is never negative. */
export const mod = (value: number, divisor: number) => ((value % divisor) + divisor) % divisor;

export const ascending = (values: Iterable<number>) => [...values].sort((a, b) => a - b);

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function sameJson(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, i) => sameJson(item, b[i]));
  if (!isRecord(a) || !isRecord(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => sameJson(a[key], b[key]));
}

/** Follows a dotted path such as `users.0.size`. */
export function getAt(root: unknown, path: string): unknown {
  let node = root;
  for (const key of path.split('.')) {
    if (typeof node !== 'object' || node === null || !Object.hasOwn(node, key)) return undefined;
    node = (node as Record<string, unknown>)[key];
  }
  return node;
}

/** A copy of `root` with another value at a dotted path. */
export function setAt<T>(root: T, path: string, value: unknown): T {
  const [key, ...rest] = path.split('.');
  const child = rest.length ? setAt(getAt(root, key), rest.join('.'), value) : value;
  if (!Array.isArray(root)) return { ...root, [key]: child };
  return (Number(key) < root.length ? root.with(Number(key), child) : [...root, child]) as T;
}

/** Keeps results by their arguments. For pure functions over a small set of primitives. */
export function memoize<Args extends (string | number)[], R>(compute: (...args: Args) => R) {
  const known = new Map<string, R>();
  return (...args: Args): R => {
    const key = args.join();
    if (!known.has(key))
      known.set(
        key,
        lasting(() => compute(...args)),
      );
    return known.get(key) as R;
  };
}

/** Keeps results by a key that says all that they depend on, for keys of which there may be any number. */
export function recent<R>(most: number) {
  const known = new Map<string, R>();
  return (key: string, compute: () => R): R => {
    if (known.has(key)) return known.get(key) as R;
    if (known.size >= most) known.clear();
    return known.set(key, lasting(compute)).get(key) as R;
  };
}

/** Keeps what is derived from an object for as long as that lives. Any further arguments must follow from the object. */
export function perObject<Key extends object, Rest extends unknown[], R>(
  derive: (key: Key, ...rest: Rest) => R,
) {
  const known = new WeakMap<Key, R>();
  return (key: Key, ...rest: Rest): R => {
    if (!known.has(key))
      known.set(
        key,
        lasting(() => derive(key, ...rest)),
      );
    return known.get(key) as R;
  };
}

/** Keeps the last result, for a pure function of plain JSON. */
export function keepLast<Args extends unknown[], R>(compute: (...args: Args) => R) {
  let last: { args: Args; result: R } | undefined;
  return (...args: Args): R => {
    if (!last || !sameJson(last.args, args)) last = { args, result: lasting(() => compute(...args)) };
    return last.result;
  };
}

/** The items with each key, in the order in which the keys first come. */
export function groupBy<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}

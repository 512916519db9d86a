import { isRecord, sameJson } from './collections';

export interface Difference {
  path: string;
  a: unknown;
  b: unknown;
}

const isNested = (value: unknown) =>
  isRecord(value) || (Array.isArray(value) && value.some((item) => typeof item === 'object' && item));

/** The leaves in which two pieces of JSON differ. A list of plain values is one leaf, and so is what only one side has. */
export function differences(a: unknown, b: unknown, path = ''): Difference[] {
  if (sameJson(a, b)) return [];
  const isAlike =
    typeof a === 'object' && typeof b === 'object' && a && b && Array.isArray(a) === Array.isArray(b);
  if (!isAlike || !(isNested(a) || isNested(b))) return [{ path, a, b }];
  const [left, right] = [a, b] as Record<string, unknown>[];
  return [...new Set([...Object.keys(a), ...Object.keys(b)])].flatMap((key) =>
    differences(left[key], right[key], path ? `${path}.${key}` : key),
  );
}

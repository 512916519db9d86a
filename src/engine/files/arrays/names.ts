/** The names of I and Q, as a word of a column's name. `i` comes after them, since beside `re` and `im` it is an index. */
const PAIRS = [
  ['re|real', 'im|imag|imaginary'],
  ['i|in-?phase', 'q|quadrature'],
  ['r', 'i'],
].map((pair) => pair.map((names) => new RegExp(`(^|[^a-z])(${names})($|[^a-z])`, 'i')));

/** The positions of the names that mean I, and of those that mean Q. Undefined unless there are both. */
export function partsNamed(names: string[]): [i: number[], q: number[]] | undefined {
  const words = names.map((name) => name.replace(/(?<=[a-z])(?=[A-Z])/g, ' '));
  return PAIRS.map(
    (pair) =>
      pair.map((pattern) => words.flatMap((name, n) => (pattern.test(name) ? n : []))) as [
        number[],
        number[],
      ],
  ).find(([i, q]) => i.length && q.length && i.at(-1) !== q.at(-1));
}

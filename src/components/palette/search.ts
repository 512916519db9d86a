export interface Searchable {
  label: string;
  kind?: string;
  key?: string;
  within?: string;
  detail?: string;
  source?: string;
}

/** The higher, the better a text fits a word. A number must stand whole, so that motion 9 is not motion 90. */
function fit(text: string, word: string): number {
  if (/^\d+$/.test(word)) return new RegExp(`(^|[^\\d.])${word}(?!\\.?\\d)`).test(text) ? 2 : 0;
  const at = text.indexOf(word);
  return at < 0 ? 0 : text === word ? 4 : /[a-z\d]/.test(text[at - 1] ?? '') ? 1 : 2;
}

/** The entries that have every word, from the best. Entries that fit alike stay in their order, but for those that are near. */
export function search<T extends Searchable>(
  entries: T[],
  query: string,
  isNear: (entry: T) => boolean = () => false,
): T[] {
  const whole = query.trim().toLowerCase();
  const motion = /^(?:motion\s*#?|#)\s*(\d+)$/.exec(whole)?.[1];
  const cites = (number: string, { source = '' }: T) =>
    fit(source.match(/#\d+/g)?.join(' ') ?? '', number) > 0;
  const isMotion = (number: string, { label }: T) => label === `Motion #${number}`;
  if (motion)
    return [
      ...entries.filter((entry) => isMotion(motion, entry)),
      ...entries.filter((entry) => cites(motion, entry)),
    ];
  const words = whole.replaceAll('#', ' ').split(/\s+/).filter(Boolean);
  const scored = entries.flatMap((entry) => {
    const [label, key, ...rest] = [
      entry.label,
      entry.key,
      entry.kind,
      entry.within,
      entry.source,
      entry.detail,
    ].map((text = '') => text.toLowerCase());
    const scores = words.map((word) =>
      Math.max(3 * fit(label, word), 2 * fit(key, word), ...rest.map((text) => Math.min(2, fit(text, word)))),
    );
    const bonus =
      7 * Number(isNear(entry)) +
      // A lab comes before another lab's key of the same name.
      3 * Number(entry.kind === 'Lab') +
      20 * Number(label === whole) +
      20 * Number(isMotion(whole, entry)) +
      15 * Number(/^\d+$/.test(whole) && cites(whole, entry));
    return scores.includes(0) ? [] : [{ entry, score: scores.reduce((all, one) => all + one, bonus) }];
  });
  return scored.sort((a, b) => b.score - a.score).map(({ entry }) => entry);
}

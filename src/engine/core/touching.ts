import { citation, type Source } from './source';

/** What is known of something that the user has picked. */
export interface Subject {
  title: string;
  /** As a citation has it. */
  source?: string;
  /** The reading that it rests on, if it is assumed itself. */
  assumption?: string;
}

/** Without counts, plurals and punctuation, and with a space on either side, so that only whole words match. */
const wordsOf = (text: string) =>
  ` ${text
    .toLowerCase()
    .split(/[^\p{L}\d-]+/u)
    .filter((word) => /\p{L}/u.test(word))
    .map((word) => word.replace(/(?<=[a-z]{2}[^s])s$/, ''))
    .join(' ')} `;

/** The other assumptions that name a subject, or cite its clause. Those whose topic names it come first. */
export function assumptionsTouching(assumptions: Source[], subject: Subject): Source[] {
  const names = subject.title
    .split(/[,:(]/)
    .map(wordsOf)
    .filter((name) => name.trim().length > 1);
  const rankOf = (source: Source) => {
    const { topic = '', reading = '' } = source.assumption ?? {};
    if (reading === subject.assumption) return 0;
    const named = (text: string) => names.some((name) => wordsOf(text).includes(name));
    if (named(topic) || names.some((name) => name.includes(wordsOf(topic)))) return 3;
    return named(reading) ? 2 : Number(citation(source).source === subject.source);
  };
  return assumptions
    .map((source) => ({ source, rank: rankOf(source) }))
    .filter(({ rank }) => rank > 0)
    .sort((a, b) => b.rank - a.rank)
    .map(({ source }) => source);
}

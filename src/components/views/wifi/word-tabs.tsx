import type { Decoded } from '../../../engine/bits/format';
import { WordPanel } from '../word/word-panel';
import { useWordChoice } from './word-choice';

/** One of several words at a time. */
export function WordTabs({
  name,
  title,
  words,
}: {
  name: string;
  title: string;
  words: { name: string; word: Decoded }[];
}) {
  const [chosen, picker] = useWordChoice(name, title, words);
  return words.length > 0 && <WordPanel name={name} title={title} word={chosen.word} tools={picker} />;
}

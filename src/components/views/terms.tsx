import { memo } from 'react';
import { GLOSSARY } from './glossary';

const LONGEST_FIRST = Object.keys(GLOSSARY).sort((a, b) => b.length - a.length);
const TERM = new RegExp(`\\b(${LONGEST_FIRST.join('|')})(?=s?\\b)`);

/** Text in which each abbreviation has a tooltip. */
export const Terms = memo(function Terms({ text }: { text: string }) {
  return text.split(TERM).map((part, i) =>
    i % 2 ? (
      <abbr key={i} title={GLOSSARY[part]}>
        {part}
      </abbr>
    ) : (
      part
    ),
  );
});

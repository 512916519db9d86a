import { expect, test } from 'vitest';
import { sourcesIn } from './source';
import { assumptionsTouching, type Subject } from './touching';

const { assumed } = sourcesIn('Draft', 'draft');
const ASSUMPTIONS = [
  assumed('1', 'Gaps', 'A gap follows each segment.'),
  assumed('2', 'Segment length', 'It is counted in symbols.'),
  assumed('3', 'Synchronisation', 'Clocks agree.'),
];

test.each<[Subject, string[]]>([
  [{ title: 'Segment 2' }, ['Segment length', 'Gaps']],
  [{ title: 'Segments', assumption: 'It is counted in symbols.' }, ['Gaps']],
  [{ title: 'Sync' }, []],
  [{ title: 'Sync', source: 'Draft 3' }, ['Synchronisation']],
  [{ title: 'SENS, gap 1' }, ['Gaps']],
  [{ title: '12' }, []],
])('%j is touched by %j', (subject, topics) =>
  expect(assumptionsTouching(ASSUMPTIONS, subject).map(({ assumption }) => assumption?.topic)).toEqual(
    topics,
  ),
);

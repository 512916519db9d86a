import { expect, test } from 'vitest';
import { citation, type Source } from './core/source';
import { LABS } from './labs';

const DECLARED = Object.values(
  import.meta.glob<Record<string, Source>>('./**/sources.ts', {
    eager: true,
    import: 'ASSUMED',
  }),
);

const INTRODUCTION = `# Assumed values

The drafts leave values open, and their text has lost figures and formulas. These are the readings that PPDU
Explorer takes. None of them is the standard. The app marks each as \`assumed\` where it appears, and findings
and decoded fields carry \`"status": "assumed"\`.

This page is generated from the \`sources.ts\` files of the engine. After changing one, run \`npx vitest run -u\`.
`;

test("every assumption is in some lab's inspector", () => {
  const listed = LABS.flatMap((lab) => lab.assumptions);
  expect(DECLARED.length).toBeGreaterThan(0);
  expect(DECLARED.flatMap(Object.values).filter((source) => !listed.includes(source))).toEqual([]);
});

test('the manual lists every assumption', async () => {
  const seen = new Set<Source>();
  const sections = LABS.map(({ id, title, assumptions }) => {
    const fresh = assumptions.filter((source) => !seen.has(source) && seen.add(source));
    const rows = fresh.map(
      (source) =>
        `| ${source.assumption?.topic} | ${source.assumption?.reading} | ${citation(source).source} |`,
    );
    return [
      `## ${title} (\`${id}\`)`,
      '',
      '| Topic | Reading | Open in |',
      '|---|---|---|',
      ...rows,
      '',
    ].join('\n');
  });
  await expect([INTRODUCTION, ...sections].join('\n')).toMatchFileSnapshot('../../docs/assumed-values.md');
});

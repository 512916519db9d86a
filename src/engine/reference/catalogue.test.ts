import { expect, test } from 'vitest';
import { parseConfig } from '../core/config';
import { labById, LABS } from '../labs';
import { catalogue } from './catalogue';

const ENTRIES = catalogue();
const CODE = import.meta.glob<string>(['../**/*.ts', '!**/*.test.ts'], {
  eager: true,
  query: '?raw',
  import: 'default',
});

test('every entry leads to an allowed config', () => {
  expect(() =>
    ENTRIES.forEach(({ target }) => parseConfig(labById(target.lab).config, target.config ?? {})),
  ).not.toThrow();
});

// After a change to a rule, `npm run reference` makes these pass.
test('every motion that the code cites can be looked up', () => {
  const known = new Set(ENTRIES.flatMap(({ source }) => source?.match(/(?<=#)\d+/g) ?? []));
  const cited = Object.values(CODE).flatMap((code) => code.match(/(?<=\bmotion\()\d+/g) ?? []);
  expect(cited.length).toBeGreaterThan(100);
  expect([...new Set(cited)].filter((number) => !known.has(number))).toEqual([]);
});

test.each(LABS)('each rule of $id is broken by its example', async ({ id, config, load }) => {
  const { run } = await load();
  const rules = ENTRIES.filter(({ kind, target }) => kind === 'rule' && target.lab === id);
  const stale = rules.filter(
    ({ label, target }) =>
      !run(parseConfig(config, target.config), {}).findings.some(({ message }) => message === label),
  );
  expect(stale.map(({ label }) => label)).toEqual([]);
});

import { expect, test } from 'vitest';
import { parseConfig } from '../core/config';
import { labById, LABS } from '../labs';
import { catalogue } from './catalogue';

const ENTRIES = catalogue();
const MAC_CODE = import.meta.glob<string>(['../mac/**/*.ts', '!**/*.test.ts'], {
  eager: true,
  query: '?raw',
  import: 'default',
});

test('every entry leads to an allowed config', () => {
  expect(() =>
    ENTRIES.forEach(({ target }) => parseConfig(labById(target.lab).config, target.config ?? {})),
  ).not.toThrow();
});

/** A call of `why`: the expression for its source, and the first text after it. */
const WHY = /\bwhy\(\s*((?:[^(),]|\([^()]*\))+),[^'"`]*(['"`])((?:\\.|(?!\2).)+)\2/g;

// After a change to the MAC, `npx vitest run src/engine/reference/catalogue -u` makes this pass.
test('the reasons that the MAC takes from the framework are listed', async () => {
  const events = Object.entries(MAC_CODE).flatMap(([path, code]) =>
    [...code.matchAll(WHY)].flatMap(([, cited, , text]) =>
      [...cited.matchAll(/\bmotion\((\d+)\)|\bBN\.at\('([^']+)'\)/g)].map(([, number, clause]) => ({
        file: path.replace('../mac/', ''),
        source: `802.11bn ${clause ?? `Motion #${number}`}`,
        text: text.replace(/\$\{[^}]*\}/g, '…').replace(/\\(.)/g, '$1'),
      })),
    ),
  );
  await expect(`[\n${events.map((event) => JSON.stringify(event)).join(',\n')}\n]\n`).toMatchFileSnapshot(
    'mac-events.json',
  );
});

// After a change to a rule, `npm run reference` makes these pass.
test.each(LABS)('each rule of $id is broken by its example', async ({ id, config, load }) => {
  const { run } = await load();
  const rules = ENTRIES.filter(({ kind, target }) => kind === 'rule' && target.lab === id);
  const stale = rules.filter(
    ({ label, target }) =>
      !run(parseConfig(config, target.config), {}).findings.some(({ message }) => message === label),
  );
  expect(stale.map(({ label }) => label)).toEqual([]);
});

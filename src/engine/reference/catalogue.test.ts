import { expect, test } from 'vitest';
import { findingsOnce } from '../../testing/configs';
import { changesBetween } from '../core/changes';
import { parseConfig, withPatch } from '../core/config';
import type { Finding } from '../core/finding';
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

const shapeOf = (text: string) => text.replace(/\d+/g, '#');

// After a change to a rule, `npm run reference` makes these pass.
test.each(LABS)('each rule of $id is broken by its example, and mended by its fix', async (lab) => {
  const findingsOf = findingsOnce((await lab.load()).run);
  const rules = ENTRIES.filter(({ kind, target }) => kind === 'rule' && target.lab === lab.id);
  // A run takes long, so one fix of each wording is tried.
  const tried = new Set<string>();
  const faults = rules.flatMap(({ label, target }) => {
    const config = parseConfig(lab.config, target.config);
    const findings = findingsOf(config);
    const finding = findings.find(({ message }) => message === label);
    if (!finding?.fix) return finding ? [] : `Not broken: ${label}`;

    const fixed = withPatch(lab.config, config, finding.fix.patch);
    const changes = changesBetween(lab.config, config, fixed);
    const isWorded = changes.every(([name, a, b]) => a !== b && !/undefined|\[object/.test(name + a + b));
    if (!changes.length || !isWorded) return `Its fix does not say what it changes: ${label}`;
    const wording = shapeOf(finding.fix.label);
    if (tried.has(wording)) return [];
    tried.add(wording);
    // The entry after one that is removed takes its number, and may have the same fault.
    const alike = (all: Finding[]) => all.filter(({ message }) => shapeOf(message) === shapeOf(label)).length;
    const after = findingsOf(fixed);
    const stays = after.some(({ message }) => message === label) && alike(after) >= alike(findings);
    return stays ? `Not mended: ${label}` : [];
  });
  expect(faults).toEqual([]);
});

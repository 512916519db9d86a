import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { follow, keysOf, ledger } from '.';
import { getAt, indices } from '../../core/collections';
import { parseConfig } from '../../core/config';
import { labById } from '../../labs';
import { catalogue } from '../catalogue';
import type { Target } from '../entry';

import { coveragePage } from './page';

const ENTRIES = catalogue();
const ITEMS = ledger(ENTRIES);
const CODE = import.meta.glob<string>(['../../**/*.ts', '!**/*.test.ts'], {
  eager: true,
  query: '?raw',
  import: 'default',
});

const MOTIONS =
  `1-7 9-16 18-27 29-40 42-95 97-118 120-162 164-169 171-177 179-191 195-196 199-203 206 212 214-217
  219-220 235 237-238 240 245-247 250-254 257 261-262 265 268-274 276-287 296-301 304-317 319-329 332-346 348-356
  358-375 377-378 388 414 416-423 428-429 431 433-434 436-439 445-451 455-456`
    .split(/\s+/)
    .flatMap((range) => {
      const [first, last = first] = range.split('-').map(Number);
      return indices(last - first + 1).map((n) => first + n);
    });

/** The headings that have text of their own. The ledger also lists some tables and options apart. */
// prettier-ignore
const SECTIONS = {
  '802.11be': ['34.3.11.7.1', '34.3.11.7.2', '34.3.11.7.3', '34.3.11.7.4'],
  '802.11bf': ['8.3.4.4', '28.2.2', '28.3.3.3.2.3', '28.5.5.1', '28.5.9.5.2', '28.9.4.1', '28.9.4.2', '28.9.4.3', '28.9.4.4.1', '28.9.4.4.2', '28.9.4.5', '28.12.3.3'],
  '802.15.4ab': [
    'UWB Sensing', 'Sensing Procedure', 'Session setup', 'Sensing measurement instances', 'Window-based CIR measurement report',
    'Processed target feature report', 'Sensing session termination phase', 'Sensing by proxy', 'SBP setup', 'SBP reporting',
    'SBP session termination phase', 'Sensing block and round structure', 'Scheduling IE', 'Application Control IE', 'SBP Request IE',
    'SBP Response IE', 'SBP Termination IE', 'Sensing Pulse Shape', 'SYNC field', 'SFD field', 'PHR field', 'PHY Payload field', 'SENS field',
  ],
  '802.11bn': ['ELR U-SIG table', 'Co-BF and Co-SR enabling', 'Passed motions on PDTs'],
};

const ascending = (numbers: Iterable<number>) => [...numbers].sort((a, b) => a - b);
const namesOf = (items: typeof ITEMS) => items.map(({ draft, name }) => `${draft} ${name}`);

test('every motion has one entry, and no other number has one', () => {
  expect(ascending(ITEMS.flatMap(({ id }) => (typeof id === 'number' ? id : [])))).toEqual(MOTIONS);
});

test('every section has an entry, and no clause belongs to two', () => {
  const sections = Object.entries(SECTIONS).flatMap(([draft, own]) => own.map((name) => `${draft} ${name}`));
  expect(sections.filter((name) => !namesOf(ITEMS).includes(name))).toEqual([]);
  const clauses = ITEMS.flatMap(({ draft, clauses }) => clauses.map((clause) => `${draft} ${clause}`));
  expect(clauses.filter((clause, n) => clauses.indexOf(clause) < n)).toEqual([]);
});

const DRAFTS = process.env.DRAFTS ?? join(import.meta.dirname, '../../../../../shared/drafts');

describe.skipIf(!existsSync(DRAFTS))('against the text of the drafts', () => {
  const read = (name: string) => readFileSync(join(DRAFTS, `${name}.txt`), 'utf8');

  test('the motions are those that the framework marks', () => {
    // A tracked change from 11 to 12 reads as 1112.
    const marked = read('802.11bn-framework')
      .replace('#1112', '#12')
      .match(/(?<=Motion #)\d+/g);
    expect(ascending(new Set(marked?.map(Number)))).toEqual(MOTIONS);
  });

  test.each([
    ['802.11be', '802.11be-u-sig'],
    ['802.11bf', '802.11bf-edmg-multistatic'],
  ] as const)('the sections of %s are its innermost headings', (draft, name) => {
    const headings = [...new Set(read(name).match(/^\d+(\.\d+){2,}(?= )/gm))];
    const innermost = headings.filter((one) => !headings.some((other) => other.startsWith(`${one}.`)));
    expect(innermost).toEqual(SECTIONS[draft]);
  });

  test('the sections of 802.15.4ab, which have lost their numbers, are lines of it', () => {
    const lines = read('802.15.4ab-uwb-sensing')
      .split('\n')
      .map((line) => line.trim().replace(/^(2\.6\.2|RF requirements:) /, ''));
    expect(SECTIONS['802.15.4ab'].filter((name) => !lines.includes(name))).toEqual([]);
  });
});

test('what is claimed has a setting, a field, a rule, an event or a result', () => {
  expect(namesOf(ITEMS.filter(({ status, places }) => status !== 'left out' && !places.length))).toEqual([]);
});

test('nothing shows what is left out', () => {
  const leftOut = ITEMS.filter(({ status }) => status === 'left out');
  expect(namesOf(leftOut.filter(({ places }) => places.length))).toEqual([]);
});

test('every motion that the code names has an entry', () => {
  const named = Object.values(CODE).flatMap((code) =>
    (code.match(/\bmotion\(\d+\)|\bMotions? #\d+((,| and| or) #\d+)*/g) ?? []).flatMap(
      (words) => words.match(/\d+/g)?.map(Number) ?? [],
    ),
  );
  expect(named.length).toBeGreaterThan(100);
  expect(named.filter((number) => !MOTIONS.includes(number))).toEqual([]);
});

test('every clause of a draft that the catalogue cites belongs to an entry', () => {
  const known = ITEMS.flatMap(({ draft, clauses }) => clauses.map((clause) => `${draft} ${clause}`));
  const cited = ENTRIES.flatMap(({ source = '', status }) => (status === 'draft' ? keysOf(source) : []));
  // The ledger is of the framework. The drafts after it are known only from implementations.
  const isLater = (key: string) => key.startsWith('P802.11bn/D');
  expect([...new Set(cited)].filter((key) => !known.includes(key) && !isLater(key))).toEqual([]);
});

test('every pointer leads to what it names', async () => {
  const outcomes = new Map<string, Awaited<ReturnType<typeof run>>>();
  async function run({ lab: id, config = {} }: Target) {
    const lab = labById(id);
    return (await lab.load()).run(parseConfig(lab.config, config), {});
  }
  const broken: string[] = [];
  for (const { draft, name, pointers } of ITEMS)
    for (const [n, pointer] of pointers.entries()) {
      const target = follow(pointer, ENTRIES)?.target;
      let holds = target !== undefined;
      if (target && pointer.to !== 'entry') {
        const key = JSON.stringify(target);
        const outcome = outcomes.get(key) ?? (await run(target));
        outcomes.set(key, outcome);
        holds =
          pointer.to === 'finding'
            ? outcome.findings.some(({ source }) => keysOf(source).includes(`${draft} ${name}`))
            : !['null', '[]'].includes(JSON.stringify(getAt(outcome, pointer.path) ?? null));
      }
      if (!holds) broken.push(`${name}, pointer ${n + 1}`);
    }
  expect(broken).toEqual([]);
});

test('the manual has the ledger', async () => {
  await expect(coveragePage(ITEMS)).toMatchFileSnapshot('../../../../docs/coverage.md');
});

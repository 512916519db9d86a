import { count, listed } from '../../core/words';
import { DRAFTS, type Item, type Place } from '.';

const INTRODUCTION = `# What is covered of each draft

Every motion of the 802.11bn framework and every section of the other three drafts is listed here, with where it
shows or why it is left out. The summaries are model-written, and are not the drafts' words. In the app, the
Coverage part of the reference has the same list with links, and Find takes a motion's number.

Something shows if a setting, a field, a rule, a part of a timeline or an event of the MAC cites it, or if the ledger
names one that a test finds. An [assumed value](assumed-values.md) alone does not count. Names in code type are labs,
and after "fields of" formats.

This page is generated from \`src/engine/reference/ledger\`. After a change, run
\`npx vitest run src/engine/reference/ledger -u\`.
`;

const KINDS: [Place['kind'], string][] = [
  ['event', 'events in'],
  ['field', 'fields of'],
  ['rule', 'rules in'],
  ['setting', 'settings of'],
  ['shown', 'timeline of'],
  ['result', 'results of'],
];
const MAX_NAMES = 3;

function nameOf({ kind, target: { lab, config }, within }: Place): string {
  if (kind === 'event') return `\`${lab}\` (${within})`;
  return `\`${kind === 'field' ? config?.format : lab}\``;
}

function whereOf({ status, remark, places }: Item): string {
  if (status === 'left out') return `**Left out.** ${remark}`;
  const where = KINDS.flatMap(([kind, words]) => {
    const names = [...new Set(places.filter((place) => place.kind === kind).map(nameOf))];
    const few = names.length > MAX_NAMES ? [...names.slice(0, 2), count(names.length - 2, 'other')] : names;
    return few.length ? `${words} ${listed(few, 'and')}` : [];
  }).join('; ');
  return `${where[0]?.toUpperCase()}${where.slice(1)}${remark ? `. **Missing:** ${remark}` : ''}`;
}

/** Padded as Prettier pads it. */
function table([heads, ...rows]: string[][]): string {
  const widths = heads.map((head, n) => Math.max(head.length, ...rows.map((row) => row[n].length)));
  return [heads, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, n) => cell.padEnd(widths[n])).join(' | ')} |\n`)
    .join('');
}

/** The text of `docs/coverage.md`. */
export function coveragePage(items: Item[]): string {
  const totals = Object.keys(DRAFTS).map((draft) => [
    draft,
    ...['shown', 'partial', 'left out'].map((status) =>
      String(items.filter((item) => item.draft === draft && item.status === status).length),
    ),
  ]);
  const parts = Object.entries(DRAFTS).flatMap(([draft, topics]) => [
    `## ${draft}\n`,
    ...topics.flatMap(({ title, limits }) => [
      `### ${title}\n`,
      ...(limits ? [`${limits}\n`] : []),
      table([
        [draft === '802.11bn' ? 'Motion' : 'Section', 'What it says', 'Where it shows'],
        ...items
          .filter((item) => item.draft === draft && item.topic === title)
          .map((item) => [String(item.id), item.summary, whereOf(item)]),
      ]),
    ]),
  ]);
  return [INTRODUCTION, table([['Draft', 'Shown', 'Partial', 'Left out'], ...totals]), ...parts].join('\n');
}

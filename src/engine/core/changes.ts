import { aligned } from './alignment';
import { isRecord, sameJson } from './collections';
import type { Config, Param } from './param';

export type Change = [setting: string, before: string, after: string];

const MAX_CHARACTERS = 90;

/** So many members name an entry of a list, even where they have their defaults. */
const NAMING_MEMBERS = 3;

const shortened = (text: string) =>
  text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS)}…` : text;

/** Any piece of JSON, in one short line. */
export function textOf(value: unknown): string {
  if (value === undefined || value === null || value === '') return 'None';
  if (typeof value === 'number') return String(Number(value.toPrecision(6)));
  return shortened(
    Array.isArray(value)
      ? value.slice(0, MAX_CHARACTERS).map(textOf).join(' ') || 'None'
      : isRecord(value)
        ? Object.entries(value)
            .map(([key, inner]) => `${key} ${textOf(inner)}`)
            .join(', ')
        : String(value),
  );
}

/** A value as its control shows it. */
function wordsOf({ control }: Param, value: unknown): string {
  if (control.kind === 'choice')
    return control.options.find((option) => option.value === value)?.label ?? textOf(value);
  if (control.kind === 'list' && Array.isArray(value))
    return value.map((item) => (item === '' ? '""' : wordsOf(control.item, item))).join(', ') || 'None';
  if (control.kind === 'record' && isRecord(value))
    return Object.entries(control.params)
      .filter(([key, member], n) => n < NAMING_MEMBERS || !sameJson(value[key], member.default))
      .map(([key, member]) =>
        [member.label, shortened(wordsOf(member, value[key])), typeof value[key] === 'number' && member.unit]
          .filter(Boolean)
          .join(' '),
      )
      .join(', ');
  if (typeof value === 'number') return String(Number(value.toPrecision(12)));
  return value && typeof value === 'string' ? value : textOf(value);
}

/** Long values are cut, but not before they differ. */
function valueChange(name: string, param: Param, before: unknown, after: unknown): Change {
  const [a, b] = [wordsOf(param, before), wordsOf(param, after)];
  let alike = 0;
  while (alike < a.length && a[alike] === b[alike]) alike++;
  const cut = (text: string) => shortened(alike > MAX_CHARACTERS - 20 ? `…${text.slice(alike - 10)}` : text);
  return [param.unit ? `${name} (${param.unit})` : name, cut(a), cut(b)];
}

/** Positions from 0 as numbers from 1: "1, 2, 4 to 7". */
function numbersOf(positions: number[]): string {
  const runs: number[][] = [];
  for (const position of positions) {
    const run = runs.at(-1);
    if (run?.at(-1) === position) run.push(position + 1);
    else runs.push([position + 1]);
  }
  return runs.map((run) => (run.length > 2 ? `${run[0]} to ${run.at(-1)}` : run.join(', '))).join(', ');
}

/**
 * Entries go by the numbers that they have afterwards; one that is removed, by the number that it had.
 * Those that change alike share a line.
 */
function entryChanges(within: string, list: Param, item: Param, before: unknown[], after: unknown[]) {
  const lines = new Map<string, { positions: number[]; change: Change }>();
  const moved: number[][] = [];
  for (const [from, to] of aligned(before, after)) {
    const position = Number(to ?? from);
    const isMoved = from !== undefined && to !== undefined && from !== to;
    if (isMoved) moved.push([from, to]);
    const was = isMoved ? ` (was ${from + 1})` : '';
    const changes: Change[] =
      from === undefined
        ? [['', 'None', wordsOf(item, after[position])]]
        : to === undefined
          ? [['', wordsOf(item, before[from]), 'Removed']]
          : changesOf(was, `${was}: `, item, before[from], after[to]);
    for (const change of changes) {
      const key = JSON.stringify(change);
      lines.set(key, { change, positions: [...(lines.get(key)?.positions ?? []), position] });
    }
  }
  const changes = [...lines.values()].map(({ positions, change: [rest, ...values] }): Change => [
    `${within}${(positions.length > 1 ? list : item).label} ${numbersOf(positions)}${rest}`,
    ...values,
  ]);
  const [were, are] = [0, 1].map((side) => numbersOf(moved.map((pair) => pair[side])));
  if (moved.length) changes.push([`${within}${list.label}, renumbered`, were, are]);
  return changes;
}

/** `within` goes before the names of its members. */
function changesOf(name: string, within: string, param: Param, before: unknown, after: unknown): Change[] {
  if (sameJson(before, after)) return [];
  const { control } = param;
  if (control.kind === 'record' && isRecord(before) && isRecord(after))
    return Object.entries(control.params).flatMap(([key, member]) => {
      const own = within + member.label;
      return changesOf(
        own,
        member.control.kind === 'list' ? within : `${own}: `,
        member,
        before[key],
        after[key],
      );
    });
  const hasEntries = control.kind === 'list' && ['record', 'list'].includes(control.item.control.kind);
  if (hasEntries && Array.isArray(before) && Array.isArray(after))
    return entryChanges(within, param, control.item, before, after);
  return [valueChange(name, param, before, after)];
}

/** The settings in which two configs of a lab differ, in the words of the controls. */
export const changesBetween = (root: Param, before: Config, after: Config): Change[] =>
  changesOf(root.label, '', root, before, after);

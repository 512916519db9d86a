import { useEffect, useState } from 'react';
import { memoize } from '../../engine/core/collections';
import { messageOf } from '../../engine/core/input-error';
import type { Entry } from '../../engine/reference/entry';
import type { Item } from '../../engine/reference/ledger';
import { fetchCatalogue, goTo } from '../../state/look-up';
import { notify, statusOf, until, whileBusy } from '../../state/store';
import { useInspectorChoice, useSheet } from '../shell/commands';
import { GLOSSARY } from '../views/glossary';

export type Listed = Omit<Entry, 'kind' | 'target'> & {
  kind: Entry['kind'] | 'term' | 'motion' | 'section';
  target?: Entry['target'];
  /** For a motion or a section. */
  item?: Item;
};

export const KIND_NAMES = {
  lab: 'Lab',
  preset: 'Preset',
  setting: 'Setting',
  field: 'Field',
  rule: 'Rule',
  shown: 'Shown',
  assumed: 'Assumed',
  term: 'Term',
  motion: 'Motion',
  section: 'Section',
};

/** A term shows where it is part of a name, or else of an explanation. */
function withTerms(entries: Entry[]): Listed[] {
  const terms = Object.entries(GLOSSARY).map(([label, detail]): Listed => {
    const pattern = new RegExp(`\\b${label}s?\\b`);
    const order = ['lab', 'setting', 'field', 'preset', 'shown'];
    const candidates = order.flatMap((kind) => entries.filter((entry) => entry.kind === kind));
    const home =
      candidates.find(({ label: name, within }) => name === label || within.split(':')[0] === label) ??
      candidates.find((entry) => pattern.test(entry.label)) ??
      [...candidates, ...entries].find((entry) => pattern.test(`${entry.detail} ${entry.within}`));
    return {
      kind: 'term',
      label,
      detail,
      within: home ? (home.kind === 'lab' ? home.label : home.within) : '',
      target: home?.target,
    };
  });
  return [
    ...entries.filter(({ kind }) => kind === 'lab'),
    ...terms,
    ...entries.filter(({ kind }) => kind !== 'lab'),
  ];
}

const listedOf = (item: Item): Listed => ({
  kind: typeof item.id === 'number' ? 'motion' : 'section',
  label: item.name,
  within: `${item.draft}: ${item.topic}`,
  detail: item.summary,
  item,
});

const fetchListed = memoize(async () => {
  const [entries, { ledger }] = await Promise.all([
    fetchCatalogue(),
    import('../../engine/reference/ledger'),
  ]);
  return [...withTerms(entries), ...ledger(entries).map(listedOf)];
});

/** Empty until the worker has listed them. */
export function useEntries(): Listed[] {
  const [entries, setEntries] = useState<Listed[]>([]);
  useEffect(() => {
    whileBusy(fetchListed().then(setEntries)).catch((thrown) =>
      notify('error', `The index cannot be loaded: ${messageOf(thrown)}`),
    );
  }, []);
  return entries;
}

export const addressOfReference = (part: string, query: string) =>
  `#/reference?${new URLSearchParams({ part, ...(query && { q: query }) })}`;

/** Goes to where an entry shows, and brings it into sight. A motion or a section shows in the reference, with its links. */
export async function reveal({
  target,
  kind,
  item,
}: Pick<Listed, 'target' | 'item'> & { kind: string }): Promise<void> {
  if (item) location.hash = addressOfReference('Coverage', item.name);
  if (!target) return;
  await goTo(target);
  await until(
    (state) => state.lab !== target.lab || state.shown?.lab === target.lab || statusOf(state) === 'error',
  );
  const key = /^key:(.*)/.exec(target.selected ?? '')?.[1];
  if (key) useSheet.setState(true, true);
  useInspectorChoice.setState({ closedOn: undefined });
  const selector = key
    ? `[data-key="${key}"]`
    : kind === 'rule'
      ? '#findings'
      : target.selected && '.piece[data-selected="true"], [data-assumption][open]';
  // The lab's views may still be loading.
  for (let frames = 0; selector && frames < 120; frames++) {
    await new Promise(requestAnimationFrame);
    const element = document.querySelector<HTMLElement>(`main[data-lab="${target.lab}"] :is(${selector})`);
    if (!element?.checkVisibility()) continue;
    element.scrollIntoView({ block: 'center' });
    return element.focus({ preventScroll: true });
  }
}

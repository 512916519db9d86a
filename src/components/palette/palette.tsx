import { useId, useMemo, useState, type KeyboardEvent } from 'react';
import { mod } from '../../engine/core/collections';
import { LESSONS } from '../../engine/lessons';
import { goToStep } from '../../state/lessons';
import { openKept, useLibrary } from '../../state/library';
import { useStore } from '../../state/store';
import { COMMANDS, openDialog } from '../shell/commands';
import { Dialog } from '../shell/dialog';
import './palette.css';
import { search, type Searchable } from './search';
import { KIND_NAMES, reveal, useEntries } from './use-entries';

const MAX_SHOWN = 60;

type Item = Searchable & { kind: string; target?: { lab: string }; act(): unknown };

function useItems(): Item[] {
  const entries = useEntries();
  const kept = useLibrary((state) => state.configs);
  const isOnLab = useStore((state) => !state.page);
  return useMemo(() => {
    const listed = entries.map((entry) => ({
      ...entry,
      kind: KIND_NAMES[entry.kind],
      act: () => reveal(entry),
    }));
    return [
      ...kept.map((one) => ({ kind: 'Yours', label: one.name, act: () => openKept(one) })),
      ...listed.filter(({ kind }) => kind === KIND_NAMES.lab),
      ...LESSONS.map((lesson) => ({ kind: 'Lesson', label: lesson.title, act: () => goToStep(lesson, 0) })),
      ...Object.values(COMMANDS).flatMap((command) =>
        isOnLab || !('needsLab' in command) ? { kind: 'Action', ...command } : [],
      ),
      ...listed.filter(({ kind }) => kind !== KIND_NAMES.lab),
    ];
  }, [entries, kept, isOnLab]);
}

const keepInSight = (option: HTMLElement | null) => option?.scrollIntoView({ block: 'nearest' });

export default function Palette() {
  const items = useItems();
  const [query, setQuery] = useState('');
  const [active, setActive] = useState(0);
  const id = useId();
  const lab = useStore((state) => (state.page ? '' : state.lab));
  const found = useMemo(
    () =>
      search(
        items,
        query,
        ({ target, kind }) => query !== '' && kind !== KIND_NAMES.term && target?.lab === lab,
      ),
    [items, query, lab],
  );
  const shown = found.slice(0, MAX_SHOWN);
  const choose = (item?: Item) => {
    if (!item) return;
    openDialog();
    item.act();
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step || event.key === 'Enter') event.preventDefault();
    if (step && shown.length) setActive(mod(active + step, shown.length));
    if (event.key === 'Enter') choose(shown[active]);
  };
  return (
    <Dialog title="Find" className="palette" onClose={() => openDialog()}>
      <input
        role="combobox"
        aria-label="What to find"
        aria-expanded
        aria-controls={id}
        aria-activedescendant={shown.length ? `${id}-${active}` : undefined}
        placeholder="A lab, preset, field, term or motion, such as #90"
        spellCheck={false}
        data-first
        value={query}
        onChange={({ target }) => (setQuery(target.value), setActive(0))}
        onKeyDown={onKeyDown}
      />
      <ul id={id} role="listbox" aria-label="What was found">
        {shown.map((item, n) => (
          <li
            key={n}
            id={`${id}-${n}`}
            role="option"
            aria-selected={n === active}
            ref={n === active ? keepInSight : undefined}
            onClick={() => choose(item)}
            onPointerMove={() => setActive(n)}
          >
            <small>{item.kind}</small>
            <b>{item.label}</b>
            <small className="within">{item.within}</small>
            <small className="detail">{[item.source, item.detail].filter(Boolean).join(' · ')}</small>
          </li>
        ))}
      </ul>
      <p className="muted" role="status">
        {!query.trim()
          ? ''
          : found.length > MAX_SHOWN
            ? `The best ${MAX_SHOWN} of ${found.length}.`
            : found.length
              ? ''
              : 'Nothing has all of those words.'}
      </p>
    </Dialog>
  );
}

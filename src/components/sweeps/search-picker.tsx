import { useEffect, useId, useState, type KeyboardEvent } from 'react';
import { clamp } from '../../engine/core/collections';
import './picker.css';

export interface Entry {
  /** What a link or a command calls it. */
  path: string;
  title: string;
  /** Such as its current value. */
  note: string;
  /** It is searched too, and shown on hovering. */
  help?: string;
}

interface Props {
  label: string;
  /** The path of the one that is picked, and what to show for it. */
  path?: string;
  title: string;
  placeholder: string;
  /** Called while the list is open. */
  entries(query: string): Entry[];
  onPick(path: string): void;
}

const MOST_SHOWN = 80;

function matching(entries: Entry[], query: string): Entry[] {
  const words = query.toLowerCase().split(/\s+/);
  const found = entries.filter(({ path, title, help = '' }) =>
    words.every((word) => `${title} ${path} ${help}`.toLowerCase().includes(word)),
  );
  const fitOf = ({ path, title }: Entry) =>
    2 * Number([path, title].includes(query.trim())) +
    Number(words.every((word) => title.toLowerCase().includes(word)));
  return found.sort((a, b) => fitOf(b) - fitOf(a));
}

/** A box that shows what is picked, and lists the entries that match what is typed into it. */
export function SearchPicker({ label, path, title, placeholder, entries, onPick }: Props) {
  const id = useId();
  const [search, setSearch] = useState<{ query: string; active: number }>();
  const found = search ? matching(entries(search.query.trim()), search.query) : [];
  const shown = found.slice(0, MOST_SHOWN);
  const active = search?.active ?? 0;
  useEffect(() => {
    document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: 'nearest' });
  }, [id, active]);

  const open = () => setSearch((now) => now ?? { query: '', active: 0 });
  const pick = (entry: Entry) => {
    setSearch(undefined);
    onPick(entry.path);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && !search) open();
    else if (step && search) setSearch({ ...search, active: clamp(active + step, 0, shown.length - 1) });
    else if (event.key === 'Enter' && shown[active]) pick(shown[active]);
    else if (event.key === 'Escape' && search) setSearch(undefined);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };

  return (
    <div className="picker">
      <input
        role="combobox"
        aria-label={label}
        aria-expanded={shown.length > 0}
        aria-controls={id}
        aria-autocomplete="list"
        aria-activedescendant={shown[active] && `${id}-${active}`}
        title={path}
        spellCheck={false}
        placeholder={search && title ? title : placeholder}
        value={search?.query ?? title}
        onFocus={({ target }) => target.select()}
        onClick={open}
        onChange={({ target }) => setSearch({ query: target.value, active: 0 })}
        onBlur={() => setSearch(undefined)}
        onKeyDown={onKeyDown}
      />
      {search && (
        // The box keeps the focus through a click on the list.
        <div className="picker-list" onMouseDown={(event) => event.preventDefault()}>
          <ul id={id} role="listbox" aria-label={label} hidden={!shown.length}>
            {shown.map((entry, n) => (
              <li
                key={entry.path}
                id={`${id}-${n}`}
                role="option"
                title={entry.help}
                aria-selected={n === active}
                className={entry.path === path ? 'picked' : undefined}
                onClick={() => pick(entry)}
              >
                <span>{entry.title}</span>
                <span>{entry.note}</span>
                <code>{entry.path}</code>
              </li>
            ))}
          </ul>
          {!found.length && <p role="status">Nothing matches.</p>}
          {found.length > shown.length && <p>{found.length - shown.length} more. Type to narrow the list.</p>}
        </div>
      )}
    </div>
  );
}

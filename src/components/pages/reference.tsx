import { useDeferredValue, useEffect, useMemo, useState } from 'react';
import type { Citation } from '../../engine/core/source';
import { Segmented } from '../controls/choice';
import { search } from '../palette/search';
import { addressOfReference, KIND_NAMES, reveal, useEntries, type Listed } from '../palette/use-entries';
import { SourceLine } from '../views/source';
import { CoverageCells, countsOf, withStatus } from './coverage';
import './pages.css';

interface Part {
  about: string;
  heads: [string, string, string];
  /** Of the first two columns. */
  widths?: [string, string];
  has(entry: Listed): boolean;
  groupOf(entry: Listed): string;
}

const byPlace = ({ within }: Listed) => within;

const PARTS: Record<string, Part> = {
  Formats: {
    about: 'Every field of every bit format, in the order that it is sent.',
    heads: ['Field', 'Width and values', 'Source'],
    has: ({ kind }) => kind === 'field',
    groupOf: byPlace,
  },
  Rules: {
    about: 'What the labs object to or remark on. Each opens a config that shows it.',
    heads: ['For example', 'Severity', 'Source'],
    widths: ['62%', '12%'],
    has: ({ kind }) => kind === 'rule',
    groupOf: byPlace,
  },
  Sources: {
    about: 'Each clause and motion that is cited, and where.',
    heads: ['What', 'Where', 'Source'],
    has: ({ source }) => source !== undefined,
    groupOf: ({ source = '' }) => source,
  },
  Coverage: {
    about: 'Every motion and section of the four drafts: where it shows, or why it is left out.',
    heads: ['Motion or section', 'What it says', 'Where it shows'],
    widths: ['20%', '42%'],
    has: ({ item }) => item !== undefined,
    groupOf: byPlace,
  },
  Assumed: {
    about: 'The readings that are taken where a draft is silent or unreadable. None of them is the standard.',
    heads: ['Topic', 'Reading', 'Open in'],
    has: ({ kind }) => kind === 'assumed',
    groupOf: byPlace,
  },
  Settings: {
    about: 'The keys of each lab’s config.',
    heads: ['Setting', 'What it does', 'Source'],
    has: ({ kind }) => kind === 'setting',
    groupOf: byPlace,
  },
  Terms: {
    about: 'The abbreviations.',
    heads: ['Term', 'Meaning', 'Shows in'],
    has: ({ kind }) => kind === 'term',
    groupOf: () => 'Terms',
  },
};

/** With no more entries than this, every group is open. */
const OPEN_ENTRIES = 130;

const Cells = ({ entry, part }: { entry: Listed; part: Part }) => (
  <>
    <th>
      {entry.target ? <button onClick={() => reveal(entry)}>{entry.label}</button> : entry.label}{' '}
      <span className="mono muted">{entry.key}</span>
    </th>
    <td>{part === PARTS.Sources ? `${KIND_NAMES[entry.kind]} in ${entry.within}` : entry.detail}</td>
    <td>
      {entry.source ? <SourceLine citation={entry as Citation} /> : entry.kind === 'term' && entry.within}
    </td>
  </>
);

function Group({
  name,
  entries,
  part,
  startsOpen,
}: {
  name: string;
  entries: Listed[];
  part: Part;
  startsOpen: boolean;
}) {
  const [isOpen, setOpen] = useState(startsOpen);
  const limits = entries[0].item?.limits;
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        {name} <span className="muted">({entries.length})</span>
      </summary>
      {isOpen && limits && <p className="limits muted">{limits}</p>}
      {isOpen && (
        <table className="table">
          <thead>
            <tr>
              {part.heads.map((head, n) => (
                <th key={head} style={{ width: (part.widths ?? ['28%', '46%'])[n] }}>
                  {head}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {entries.map((entry, n) => (
              <tr key={n}>
                {entry.item ? <CoverageCells item={entry.item} /> : <Cells entry={entry} part={part} />}
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </details>
  );
}

const inAddress = (key: string) => new URLSearchParams(location.hash.split('?')[1]).get(key);
const partInAddress = () => Object.keys(PARTS).find((known) => known === inAddress('part')) ?? 'Formats';
const queryInAddress = () => inAddress('q') ?? '';

/** All that the declarations say, to look up. */
export default function Reference() {
  const entries = useEntries();
  const [name, setName] = useState(partInAddress);
  const [typed, setTyped] = useState(queryInAddress);
  useEffect(() => {
    if (location.hash.startsWith('#/reference'))
      history.replaceState(null, '', addressOfReference(name, typed));
  }, [name, typed]);
  // Find leads here by the address, also from this page.
  useEffect(() => {
    const follow = () => {
      if (!location.hash.startsWith('#/reference')) return;
      setName(partInAddress());
      setTyped(queryInAddress());
    };
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  const query = useDeferredValue(typed);
  const part = PARTS[name];
  const groups = useMemo(() => {
    const own = entries.filter(part.has).map(withStatus);
    const found = new Set(search(own, query));
    const byName = new Map<string, Listed[]>();
    for (const entry of own.filter((one) => found.has(one)))
      byName.set(part.groupOf(entry), [...(byName.get(part.groupOf(entry)) ?? []), entry]);
    return part === PARTS.Sources
      ? [...byName].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }))
      : [...byName];
  }, [entries, part, query]);
  const isFew = groups.flatMap(([, own]) => own).length <= OPEN_ENTRIES;
  return (
    <div className="reference">
      <div className="row">
        <Segmented
          label="Part"
          options={Object.keys(PARTS).map((value) => ({ value, label: value }))}
          value={name}
          onChange={setName}
        />
        <input
          type="search"
          aria-label="Filter"
          placeholder="Filter by words, or by a motion such as #90"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
      </div>
      <p className="muted" role="status">
        {part.about} {part === PARTS.Coverage && countsOf(groups.flatMap(([, own]) => own))}{' '}
        {entries.length > 0 && !groups.length && 'Nothing here has all of those words.'}
      </p>
      <div className="groups">
        {groups.map(([group, own], n) => (
          <Group
            key={`${name} ${group} ${isFew}`}
            name={group}
            entries={own}
            part={part}
            startsOpen={isFew || !n}
          />
        ))}
      </div>
    </div>
  );
}

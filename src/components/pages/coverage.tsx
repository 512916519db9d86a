import { useState } from 'react';
import type { Item, Place } from '../../engine/reference/ledger';
import { KIND_NAMES, reveal, type Listed } from '../palette/use-entries';

const PLACE_NAMES = { ...KIND_NAMES, event: 'Event', result: 'Result' };
const FIRST_PLACES = 3;

/** So that the filter also knows an item by its status and its remark. */
export const withStatus = (entry: Listed): Listed =>
  entry.item ? { ...entry, key: `${entry.item.status} ${entry.item.remark ?? ''}` } : entry;

export function countsOf(entries: Listed[]): string {
  const counts = ['shown', 'partial', 'left out'].flatMap((status) => {
    const { length } = entries.filter(({ item }) => item?.status === status);
    return length ? `${length} ${status}` : [];
  });
  return counts.length ? `Here: ${counts.join(', ')}.` : '';
}

/** One of each kind comes first. */
function variedFirst(places: Place[]): Place[] {
  const firsts = places.filter(({ kind }, n) => places.findIndex((other) => other.kind === kind) === n);
  return [...new Set([...firsts, ...places])];
}

function Places({ places }: { places: Place[] }) {
  const [showsAll, setShowsAll] = useState(false);
  const shown = showsAll || places.length <= FIRST_PLACES + 1 ? places : places.slice(0, FIRST_PLACES);
  return (
    <ul className="places">
      {shown.map((place, n) => (
        <li key={n}>
          <span className="muted">{PLACE_NAMES[place.kind]}</span>
          <button title={`${place.label} (${place.within})`} onClick={() => reveal(place)}>
            <span className="label">{place.label}</span> <span className="within muted">{place.within}</span>
          </button>
        </li>
      ))}
      {places.length > FIRST_PLACES + 1 && (
        <li>
          <span />
          <button aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
            <span className="label">{showsAll ? 'Fewer' : `${places.length - shown.length} more`}</span>
          </button>
        </li>
      )}
    </ul>
  );
}

/** One line of the ledger. */
export function CoverageCells({ item: { name, status, summary, remark, places, assumed } }: { item: Item }) {
  const isLeftOut = status === 'left out';
  return (
    <>
      <th>
        {name}{' '}
        <span className="tag" data-status={status}>
          {status}
        </span>
      </th>
      <td>
        {summary}
        {status === 'partial' && <p className="muted">Missing: {remark}</p>}
      </td>
      <td>
        {isLeftOut ? (
          <span className="muted">{remark}</span>
        ) : (
          <Places places={[...variedFirst(places), ...assumed]} />
        )}
      </td>
    </>
  );
}

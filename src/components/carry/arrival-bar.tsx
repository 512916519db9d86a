import { useState } from 'react';
import { createPortal } from 'react-dom';
import { dismissArrival, type Arrival } from '../../state/carried';
import { fileOf, useStore } from '../../state/store';
import { Icon, IconButton } from '../shell/icon';
import './carry.css';

const PARTS = [
  ['broken', 'Came with an error'],
  ['changed', 'Changed to fit'],
  ['dropped', 'Not carried'],
  ['assumed', 'Not known, so filled in'],
  ['suited', 'Set to suit it'],
] as const;

const MOST_AT_FIRST = 5;

function Part({ name, lines }: { name: string; lines: string[] }) {
  const [isWhole, setWhole] = useState(lines.length <= MOST_AT_FIRST + 1);
  return (
    <>
      <dt>{name}</dt>
      <dd>
        {(isWhole ? lines : lines.slice(0, MOST_AT_FIRST)).join(' · ')}{' '}
        {!isWhole && <button onClick={() => setWhole(true)}>and {lines.length - MOST_AT_FIRST} more</button>}
      </dd>
    </>
  );
}

/** What did not carry over. It stays until it is dismissed, or no longer true. */
export default function ArrivalBar({ arrival }: { arrival: Arrival }) {
  const { title, cautions, report, undoneTo } = arrival;
  const isGone = useStore((state) => Boolean(fileOf(state) || (undoneTo && !state.past.includes(undoneTo))));
  const notices = document.querySelector('.notices');
  if (isGone || !notices) return null;
  const isWhole = !report.changed.length && !report.dropped.length;
  return createPortal(
    <div className="bar arrival" role="status" aria-label="What was carried">
      <Icon name="carry" />
      <div>
        <p>
          <b>From {title}.</b> {isWhole && 'All that is known of it carried over.'}
        </p>
        {cautions.map((text) => (
          <p key={text} className="caution">
            {text}
          </p>
        ))}
        <dl>
          {PARTS.map(([key, name]) => {
            const lines = report[key] ?? [];
            return lines.length > 0 && <Part key={name + lines.join()} name={name} lines={lines} />;
          })}
        </dl>
      </div>
      <IconButton icon="close" label="Dismiss what was carried" onClick={dismissArrival} />
    </div>,
    notices,
  );
}

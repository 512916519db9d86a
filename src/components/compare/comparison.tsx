import { memo, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { createPortal } from 'react-dom';
import { changesBetween, textOf } from '../../engine/core/changes';
import { differences } from '../../engine/core/differences';
import { messageOf } from '../../engine/core/input-error';
import type { Lab, Outcome } from '../../engine/core/lab';
import type { Config } from '../../engine/core/param';
import { count } from '../../engine/core/words';
import { readPin } from '../../state/address';
import { outcomeOf, pin as pinCurrent, swap, unpin } from '../../state/comparison';
import { fileOf, useStore, viewOf, type DataFile } from '../../state/store';
import type { LabView } from '../labs/lab-view';
import { IconButton } from '../shell/icon';
import { Panel } from '../views/panel';
import { Terms } from '../views/terms';
import './compare.css';
import { Foot } from './foot';
import { IsPinned, useComparing, useTwins } from './twins';

const MAX_ROWS = 200;

function Rows({ head, rows }: { head: string; rows: string[][] }) {
  return (
    <div
      className="scrolls"
      style={{ maxHeight: 420 }}
      role="group"
      aria-label={`${head}s that differ`}
      tabIndex={0}
    >
      <table className="table">
        <thead>
          <tr>
            <th>{head}</th>
            <th>A</th>
            <th>B</th>
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, MAX_ROWS).map(([name, a, b], n) => (
            <tr key={n}>
              <th>
                <Terms text={name} />
              </th>
              <td>{a}</td>
              <td>{b}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Results({ a, lab }: { a: Outcome; lab: string }) {
  const b = useStore(({ whole }) => (whole?.lab === lab ? whole.outcome : a));
  const [isOpen, setOpen] = useState(false);
  const found = isOpen ? differences(a.result, b.result) : [];
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        Results that differ, by their keys in the command's output
        {isOpen &&
          `: ${found.length}${found.length > MAX_ROWS ? `, of which the first ${MAX_ROWS} are shown` : ''}`}
      </summary>
      {found.length > 0 && (
        <Rows
          head="Result"
          rows={found.slice(0, MAX_ROWS).map(({ path, a, b }) => [path, textOf(a), textOf(b)])}
        />
      )}
    </details>
  );
}

type Side = { config: Config; outcome: Outcome };

const Pinned = memo(function Pinned({ view, side }: { view: LabView; side: Side }) {
  const [offPage] = useState(() => document.createElement('div'));
  useLayoutEffect(() => {
    useComparing.setState({ config: side.config, footOf: (props) => <Foot {...props} /> });
    return () => useComparing.setState({ config: undefined, footOf: undefined });
  }, [side]);
  return createPortal(
    <IsPinned value>
      <view.Main config={side.config} {...side.outcome} />
    </IsPinned>,
    offPage,
  );
});

/** Names the views that A has and B lacks, which have no place on the page. */
function OnlyInA() {
  const names = useTwins((twins) => {
    const unpaired = Object.keys(twins).filter(
      (key) => twins[key] && key[0] === 'A' && !twins[`B${key.slice(1)}`],
    );
    const titles = unpaired.flatMap((key) => {
      const [, panel, view] = /^A (.*?)\/(panel|word|plot|lines|chart) /.exec(key) ?? [];
      if (!view || (panel && !twins[`B /panel ${panel}`])) return [];
      const { title, variant, label } = twins[key] as Record<string, string | undefined>;
      return title ?? variant ?? label ?? [];
    });
    return [...new Set(titles)].join('; ');
  });
  return names && <p className="only-in-a">Only A has: {names}. Swap to see.</p>;
}

/** Sets the shown config, B, against the pinned one, A. */
export default function Comparison({
  lab,
  view,
  pin,
  shown,
}: {
  lab: Lab;
  view: LabView;
  pin: string;
  shown: Side;
}) {
  const file = useStore(fileOf);
  // A presentation or an embedded view of one panel has no table of differences to go to.
  const isOnePanel = useStore((state) => Boolean(viewOf(state).mode && viewOf(state).panel));
  const [found, setFound] = useState<{ pin: string; file?: DataFile; side?: Side; problem?: string }>();
  useEffect(() => {
    let isStale = false;
    const find = async () => {
      const config = readPin(lab.id, pin);
      return { config, outcome: await outcomeOf({ lab: lab.id, config, file }) };
    };
    find().then(
      (side) => isStale || setFound({ pin, file, side }),
      (thrown) => isStale || setFound({ pin, file, problem: messageOf(thrown) }),
    );
    return () => void (isStale = true);
  }, [lab, pin, file]);

  const { side, problem } =
    found?.pin === pin && found.file === file ? found : { side: undefined, problem: undefined };
  const rows = useMemo(
    () => (side ? changesBetween(lab.config, side.config, shown.config) : []),
    [lab, side, shown.config],
  );
  const tables = useRef<HTMLDivElement>(null);
  const summary = rows
    .slice(0, 6)
    .map(([name, a, b]) => `${name}: ${a} → ${b}`)
    .join('; ');
  // The bar keeps its height, and the tables come after the views, so that nothing moves under a drag.
  return (
    <>
      {side && <Pinned view={view} side={side} />}
      <div className="bar versus" role="group" aria-label="A against B">
        <b>A → B</b>
        <span className={problem ? 'problem' : 'muted'} role={problem && 'alert'} title={summary}>
          {problem
            ? `A cannot be shown: ${problem}`
            : !side
              ? 'A is being computed…'
              : summary || 'This config is pinned as A. Change it to make B.'}
        </span>
        <button
          className="button quiet"
          disabled={!rows.length || isOnePanel}
          onClick={() => tables.current?.querySelector<HTMLElement>('.scrolls')?.focus()}
        >
          {count(rows.length, 'difference')}
        </button>
        <button className="button quiet" disabled={!rows.length} onClick={swap}>
          Swap
        </button>
        <button className="button quiet" disabled={side && !rows.length} onClick={pinCurrent}>
          Pin B as A
        </button>
        <IconButton icon="close" label="Unpin" onClick={unpin} />
      </div>
      {side && rows.length > 0 && (
        <div ref={tables} className="differences">
          <Panel title="What differs" className="comparison" showsBoth>
            <Rows head="Setting" rows={rows} />
            <OnlyInA />
            <Results a={side.outcome} lab={lab.id} />
          </Panel>
        </div>
      )}
    </>
  );
}

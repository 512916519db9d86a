import { useContext, useEffect, useLayoutEffect, useRef, useState, type KeyboardEvent } from 'react';
import { clamp } from '../../../engine/core/collections';
import { count } from '../../../engine/core/words';
import type { FrameRow } from '../../../engine/wifi/labs/capture/dissect';
import { change } from '../../../state/actions';
import { frameRows, saveFrameList } from '../../../state/capture';
import { useStore } from '../../../state/store';
import { OpenIn } from '../../carry/lab-menu';
import { IsPinned } from '../../compare/twins';
import { Panel } from '../../views/panel';
import { Terms } from '../../views/terms';
import { whenChanged } from '../../views/unchanged';
import { fixed } from '../../views/units';
import { SaveFrames } from '../save-built';
import type { Props } from './view';

const ROW_PX = 22;
const ROWS = 9;

/** Browsers cap the height of an element, so a longer list scrolls by more than a row for each `ROW_PX`. */
const MAX_SCROLL_PX = 8e6;

// prettier-ignore
const COLUMNS: [head: string, widthPx: number | undefined, isAmount?: boolean][] = [
  ['No.', 66, true], ['Time (s)', 84, true], ['Type', undefined], ['Transmitter', 138], ['Receiver', 138], ['PHY', 118], ['MCS', 42, true], ['Octets', 54, true],
];

const Row = whenChanged(function Row({
  row,
  family,
  isSelected,
}: {
  row: FrameRow;
  family: string;
  isSelected: boolean;
}) {
  const { number, timeS, type, ta, ra, phy, bandwidthMhz, mcs, length, fcs } = row;
  return (
    <tr data-selected={isSelected} aria-current={isSelected} onClick={() => change({ frame: number })}>
      <th className="amount">{number}</th>
      <td className="amount">{timeS?.toFixed(6)}</td>
      <td title={type}>
        <span className="swatch" data-family={family} />
        {fcs === 'bad' && <b className="problem">Bad FCS </b>}
        {type}
      </td>
      <td className="mono">{ta}</td>
      <td className="mono">{ra}</td>
      <td>{[phy, bandwidthMhz && `${bandwidthMhz} MHz`].filter(Boolean).join(', ')}</td>
      <td className="amount">{mcs}</td>
      <td className="amount">{fixed(length)}</td>
    </tr>
  );
});

/** The rows in view and as many on either side, so that a step needs no answer from the worker. */
interface Held {
  filter: string;
  file?: object;
  from: number;
  first: number;
  rows: FrameRow[];
}

/** Only the rows in view exist, and the worker gives them. */
export function FrameList({
  config: { filter },
  result: { matchCount, frameCount, frame },
  plot: { position, families },
}: Props) {
  const element = useRef<HTMLDivElement>(null);
  const file = useStore((state) => state.shown?.file);
  const [scrolled, setScrolled] = useState(0);
  const [held, setHeld] = useState<Held>();
  const lastFirst = Math.max(0, matchCount - ROWS);
  const pitch = Math.min(ROW_PX, MAX_SCROLL_PX / lastFirst);
  const first = Math.min(scrolled, lastFirst);
  const heldAt = (at: number) =>
    held?.filter === filter && held.file === file ? held.rows[at - held.from] : undefined;
  // Until the rows of a long jump come, the last ones stay.
  const isHeld = heldAt(first) && heldAt(Math.min(first + ROWS, matchCount) - 1);
  const rows = held?.rows.slice((isHeld ? first : held.first) - held.from).slice(0, ROWS) ?? [];

  const isPinned = useContext(IsPinned);
  useEffect(() => {
    if (isPinned) return;
    let isStale = false;
    // A worker that fails is reported by the run.
    const from = Math.max(0, first - ROWS);
    frameRows(filter, from, 3 * ROWS).then(
      (found) => isStale || setHeld({ filter, file, from, first, rows: found }),
      () => undefined,
    );
    return () => void (isStale = true);
  }, [filter, first, file, isPinned]);

  useLayoutEffect(() => {
    const list = element.current;
    if (!list) return;
    const top = clamp(Math.round(list.scrollTop / pitch), position - ROWS + 1, Math.max(0, position));
    list.scrollTop = top * pitch;
    setScrolled(top);
  }, [position, pitch, filter]);

  const onKeyDown = async (event: KeyboardEvent) => {
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: ROWS, PageUp: -ROWS, Home: -Infinity, End: Infinity }[
      event.key
    ];
    if (!step || !matchCount) return;
    event.preventDefault();
    const to = clamp(position + step, 0, matchCount - 1);
    const row = heldAt(to) ?? (await frameRows(filter, to, 1))[0];
    change({ frame: row.number }, 'frame');
  };

  return (
    <Panel
      title="Frames"
      hint={`${matchCount < frameCount ? `${fixed(matchCount)} of ` : ''}${count(frameCount, 'frame')}. Click one, or use the arrow keys.`}
      tools={
        <>
          {frame && <OpenIn of={`frame ${frame.number}`} />}
          <SaveFrames about="the frames that pass the filter" />
        </>
      }
      tables={() => [
        {
          label: 'The whole list',
          choices: { CSV: () => saveFrameList(filter, 'csv'), JSON: () => saveFrameList(filter, 'json') },
        },
      ]}
    >
      <div
        ref={element}
        className="frame-list"
        style={{ maxHeight: ROW_PX * (1 + clamp(matchCount, 2, ROWS)) + 16 }}
        role="group"
        aria-label="List of frames"
        tabIndex={0}
        onKeyDown={onKeyDown}
        onScroll={({ currentTarget }) => {
          const at = currentTarget.scrollTop / pitch;
          // A scroll position is rounded, which in a long list is more than a row.
          if (Math.abs(at - first) > Math.max(0.5, 1 / pitch) || !at) setScrolled(Math.round(at));
        }}
      >
        <div style={{ height: `calc(100% + ${lastFirst * pitch}px)` }}>
          <table className="table">
            <thead>
              <tr>
                {COLUMNS.map(([head, width, isAmount]) => (
                  <th key={head} style={{ width }} className={isAmount ? 'amount' : undefined}>
                    <Terms text={head} />
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.map((row) => (
                <Row
                  key={row.number}
                  row={row}
                  family={families[row.type]}
                  isSelected={row.number === frame?.number}
                />
              ))}
            </tbody>
          </table>
          {!matchCount && <p className="muted">No frame passes the filter.</p>}
        </div>
      </div>
    </Panel>
  );
}

import { useRef, type KeyboardEvent } from 'react';
import { useTwin } from '../compare/twins';
import type { ColorName } from './canvas/palette';
import { useExportable } from './export/registry';
import { colorStyle } from './panel';
import './sequence-chart.css';
import { useWidth } from './use-width';

export interface Arrow {
  id: string;
  from: string;
  /** Its sender alone for a message to itself. */
  to: string[];
  label: string;
  time: string;
  color: ColorName;
  /** Drawn thin and close to the one before. */
  isMinor: boolean;
  isDashed: boolean;
  isLost: boolean;
}

export interface Note {
  lane: string;
  label: string;
  time: string;
  isProblem: boolean;
}

interface Props {
  lanes: { id: string; title: string }[];
  rows: (Arrow | Note)[];
  selected?: string;
  onSelect?(id: string): void;
}

const TIME_PX = 62;
const MIN_LANE_PX = 92;

const heightOf = (row: Arrow | Note) => ('lane' in row ? 24 : row.isMinor ? 18 : 25);

function ArrowShape({ arrow, xOf }: { arrow: Arrow; xOf(lane: string): number }) {
  const start = xOf(arrow.from);
  const ends = arrow.to.map(xOf);
  if (ends[0] === start) {
    return (
      <>
        <path className="shaft" d={`M${start} -9h26v9H${start + 2}`} />
        <path className="head" d={arrow.isLost ? `M${start + 8} -4l8 8m0 -8l-8 8` : `M${start} 0l8 -4v8z`} />
        <text x={start + 32} y={-4} textAnchor="start">
          {arrow.label}
        </text>
      </>
    );
  }
  const reach = (end: number) => (arrow.isLost ? start + 0.8 * (end - start) : end);
  const [low, high] = [Math.min(start, ...ends.map(reach)), Math.max(start, ...ends.map(reach))];
  const head = (end: number) =>
    arrow.isLost ? `M${reach(end) - 4} -4l8 8m0 -8l-8 8` : `M${end} 0l${end > start ? -8 : 8} -4v8z`;
  const leftwards = ends[ends.length - 1] < start;
  return (
    <>
      <path className="shaft" d={`M${low} 0H${high}`} />
      <path className="head" d={ends.map(head).join('')} />
      <text
        x={start + (leftwards ? -8 : 8)}
        y={arrow.isMinor ? -8 : -11}
        textAnchor={leftwards ? 'end' : 'start'}
      >
        {arrow.label}
      </text>
    </>
  );
}

function tableOf({ lanes, rows }: Props) {
  const titleOf = (lane: string) => lanes.find(({ id }) => id === lane)?.title;
  return {
    head: ['Time', 'From', 'To', 'What', 'Lost'],
    rows: rows.map((row) =>
      'lane' in row
        ? [row.time, titleOf(row.lane), null, row.label, null]
        : [row.time, titleOf(row.from), row.to.map(titleOf).join(', '), row.label, row.isLost],
    ),
  };
}

/** Without `onSelect`, it is only to be read. */
function Chart({ twin, ...props }: Props & { twin?: Props }) {
  const { lanes, rows, selected, onSelect } = props;
  const element = useRef<HTMLDivElement>(null);
  useExportable(element, {
    label: 'The messages in order',
    table: () => tableOf(props),
    pinned: twin && (() => tableOf(twin)),
  });
  const lanePx = Math.max(MIN_LANE_PX, (useWidth(element) - TIME_PX - 12) / (lanes.length || 1));
  const width = TIME_PX + lanePx * lanes.length;
  const xOf = (lane: string) =>
    Math.round(TIME_PX + lanePx * (lanes.findIndex(({ id }) => id === lane) + 0.5)) + 0.5;
  const bottoms: number[] = [];
  for (const row of rows) bottoms.push((bottoms.at(-1) ?? 0) + heightOf(row));
  const height = (bottoms.at(-1) ?? 0) + 12;

  return (
    <div
      ref={element}
      className="sequence-chart scrolls"
      {...(!onSelect && { role: 'group', 'aria-label': 'The messages of A', tabIndex: 0 })}
    >
      <div className="lanes" style={{ width, paddingLeft: TIME_PX }}>
        {lanes.map(({ id, title }) => (
          <b key={id}>{title}</b>
        ))}
      </div>
      <svg width={width} height={height} role="group" aria-label="Sequence chart">
        {lanes.map(({ id }) => (
          <path key={id} className="lifeline" d={`M${xOf(id)} 0V${height}`} />
        ))}
        {rows.map((row, i) => {
          const transform = `translate(0 ${bottoms[i] - 3.5})`;
          const time = (
            <text className="time" x={TIME_PX - 6} y={-5}>
              {row.time}
            </text>
          );
          if ('lane' in row) {
            const half = 3.1 * row.label.length + 8;
            return (
              <g key={i} className="note" transform={transform} data-problem={row.isProblem}>
                {time}
                <rect x={xOf(row.lane) - half} y={-13} width={2 * half} height={17} rx={8.5} />
                <text x={xOf(row.lane)} y={-4.5}>
                  {row.label}
                </text>
              </g>
            );
          }
          return (
            <g
              key={row.id}
              className="arrow"
              transform={transform}
              style={colorStyle(row.isLost ? 'error' : row.isMinor ? 'faint' : row.color)}
              role={onSelect ? 'button' : 'img'}
              tabIndex={onSelect && 0}
              aria-label={`${row.label}, ${row.from} to ${row.to.join(', ')}, at ${row.time}`}
              aria-pressed={onSelect && row.id === selected}
              data-minor={row.isMinor}
              data-dashed={row.isDashed}
              onClick={() => onSelect?.(row.id)}
              onKeyDown={({ key }: KeyboardEvent) => key === 'Enter' && onSelect?.(row.id)}
            >
              <rect className="reach" y={5 - heightOf(row)} width={width} height={heightOf(row)} rx={4} />
              {!row.isMinor && time}
              <ArrowShape arrow={row} xOf={xOf} />
            </g>
          );
        })}
      </svg>
    </div>
  );
}

/** Who sent what to whom, in order. The rows are evenly spaced, and each has its time beside it. A's go under B's. */
export function SequenceChart(props: Props) {
  const { isPinned, twin } = useTwin('sequence', props);
  if (isPinned) return null;
  // Lanes that both have lie above each other.
  const lanesOf = (own: Props['lanes']) => [
    ...new Map([...props.lanes, ...(twin?.lanes ?? []), ...own].map((lane) => [lane.id, lane])).values(),
  ];
  return (
    <>
      <div className="plot" data-side={twin && 'B'}>
        {twin && <b className="badge side">B</b>}
        <Chart {...props} lanes={lanesOf(props.lanes)} twin={twin} />
      </div>
      {twin && (
        <div className="plot" data-side="A">
          <b className="badge side">A</b>
          <Chart lanes={lanesOf(twin.lanes)} rows={twin.rows} />
        </div>
      )}
    </>
  );
}

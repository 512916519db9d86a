import { indices } from '../../../engine/core/collections';
import type { LaneEvents, LaneEventType } from '../../../engine/core/events';
import { AXIS_HEIGHT } from '../canvas/axes';
import type { ColorName } from '../canvas/palette';
import type { Box } from '../canvas/pen';
import type { LegendEntry } from '../panel';

export const FRAME_COLORS: Partial<Record<string, ColorName>> = {
  data: 'payload',
  control: 'header',
  management: 'preamble',
};

export const FRAME_LEGEND: LegendEntry[] = [
  ['Data', 'payload'],
  ['Control', 'header'],
  ['Management', 'preamble'],
];

export const AWAY = ['Doze', 'Switching', 'Unavailable', 'Jammed'];

/** Up to so many stations are squeezed into view. More get rows with room for a name, and scroll. */
const MOST_SQUEEZED = 56;
const SCROLLED_ROW_PX = 12;

/** Among rows that scroll, the time axis comes again after so many, so that one is always in view. */
const AXIS_EVERY = 26;
const AXIS_ROWS = Math.ceil(AXIS_HEIGHT / SCROLLED_ROW_PX);

/** How a type of event is drawn in a row: the share of the row's height that it takes, and its order from the back. */
export interface Look {
  color: ColorName;
  alpha: number;
  top: number;
  bottom: number;
  layer: number;
}

/** The thin lines around the frames: backoff, NAV and TXOP. */
export const isMark = ({ layer }: Look) => layer === 1 || layer === 2;

function lookOf({ kind, name, isTick }: LaneEventType): Look {
  const frame = kind === 'other' ? 'faint' : FRAME_COLORS[kind];
  if (isTick) return { color: frame ?? 'faint', alpha: 1, top: 0, bottom: 1, layer: 4 };
  if (frame) return { color: frame, alpha: 0.75, top: 0.14, bottom: 0.8, layer: 3 };
  if (kind === 'backoff') return { color: 'sensing', alpha: 0.9, top: 0.38, bottom: 0.56, layer: 2 };
  if (kind === 'nav') return { color: 'faint', alpha: 0.6, top: 0.84, bottom: 0.96, layer: 1 };
  if (kind === 'note') return { color: 'ink', alpha: 0.9, top: 0, bottom: 1, layer: 4 };
  if (name === 'TXOP') return { color: 'ink', alpha: 0.55, top: 0.02, bottom: 0.08, layer: 1 };
  return {
    color: AWAY.includes(name) ? 'faint' : 'delimiter',
    alpha: AWAY.includes(name) ? 0.3 : 0.16,
    top: 0,
    bottom: 1,
    layer: 0,
  };
}

/** The rows of a timeline, and where each event lies among them. */
export interface Layout {
  /** The rows of an axis have no name. */
  names: string[];
  rowPx: number;
  puncturedRows: number[];
  /** By type. */
  looks: Look[];
  isShown(n: number): boolean;
  boxOf(n: number, left: number, right: number): Box;
  /** Whether two events of one type and lane have the same top and bottom. */
  isLevelWith(n: number, other: number): boolean;
  colorOf(n: number): ColorName;
  /** From the longest. */
  labelsOf(n: number): (string | undefined)[];
}

export const hasManyLanes = ({ lanes }: LaneEvents) => lanes.length > MOST_SQUEEZED;

/** An event between two shares of the height of a row. */
export const boxIn = (rowPx: number, top: number, bottom: number, left: number, right: number): Box => ({
  left,
  right: Math.max(right, left + 1),
  top: top * rowPx,
  bottom: bottom * rowPx,
});

/** A row for each lane, all within `roomPx` if they can be. */
export function laneLayout(trace: LaneEvents, roomPx: number): Layout {
  const scrolls = hasManyLanes(trace);
  const axesAbove = (lane: number) => (scrolls ? Math.floor(lane / AXIS_EVERY) : 0);
  const names = trace.lanes.flatMap(({ name }, n) =>
    n && axesAbove(n) > axesAbove(n - 1) ? [...indices(AXIS_ROWS).map(() => ''), name] : name,
  );
  const rowPx = Math.max(scrolls ? SCROLLED_ROW_PX : 6, Math.min(24, Math.floor(roomPx / names.length)));
  const looks = trace.types.map(lookOf);
  return {
    ...{ names, rowPx, looks },
    puncturedRows: [],
    isShown: () => true,
    boxOf(n, left, right) {
      const row = trace.radio[n] + AXIS_ROWS * axesAbove(trace.radio[n]);
      const { top, bottom } = looks[trace.type[n]];
      return boxIn(rowPx, row + top, row + bottom, left, right);
    },
    isLevelWith: () => true,
    colorOf: (n) => looks[trace.type[n]].color,
    labelsOf(n) {
      const { name } = trace.types[trace.type[n]];
      return [name, name.split(' ').at(-1)];
    },
  };
}

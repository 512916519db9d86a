import { indices } from '../../../engine/core/collections';
import {
  CHANNEL_COUNT,
  channelsIn,
  countOf,
  lowestOf,
  SECOND_LINK,
  spanOf,
} from '../../../engine/mac/core/units';
import type { EventType, PackedTrace } from '../../../engine/mac/lab/timeline';
import { AXIS_HEIGHT, drawTimeAxis } from '../../views/canvas/axes';
import { seriesColor, type ColorName } from '../../views/canvas/palette';
import type { Box } from '../../views/canvas/pen';
import type { Frame } from '../../views/canvas/plot';

export type Grouping = 'station' | 'channel';

export const FRAME_COLORS: Partial<Record<EventType['kind'], ColorName>> = {
  data: 'payload',
  control: 'header',
  management: 'preamble',
};

const AWAY = ['Doze', 'Switching', 'Unavailable', 'Jammed'];

/** Narrower than this, a frame is a plain bar. */
const TILE_PX = 5;

/** Up to so many stations are squeezed into view. More get rows with room for a name, and scroll. */
const MOST_SQUEEZED = 56;
const SCROLLED_ROW_PX = 12;

/** Among rows that scroll, the time axis comes again after so many, so that one is always in view. */
const AXIS_EVERY = 26;
const AXIS_ROWS = Math.ceil(AXIS_HEIGHT / SCROLLED_ROW_PX);

/** How a type of event is drawn in a row: the share of the row's height that it takes, and its order from the back. */
interface Look {
  color: ColorName;
  alpha: number;
  top: number;
  bottom: number;
  layer: number;
}

function lookOf({ kind, name }: EventType): Look {
  const frame = FRAME_COLORS[kind];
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

/** For each frame, a bit for each BSS that sends on any of its channels at the same time. */
function sharersOf({ start, end, channels, radio, lanes }: PackedTrace, isFrame: (n: number) => boolean) {
  const sharers = new Uint32Array(start.length);
  const bitOf = (n: number) => 1 << lanes[radio[n]].bss;
  let onAir: number[] = [];
  for (const n of indices(start.length).filter(isFrame)) {
    onAir = [...onAir.filter((other) => end[other] > start[n]), n];
    for (const other of onAir.filter((one) => channels[one] & channels[n])) {
      sharers[n] |= bitOf(other);
      sharers[other] |= bitOf(n);
    }
  }
  return sharers;
}

export const isScrolled = ({ lanes }: PackedTrace, grouping: Grouping) =>
  grouping === 'station' && lanes.length > MOST_SQUEEZED;

/** The rows of a timeline, and where each event lies among them. */
export function layoutOf(trace: PackedTrace, grouping: Grouping, usedChannels: number) {
  const channels = indices(CHANNEL_COUNT).filter((channel) => (usedChannels >> channel) & 1);
  const scrolls = isScrolled(trace, grouping);
  const axesAbove = (lane: number) => (scrolls ? Math.floor(lane / AXIS_EVERY) : 0);
  /** The rows of an axis have no name. */
  const names =
    grouping === 'station'
      ? trace.lanes.flatMap(({ name }, n) =>
          n && axesAbove(n) > axesAbove(n - 1) ? [...indices(AXIS_ROWS).map(() => ''), name] : name,
        )
      : channels.map((channel) =>
          channel < SECOND_LINK.channel ? `Ch ${channel}` : `Link 2.${channel - SECOND_LINK.channel}`,
        );
  const rowPx = Math.max(
    scrolls ? SCROLLED_ROW_PX : 6,
    Math.min(
      grouping === 'station' ? 24 : 16,
      Math.floor((grouping === 'station' ? 156 : 128) / names.length),
    ),
  );
  const looks = trace.types.map(lookOf);
  const firstRow = (n: number) =>
    grouping === 'station'
      ? trace.radio[n] + AXIS_ROWS * axesAbove(trace.radio[n])
      : channels.indexOf(lowestOf(trace.channels[n]));
  const isShown = (n: number) => grouping === 'station' || looks[trace.type[n]].layer === 3;
  const sharers = grouping === 'channel' ? sharersOf(trace, isShown) : [];
  // BSSs that send at once split the height, so that neither hides the other.
  const sliceOf = (n: number) => {
    const rows = countOf(spanOf(trace.channels[n])) / countOf(sharers[n]);
    const above = countOf(sharers[n] & ((1 << trace.lanes[trace.radio[n]].bss) - 1));
    const gap = Math.min(0.06, rows / 8);
    return { top: above * rows + gap, bottom: (above + 1) * rows - gap };
  };
  const boxOf = (n: number, left: number, right: number): Box => {
    const { top, bottom } = grouping === 'station' ? looks[trace.type[n]] : sliceOf(n);
    return {
      left,
      right: Math.max(right, left + 1),
      top: (firstRow(n) + top) * rowPx,
      bottom: (firstRow(n) + bottom) * rowPx,
    };
  };
  const colorOf = (n: number) =>
    grouping === 'station' ? looks[trace.type[n]].color : seriesColor(trace.lanes[trace.radio[n]].bss);
  // Where a colour stands for two BSSs, a frame says which it is of.
  const hasLikeColors =
    grouping === 'channel' && trace.lanes.some(({ bss }) => bss && seriesColor(bss) === seriesColor(0));
  const labelsOf = (n: number) => {
    const { name } = trace.types[trace.type[n]];
    const ap = `AP ${trace.lanes[trace.radio[n]].bss + 1}`;
    return hasLikeColors ? [`${name}, BSS of ${ap}`, ap] : [name, name.split(' ').at(-1)];
  };
  const sent = trace.channels.reduce((all, some) => all | some, 0);
  const spanned = trace.channels.reduce((all, some) => all | spanOf(some), 0);
  const puncturedRows =
    grouping === 'station' ? [] : channelsIn(spanned & ~sent).map((channel) => channels.indexOf(channel));
  return { puncturedRows, names, rowPx, looks, isShown, boxOf, colorOf, labelsOf };
}

export type Layout = ReturnType<typeof layoutOf>;

/** The topmost event under a point. `slackUs` makes the thin ones easier to hit. */
export function eventAt(
  trace: PackedTrace,
  { looks, isShown, boxOf, rowPx }: Layout,
  us: number,
  y: number,
  slackUs: number,
) {
  let best: { n: number; rank: number } | undefined;
  for (let n = 0; n < trace.start.length && trace.start[n] <= us + slackUs; n++) {
    if (trace.end[n] < us - slackUs || !isShown(n)) continue;
    const { top, bottom } = boxOf(n, 0, 0);
    if (y < Math.floor(top / rowPx) * rowPx || y > Math.ceil(bottom / rowPx) * rowPx) continue;
    const isOn = y >= top - 1 && y <= bottom + 1;
    const rank =
      10 * Number(isOn) +
      looks[trace.type[n]].layer +
      0.5 * Number(trace.start[n] <= us && us <= trace.end[n]);
    if (!best || rank > best.rank) best = { n, rank };
  }
  return best?.n;
}

export function drawEvents(
  { pen, x, box }: Frame,
  trace: PackedTrace,
  layout: Layout,
  selected?: number,
): void {
  const { names, rowPx, looks, isShown, boxOf, colorOf, labelsOf } = layout;
  const [from, to] = x.domain();
  const pxPerUs = (box.right - box.left) / (to - from);
  const place = (n: number) =>
    boxOf(
      n,
      Math.max(box.left - 4, box.left + (trace.start[n] - from) * pxPerUs),
      Math.min(box.right + 4, box.left + (trace.end[n] - from) * pxPerUs),
    );
  names.forEach((name, row) => {
    if (!name && names[row - 1]) drawTimeAxis(pen, x, { ...box, bottom: row * rowPx }, 1000);
    if (!name) return;
    pen.horizontal((row + 1) * rowPx, box, 'line', { alpha: 0.7 });
    if (row % Math.ceil(11 / rowPx) === 0)
      pen.text(name, box.left - 6, (row + 0.5) * rowPx, { align: 'right' });
  });

  // Thin events of one type and radio that touch become one bar, so the work is bounded by the pixels.
  const bars = new Map<string, { color: ColorName; look: Look; boxes: Box[] }>();
  const lastBars = new Array<Box | undefined>(trace.types.length * trace.lanes.length);
  const tiles: number[] = [];
  for (let n = 0; n < trace.start.length && trace.start[n] <= to; n++) {
    if (trace.end[n] < from || !isShown(n)) continue;
    const look = looks[trace.type[n]];
    if ((trace.end[n] - trace.start[n]) * pxPerUs >= TILE_PX && look.layer % 3 === 0) {
      tiles.push(n);
      continue;
    }
    const slot = trace.type[n] * trace.lanes.length + trace.radio[n];
    const last = lastBars[slot];
    if (last && box.left + (trace.start[n] - from) * pxPerUs <= last.right) {
      last.right = Math.max(last.right, box.left + (trace.end[n] - from) * pxPerUs);
      continue;
    }
    const key = `${trace.type[n]} ${colorOf(n)}`;
    if (!bars.has(key)) bars.set(key, { color: colorOf(n), look, boxes: [] });
    bars.get(key)?.boxes.push((lastBars[slot] = place(n)));
  }

  pen.within(box, () => {
    const isFrame = (n: number) => looks[trace.type[n]].layer === 3;
    for (const n of tiles.filter((one) => !isFrame(one))) {
      const [area, { name }] = [place(n), trace.types[trace.type[n]]];
      if (AWAY.includes(name)) pen.hatch(area, 'faint');
      else pen.fill(area, colorOf(n), looks[trace.type[n]].alpha);
      if (rowPx > 12 && name !== 'NPCA' && name !== 'DSO') pen.label([name], area, { halo: true, size: 10 });
    }
    for (const { color, look, boxes } of [...bars.values()].sort((a, b) => a.look.layer - b.look.layer))
      pen.fill(boxes, color, look.alpha);
    for (const n of tiles.filter(isFrame)) {
      const area = place(n);
      pen.fill(area, 'panel', 0.8);
      pen.tile(area, colorOf(n), 0.4);
      if (trace.isLost[n]) pen.hatch(area, 'error');
      // A punctured row would hide half of a label.
      if (area.bottom - area.top > 9 && !layout.puncturedRows.length)
        pen.label(labelsOf(n), area, { size: 10 });
    }
    for (const row of layout.puncturedRows) {
      const area = { ...box, top: row * rowPx, bottom: (row + 1) * rowPx };
      pen.fill(area, 'sunken');
      pen.label(['Punctured'], area, { size: 10 });
    }
    if (selected !== undefined && isShown(selected)) {
      const { left, right, top, bottom } = place(selected);
      pen.tile({ left: left - 1, right: right + 1, top, bottom }, 'ink', 0, { width: 2 });
    }
    if (trace.isCut && trace.endUs < to) {
      const rest = { ...box, left: Math.max(box.left, x(trace.endUs)) };
      pen.fill(rest, 'sunken');
      pen.label(['Past the events that were kept'], rest);
    }
  });
}

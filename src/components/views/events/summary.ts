import type { LaneEvents } from '../../../engine/core/events';
import { isMark, type Layout } from './layout';

/** Narrower than this, a frame is a plain bar. */
export const TILE_PX = 5;

/** Whether an event is drawn by itself, at a scale. */
export const isTile = ({ start, end, type }: LaneEvents, { looks }: Layout, n: number, usInPx: number) =>
  end[n] - start[n] >= TILE_PX * usInPx && looks[type[n]].layer % 3 === 0;

/** The events to draw, in order of their start. One that ends later than it does in the trace stands for several. */
export interface Summary {
  events: number[];
  ends: number[];
}

/**
 * For scales of `cellUs` to twice that in a pixel. Thin frames that look alike and are at most a cell apart become one, and
 * so do the marks around them, such as backoff, that are at most `marksGapUs` apart. Of tiles that lie exactly on each other, as in
 * a capture that has its frames more than once, only the first is kept.
 */
export function summarize(trace: LaneEvents, layout: Layout, cellUs: number, marksGapUs: number): Summary {
  const { start, end, type, radio, isLost, lanes, types } = trace;
  const summary: Summary = { events: [], ends: [] };
  const { events, ends } = summary;
  const gapsUs = layout.looks.map((look) => (isMark(look) ? marksGapUs : cellUs));
  const lasts = new Int32Array(types.length * lanes.length).fill(-1);
  const lastTiles = lasts.slice();
  for (let n = 0; n < start.length; n++) {
    if (!layout.isShown(n)) continue;
    const slot = type[n] * lanes.length + radio[n];
    if (isTile(trace, layout, n, cellUs)) {
      const twin = lastTiles[slot];
      const isOverIt = twin >= 0 && start[twin] === start[n] && end[twin] === end[n];
      if (isOverIt && isLost[twin] === isLost[n] && layout.isLevelWith(n, twin)) continue;
      lastTiles[slot] = n;
    } else {
      const last = lasts[slot];
      if (last >= 0 && start[n] - ends[last] <= gapsUs[type[n]] && layout.isLevelWith(n, events[last])) {
        ends[last] = Math.max(ends[last], end[n]);
        continue;
      }
      lasts[slot] = events.length;
    }
    events.push(n);
    ends.push(end[n]);
  }
  return summary;
}

/** More bars for each cell of the width would not be drawn within a frame. */
const MOST_IN_CELL = 2.5;
const FEW = 2000;
const WIDEST_GAP_CELLS = 8;

/** With the narrowest gaps between marks that leave few enough bars. */
function finestSummary(trace: LaneEvents, layout: Layout, cellUs: number): Summary {
  const most = Math.max(FEW, (MOST_IN_CELL * (trace.endUs - trace.start[0])) / cellUs);
  for (let gapCells = 1; ; gapCells *= 2) {
    const summary = summarize(trace, layout, cellUs, gapCells * cellUs);
    if (summary.events.length <= most || gapCells === WIDEST_GAP_CELLS) return summary;
  }
}

const kept = new WeakMap<Layout, { trace: LaneEvents; cellUs: number; summary: Summary }>();

/** It is kept while a layout is panned, and zoomed within a factor of two. */
export function summaryAt(trace: LaneEvents, layout: Layout, usInPx: number): Summary {
  const cellUs = 2 ** Math.floor(Math.log2(usInPx));
  const known = kept.get(layout);
  if (known?.trace === trace && known.cellUs === cellUs) return known.summary;
  const summary = finestSummary(trace, layout, cellUs);
  kept.set(layout, { trace, cellUs, summary });
  return summary;
}

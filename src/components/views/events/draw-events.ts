import type { LaneEvents } from '../../../engine/core/events';
import { drawTimeAxis } from '../canvas/axes';
import type { ColorName } from '../canvas/palette';
import type { Box } from '../canvas/pen';
import type { Frame } from '../canvas/plot';
import { AWAY, isMark, type Layout, type Look } from './layout';
import { isTile, summaryAt } from './summary';

/** Marks that stand for several are paler, as their gaps would make them. */
const JOINED_ALPHA = 0.5;

/** The thin events of one type and colour. */
interface Bars {
  color: ColorName;
  look: Look;
  boxes: Box[];
}

/** The topmost event under a point. `slackUs` makes the thin ones easier to hit. */
export function eventAt(
  trace: LaneEvents,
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
  trace: LaneEvents,
  layout: Layout,
  selected?: number,
): void {
  const { names, rowPx, looks, isShown, boxOf, colorOf, labelsOf } = layout;
  const [from, to] = x.domain();
  const pxPerUs = (box.right - box.left) / (to - from);
  const place = (n: number, endUs = trace.end[n]) =>
    boxOf(
      n,
      Math.max(box.left - 4, box.left + (trace.start[n] - from) * pxPerUs),
      Math.min(box.right + 4, box.left + (endUs - from) * pxPerUs),
    );
  names.forEach((name, row) => {
    if (!name && names[row - 1]) drawTimeAxis(pen, x, { ...box, bottom: row * rowPx }, 1000);
    if (!name) return;
    pen.horizontal((row + 1) * rowPx, box, 'line', { alpha: 0.7 });
    if (row % Math.ceil(11 / rowPx) === 0)
      pen.text(name, box.left - 6, (row + 0.5) * rowPx, { align: 'right' });
  });

  const { events, ends } = summaryAt(trace, layout, 1 / pxPerUs);
  const bars = new Map<string, Bars>();
  // By type and lane, which settle the colour. The last bar takes in the next one if they touch.
  const slots = new Array<{ boxes: Box[]; last: Box } | undefined>(
    2 * trace.types.length * trace.lanes.length,
  );
  const tiles: number[] = [];
  for (let at = 0; at < events.length && trace.start[events[at]] <= to; at++) {
    if (ends[at] < from) continue;
    const n = events[at];
    if (isTile(trace, layout, n, 1 / pxPerUs)) {
      tiles.push(n);
      continue;
    }
    const bar = place(n, ends[at]);
    const look = looks[trace.type[n]];
    const isPale = isMark(look) && ends[at] > trace.end[n];
    const position = 2 * (trace.type[n] * trace.lanes.length + trace.radio[n]) + Number(isPale);
    const slot = slots[position];
    if (slot && bar.left <= slot.last.right && bar.top === slot.last.top && bar.bottom === slot.last.bottom) {
      slot.last.right = Math.max(
        slot.last.right,
        Math.min(bar.right, box.left + (ends[at] - from) * pxPerUs),
      );
    } else if (slot) slot.boxes.push((slot.last = bar));
    else {
      const key = `${trace.type[n]} ${colorOf(n)} ${isPale}`;
      const own = bars.get(key) ?? {
        color: colorOf(n),
        look: isPale ? { ...look, alpha: JOINED_ALPHA * look.alpha } : look,
        boxes: [],
      };
      bars.set(key, own);
      own.boxes.push(bar);
      slots[position] = { boxes: own.boxes, last: bar };
    }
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
      const { isInferred } = trace.types[trace.type[n]];
      pen.tile(area, colorOf(n), isInferred ? 0.15 : 0.4, { dashed: isInferred });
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

import { clamp, sum } from '../../../engine/core/collections';
import { placeChildren, type PlacedSpan, type Span, type Timeline } from '../../../engine/core/timeline';
import { stationColor, type ColorName } from '../canvas/palette';
import type { Box } from '../canvas/pen';
import type { Frame } from '../canvas/plot';
import { fixed } from '../units';

export const ROW_PX = 27;

/** Narrower spans are not drawn one by one. One of a kind, such as a gap, stays in sight longer than one of many. */
const minPxOf = (span: Span) => (span.plural || span.repeat ? 9 : 3.5);

export const depthOf = (spans: Span[] = []): number =>
  spans.length ? 1 + Math.max(...spans.map((span) => depthOf(span.children))) : 0;

/** A station's colour where its beam is used, and otherwise that of the kind of field. */
export const colorOf = (span: Span, station = span.station): ColorName =>
  station ? stationColor(station) : span.kind;

/** Cut to just outside the plot, because deep in a zoom a field is millions of pixels wide. */
export function boxOf({ x, box }: Frame, { startTick, span }: PlacedSpan, depth: number): Box {
  const [left, right] = [startTick, startTick + span.ticks].map((tick) =>
    clamp(Math.round(x(tick)), box.left - 4, box.right + 4),
  );
  const top = box.top + depth * ROW_PX + 0.5;
  return { left: left + 0.5, right: Math.max(left + 2, right - 1) - 0.5, top, bottom: top + ROW_PX - 3 };
}

/** Says what a row holds when its spans are too narrow to draw. */
function summaryOf(children: Span[]): string[] {
  const [{ plural, ticks }] = children;
  if (!plural || children.some((child) => child.ticks !== ticks)) return [];
  const copies = fixed(sum(children.map((child) => child.repeat ?? 1)));
  return [`${copies} ${plural}`, `${copies} ${plural.split(' ')[0]}`, `×${copies}`];
}

export function drawSpans(frame: Frame, timeline: Timeline, parent?: PlacedSpan, inherited?: number): void {
  const { pen, x } = frame;
  const [from, to] = x.domain();
  const isDrawn = (span: Span) => !parent || x(span.ticks) - x(0) >= minPxOf(span);

  if (parent?.span.children && !parent.span.children.every(isDrawn)) {
    const band = boxOf(frame, parent, parent.depth + 1);
    pen.fill(band, colorOf(parent.span, inherited), 0.13);
    pen.label(summaryOf(parent.span.children), band, { color: 'muted' });
  }
  for (const placed of placeChildren(timeline, parent, from, to, isDrawn)) {
    const { span, depth, name } = placed;
    const station = span.station ?? inherited;
    const tile = boxOf(frame, placed, depth);
    const isStrong = depth === 0 || span.station !== undefined;
    if (parent) pen.fill(tile, 'panel');
    pen.tile(tile, colorOf(span, station), span.kind === 'gap' ? 0 : isStrong ? 0.36 : 0.15, {
      alpha: isStrong ? 1 : 0.55,
    });
    if (span.kind === 'gap') pen.hatch(tile, 'gap', 0.45);
    const number = (span.repeat ?? 1) > 1 ? name.slice(span.name.length + 1) : span.station?.toString();
    pen.label([name, span.short, number], tile, { bold: isStrong, size: depth ? 11 : 12 });
    if (span.children) drawSpans(frame, timeline, placed, station);
  }
}

import type { ReactNode } from 'react';
import { clamp } from '../../../engine/core/collections';
import { citation } from '../../../engine/core/source';
import {
  findSpan,
  placeChildren,
  spansAt,
  totalTicks,
  visitChips,
  type PlacedSpan,
  type Timeline,
} from '../../../engine/core/timeline';
import { clearSelection, select, useSelected } from '../../../state/selection';
import { useStore } from '../../../state/store';
import { useSharedRange } from '../../compare/twins';
import { AXIS_HEIGHT, drawTimeAxis } from '../canvas/axes';
import { Plot, type Frame, type Pointer } from '../canvas/plot';
import { scaleLinear } from '../canvas/scale';
import { padded, resetZoom, useZoom, ZoomButtons, type Range } from '../canvas/zoom';
import { Inspect } from '../inspect';
import { colorStyle, Legend, Panel, type LegendEntry } from '../panel';
import { Terms } from '../terms';
import { whenChanged } from '../unchanged';
import { duration } from '../units';
import { drawChips, drawMarkers } from './draw-chips';
import { boxOf, colorOf, depthOf, drawSpans, ROW_PX } from './draw-spans';
import { drawWaveform, peakOf } from './draw-waveform';
import { chipTable, spanTable } from './tables';

const MIN_TICKS = 6;
const MAP_PX = 8;
const LANE_PX = 68;
const LEFT_PX = 38;

const rangeOf = ({ startTick, span }: PlacedSpan): Range => [startTick, startTick + span.ticks];

/** Selects a span, and lets the close-up follow it. */
export function selectSpan(id: string): void {
  select('span', id);
  resetZoom('chips');
}

/** The whole PPDU as a thin strip, with a frame around the part that is shown. */
function drawMap({ pen, x, box }: Frame, timeline: Timeline, domain: Range): void {
  const whole = scaleLinear(domain, [box.left, box.right]);
  const strip = ([from, to]: number[], margin = 0) => ({
    left: whole(from),
    right: Math.max(whole(to), whole(from) + 2),
    top: 4 - margin,
    bottom: MAP_PX + margin,
  });
  for (const field of placeChildren(timeline, undefined))
    pen.fill(strip(rangeOf(field)), field.span.kind, 0.8);
  pen.tile(strip(x.domain(), 2.5), 'ink', 0.08, { alpha: 0.6 });
}

/** The fields by their colours, as their buttons give them on the page. */
function legendOf(timeline: Timeline): LegendEntry[] {
  const fields = [...placeChildren(timeline, undefined)].map(({ span }) => span);
  return [...new Set(fields.map((span) => colorOf(span)))].map((color) => [
    [...new Set(fields.filter((span) => colorOf(span) === color).map(({ name }) => name))].join(', '),
    color,
    color === 'gap' ? 'hatch' : 'tint',
  ]);
}

function SpanInspector({
  trail,
  timeline,
  onZoom,
}: {
  trail: PlacedSpan[];
  timeline: Timeline;
  onZoom(): void;
}) {
  const { name, span, startTick } = trail[trail.length - 1];
  const source = trail.findLast((placed) => placed.span.source)?.span.source;
  const station = trail.find((placed) => placed.span.station)?.span.station;
  const facts = {
    'Part of': trail
      .slice(0, -1)
      .map((placed) => placed.name)
      .join(' / '),
    Starts: duration(startTick * timeline.tickNs, 4),
    Lasts: duration(span.ticks * timeline.tickNs, 4),
    Length: `${span.ticks.toLocaleString('en-US')} × ${duration(timeline.tickNs, 4)}`,
    Beam: station && `Towards station ${station}`,
  };
  return (
    <Inspect title={name} text={span.note} facts={facts} citation={source && citation(source)}>
      <button className="button" onClick={onZoom}>
        Zoom to it
      </button>
    </Inspect>
  );
}

interface Props {
  timeline: Timeline;
  /** The id of a span to light up for a selection in another view. */
  linked?: string;
}

interface TimelineProps extends Props {
  title?: string;
  /** Tells its zoom and selection from those of another timeline in the lab. */
  name?: string;
  /** What is shown until the user zooms, if not all. */
  homeTicks?: number;
  /** Set while more samples are to come. Those of the last outcome, if there is one, stand in for a moment. */
  standIn?: Timeline['waveform'] | null;
  tools?: ReactNode;
}

/** Nested fields over their chips, from the whole PPDU down to one chip. */
export const TimelineView = whenChanged(function TimelineView({
  timeline,
  linked,
  title = 'Timeline',
  name,
  homeTicks,
  standIn,
  tools,
}: TimelineProps) {
  const selectedId = useSelected(name ?? 'span');
  const pick = (id: string) => (name ? select(name, id) : selectSpan(id));
  const trail = findSpan(timeline, selectedId ?? linked ?? '');
  const lit = trail.at(-1);
  const whole: Range = [0, totalTicks(timeline.spans)];
  const zoom = useZoom(
    name ?? 'timeline',
    whole,
    MIN_TICKS,
    homeTicks && homeTicks < whole[1] ? [0, homeTicks] : whole,
    { unit: timeline.tickNs },
  );
  const [, peak] = useSharedRange(`peak ${name}`, [0, peakOf([timeline.waveform, standIn])]);
  const isSlow = useStore(({ work }) => standIn !== undefined && work !== undefined);
  const rows = depthOf(timeline.spans);
  const top = MAP_PX + (timeline.markers.length ? 24 : 10);

  const spanUnder = ({ value, y }: Pointer) =>
    spansAt(timeline, value)
      .slice(0, Math.max(1, Math.floor((y - top) / ROW_PX) + 1))
      .at(-1);
  const zoomTo = (placed?: PlacedSpan) => placed && zoom.show(padded(rangeOf(placed)));
  const draw = (frame: Frame) => {
    const { pen, x, box } = frame;
    drawMap(frame, timeline, zoom.domain);
    pen.within(box, () => {
      drawSpans(frame, timeline);
      if (!lit) return;
      const tile = boxOf(frame, lit, lit.depth);
      pen.fill({ ...tile, top: tile.bottom, bottom: box.bottom }, 'accent', 0.1);
      pen.tile(tile, 'ink', 0, { width: 2 });
    });
    const lane = { ...box, top: box.bottom - LANE_PX };
    if (timeline.waveform) drawWaveform(frame, timeline, lane, peak, standIn && isSlow ? null : standIn);
    else drawChips(frame, timeline, lane);
    drawMarkers(frame, timeline);
    drawTimeAxis(pen, x, box, timeline.tickNs);
  };

  return (
    <Panel
      title={title}
      hint="Zoom by pinch, Ctrl+wheel or double click."
      tools={
        <>
          {tools}
          <ZoomButtons zoom={zoom} around={lit && lit.startTick + lit.span.ticks / 2} />
        </>
      }
    >
      <Plot
        table={() => spanTable(timeline)}
        label={`Timeline of ${timeline.spans.map((span) => span.name).join(', ')}`}
        height={top + rows * ROW_PX + LANE_PX + AXIS_HEIGHT + 2}
        {...{ axis: zoom, left: LEFT_PX, top, draw }}
        readout={(pointer) => {
          const placed = spanUnder(pointer);
          return placed && `${placed.name}, ${duration(placed.span.ticks * timeline.tickNs)}`;
        }}
        onPick={(pointer) => {
          const placed = spanUnder(pointer);
          return placed ? pick(placed.id) : clearSelection();
        }}
        onDoublePick={(pointer) => zoomTo(spanUnder(pointer))}
      />
      <div className="row field-buttons">
        {[...placeChildren(timeline, undefined)].map((field) => (
          <button
            key={field.id}
            className="button"
            aria-pressed={trail[0]?.id === field.id}
            onClick={() => {
              pick(field.id);
              zoomTo(field);
            }}
          >
            <span className="swatch" style={colorStyle(colorOf(field.span))} />
            <span>
              <Terms text={field.name} />
            </span>
            <span className="muted" hidden={timeline.waveform !== undefined}>
              {duration(
                field.span.ticks * timeline.tickNs,
                field.span.ticks * timeline.tickNs < 1000 ? 0 : 2,
              )}
            </span>
          </button>
        ))}
      </div>
      <Legend entries={legendOf(timeline)} isOfExport />
      {selectedId !== undefined && lit && (
        <SpanInspector trail={trail} timeline={timeline} onZoom={() => zoomTo(lit)} />
      )}
    </Panel>
  );
});

interface CloseUpProps extends Props {
  title: string;
  /** Where it starts, and what that place is called, while nothing is selected. */
  home: { tick: number; name: string };
  ticks: number;
  legend?: LegendEntry[];
  half?: boolean;
}

/** A span may open with a gap. One that is silent throughout gives its start. */
function firstPulseIn(timeline: Timeline, placed: PlacedSpan): number {
  let first = placed.startTick;
  if (placed.span.kind === 'gap') return first;
  visitChips(timeline, ...rangeOf(placed), (chip, tick) => {
    if (chip) first = tick;
    return !chip;
  });
  return first;
}

/** The first chips of the selected span. */
export const CloseUp = whenChanged(function CloseUp({
  timeline,
  linked,
  title,
  home,
  ticks,
  legend,
  half,
}: CloseUpProps) {
  const trail = findSpan(timeline, useSelected('span') ?? linked ?? '');
  const start = trail.length ? firstPulseIn(timeline, trail[trail.length - 1]) : home.tick;
  const end = totalTicks(timeline.spans);
  const from = clamp(start - ticks / 10, 0, end - ticks);
  const zoom = useZoom('chips', [0, end], MIN_TICKS, [from, from + ticks], {
    unit: timeline.tickNs,
    keepsPlace: true,
  });
  const draw = (frame: Frame) => {
    drawChips(frame, timeline, frame.box);
    drawMarkers(frame, timeline);
    drawTimeAxis(frame.pen, frame.x, frame.box, timeline.tickNs);
  };
  const place = trail.length
    ? trail
        .slice(-2)
        .map(({ name }) => name)
        .join(' / ')
    : home.name;
  return (
    <Panel
      title={title}
      hint={zoom.isHome ? `At ${place}` : undefined}
      half={half}
      tools={<ZoomButtons zoom={zoom} />}
    >
      <Plot
        table={() => chipTable(timeline, zoom.range)}
        label={`${title} at ${place}`}
        height={150}
        axis={zoom}
        left={LEFT_PX}
        top={timeline.markers.length ? 16 : 4}
        draw={draw}
      />
      {legend && <Legend entries={legend} />}
    </Panel>
  );
});

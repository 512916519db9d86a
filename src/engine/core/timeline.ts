import type { Chips } from './chips';
import { sum } from './collections';
import type { Source } from './source';

/** What a field is for. Each kind has one colour in every lab. */
export type SpanKind = 'preamble' | 'delimiter' | 'sensing' | 'header' | 'payload' | 'gap';

/** A stretch of a PPDU. Siblings follow each other without space. */
export interface Span {
  name: string;
  /** Stands in for the name where that does not fit. */
  short?: string;
  kind: SpanKind;
  /** Of one copy. */
  ticks: number;
  /** Copies in a row, numbered from 1. Keeps the longest PPDU a small tree. */
  repeat?: number;
  children?: Span[];
  /** A key of the timeline's patterns, stretched over one copy, and its sign. */
  chips?: { pattern: string; sign: number };
  /** What it and its siblings are called when they are counted: "symbols". */
  plural?: string;
  /** From 1: the station whose beam is used. */
  station?: number;
  note?: string;
  source?: Source;
}

export interface Marker {
  name: string;
  tick: number;
}

export interface Timeline {
  tickNs: number;
  spans: Span[];
  patterns: Record<string, Chips>;
  markers: Marker[];
  /** The shape of one chip, centred on the chip's start. Without it chips are rectangles. */
  pulse?: { samples: Float32Array; ticks: number };
  /** In-phase samples, drawn in place of chips. They may end inside the PPDU. */
  waveform?: { samples: Float32Array; ticksPerSample: number };
}

/** One copy of a span at its place. */
export interface PlacedSpan {
  span: Span;
  /** The top field's name, then the position among its siblings at each level: `Sync/2/9`. */
  id: string;
  name: string;
  startTick: number;
  depth: number;
}

const spanTicks = (span: Span) => span.ticks * (span.repeat ?? 1);
export const totalTicks = (spans: readonly Span[]) => sum(spans.map(spanTicks));

/** A span as long as its children together. Children with no copies are dropped. */
export function group(span: Omit<Span, 'ticks'>, children: Span[]): Span {
  const present = children.filter((child) => spanTicks(child) > 0);
  return { ...span, ticks: totalTicks(present), children: present };
}

/** Lists the top fields for a lab's result. */
export function summarizeFields({ spans, tickNs }: Timeline) {
  return spans.map((span, i) => ({
    name: span.name,
    chips: spanTicks(span),
    startNs: totalTicks(spans.slice(0, i)) * tickNs,
    durationNs: spanTicks(span) * tickNs,
  }));
}

/** The copies of `parent`'s children (or of the top fields) that overlap a range and are wanted. */
export function* placeChildren(
  timeline: Timeline,
  parent: PlacedSpan | undefined,
  fromTick = -Infinity,
  toTick = Infinity,
  wanted: (span: Span) => boolean = () => true,
): Generator<PlacedSpan> {
  let start = parent?.startTick ?? 0;
  let position = 0;
  for (const span of parent ? (parent.span.children ?? []) : timeline.spans) {
    const copies = span.repeat ?? 1;
    const first = Math.max(0, Math.floor((fromTick - start) / span.ticks));
    const end = wanted(span) ? Math.min(copies, Math.ceil((toTick - start) / span.ticks)) : 0;
    for (let copy = first; copy < end; copy++) {
      yield {
        span,
        id: parent ? `${parent.id}/${position + copy}` : span.name,
        name: span.repeat === undefined ? span.name : `${span.name} ${copy + 1}`,
        startTick: start + copy * span.ticks,
        depth: parent ? parent.depth + 1 : 0,
      };
    }
    start += spanTicks(span);
    position += copies;
  }
}

/** The span with this id and its ancestors, outermost first. Empty if there is none. */
export function findSpan(timeline: Timeline, id: string): PlacedSpan[] {
  const trail: PlacedSpan[] = [];
  while (trail.at(-1)?.id !== id) {
    let next: PlacedSpan | undefined;
    for (const child of placeChildren(timeline, trail.at(-1))) {
      if (child.id !== id && !id.startsWith(`${child.id}/`)) continue;
      next = child;
      break;
    }
    if (!next) return [];
    trail.push(next);
  }
  return trail;
}

/** The spans that hold a tick, outermost first. */
export function spansAt(timeline: Timeline, tick: number): PlacedSpan[] {
  const trail: PlacedSpan[] = [];
  for (;;) {
    const [child] = placeChildren(timeline, trail.at(-1), tick, tick + 1e-6);
    if (!child) return trail;
    trail.push(child);
  }
}

export type ChipVisitor = (
  chip: number,
  startTick: number,
  ticks: number,
  owner: Span,
  station?: number,
) => boolean;

/** Visits the chips in a range in order, for as long as the visitor returns true. */
export function visitChips(timeline: Timeline, fromTick: number, toTick: number, visit: ChipVisitor): void {
  const walk = (spans: readonly Span[], origin: number, inherited?: number): boolean => {
    for (const span of spans) {
      if (origin >= toTick) break;
      const station = span.station ?? inherited;
      const end = Math.min(origin + spanTicks(span), toTick);
      const skipped = Math.max(0, Math.floor((fromTick - origin) / span.ticks));
      for (let start = origin + skipped * span.ticks; start < end; start += span.ticks) {
        if (
          !(span.chips ? emit(span, span.chips, start, station) : walk(span.children ?? [], start, station))
        )
          return false;
      }
      origin += spanTicks(span);
    }
    return true;
  };
  const emit = (
    span: Span,
    { pattern, sign }: NonNullable<Span['chips']>,
    start: number,
    station?: number,
  ): boolean => {
    const chips = timeline.patterns[pattern];
    const ticks = span.ticks / chips.length;
    const end = Math.min(chips.length, Math.ceil((toTick - start) / ticks));
    for (let n = Math.max(0, Math.floor((fromTick - start) / ticks)); n < end; n++) {
      if (!visit(sign * chips[n], start + n * ticks, ticks, span, station)) return false;
    }
    return true;
  };
  walk(timeline.spans, 0);
}

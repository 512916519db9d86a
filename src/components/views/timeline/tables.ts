import { placeChildren, visitChips, type PlacedSpan, type Timeline } from '../../../engine/core/timeline';
import type { Cell, Table } from '../../../engine/files/table-text';

/** The fields and their parts. A part that repeats has one row. */
export function spanTable(timeline: Timeline): Table {
  const rowOf = ({ span, startTick }: PlacedSpan, parent = ''): Cell[] => [
    parent || span.name,
    parent && span.name,
    startTick * timeline.tickNs,
    span.ticks * timeline.tickNs,
    span.repeat ?? 1,
  ];
  const once = (all: Iterable<PlacedSpan>) =>
    [...all].filter(({ span }, n, placed) => span !== placed[n - 1]?.span);
  const rows = once(placeChildren(timeline, undefined)).flatMap((field) => [
    rowOf(field),
    ...once(placeChildren(timeline, field)).map((part) => rowOf(part, field.span.name)),
  ]);
  return { head: ['Field', 'Part', 'Start (ns)', 'Duration (ns)', 'Repeats'], rows };
}

const MAX_CHIPS = 100_000;

/** The chips in view. */
export function chipTable(timeline: Timeline, [from, to]: readonly number[]): Table {
  const rows: Cell[][] = [];
  visitChips(timeline, from, to, (chip, tick) => rows.push([tick, tick * timeline.tickNs, chip]) < MAX_CHIPS);
  return { head: ['Chip', 'Time (ns)', 'Value'], rows };
}

import type { Table } from '../../../engine/files/table-text';
import { countOf, spanOf } from '../../../engine/mac/core/units';
import { detailsOf } from '../../../engine/mac/lab/details';
import type { PackedTrace } from '../../../engine/mac/lab/timeline';
import { FRAME_COLORS } from '../../views/events/layout';

export function eventOf(trace: PackedTrace, n: number) {
  const { to, navUs, says = {}, sent } = detailsOf(trace, n);
  const type = trace.types[trace.type[n]];
  return {
    ...type,
    isFrame: type.kind in FRAME_COLORS,
    lane: trace.lanes[trace.radio[n]],
    to: to.map((radio) => trace.lanes[radio]),
    start: trace.start[n],
    end: trace.end[n],
    channels: trace.channels[n],
    isLost: !!trace.isLost[n],
    navUs,
    says,
    sent: sent && {
      ...sent,
      vector: sent.vector === undefined ? undefined : JSON.parse(trace.vectors[sent.vector]),
    },
    isCutOff: trace.end[n] >= trace.endUs,
  };
}

export type MacEvent = ReturnType<typeof eventOf>;

export const isFrameAt = (trace: PackedTrace, n: number) => trace.types[trace.type[n]].kind in FRAME_COLORS;

/** The first event that starts at a time or later. */
export function firstFrom({ start }: PackedTrace, us: number): number | undefined {
  let [low, high] = [0, start.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (start[middle] < us) low = middle + 1;
    else high = middle;
  }
  return low < start.length ? low : undefined;
}

/** The first event from `first` on, in one direction, that is wanted. */
export function findEvent(
  trace: PackedTrace,
  first: number,
  direction: number,
  isWanted: (n: number) => boolean,
) {
  for (let n = first; n >= 0 && n < trace.start.length; n += direction) if (isWanted(n)) return n;
  return undefined;
}

export const eventTable = (trace: PackedTrace): Table => ({
  head: ['Start (µs)', 'End (µs)', 'Event', 'At', 'To', 'Width (MHz)', 'Lost', 'Why', 'Source'],
  rows: Array.from(trace.start, (_, n) => {
    const { start, end, name, lane, to, channels, isFrame, isLost, why, source } = eventOf(trace, n);
    return [
      start,
      end,
      name,
      lane.name,
      to.map((one) => one.name).join(', '),
      isFrame ? 20 * countOf(spanOf(channels)) : null,
      isLost,
      why,
      source,
    ];
  }),
});

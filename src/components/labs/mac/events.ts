import type { EventDetails, PackedTrace } from '../../../engine/mac/lab/timeline';
import { FRAME_COLORS } from './draw-events';

export function eventOf(trace: PackedTrace, n: number) {
  const { to, navUs, says = {} } = JSON.parse(trace.details[n]) as EventDetails;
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
  };
}

export type MacEvent = ReturnType<typeof eventOf>;

export const isFrameAt = (trace: PackedTrace, n: number) => trace.types[trace.type[n]].kind in FRAME_COLORS;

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

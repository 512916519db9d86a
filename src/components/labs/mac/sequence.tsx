import { memo, useDeferredValue } from 'react';
import type { PackedTrace } from '../../../engine/mac/lab/timeline';
import { Legend, Panel } from '../../views/panel';
import { SequenceChart, type Arrow } from '../../views/sequence-chart';
import { fixed } from '../../views/units';
import { FRAME_COLORS, FRAME_LEGEND } from '../../views/events/layout';
import { eventOf, findEvent, firstFrom, isFrameAt } from './events';

const FRAMES = 14;

interface Props {
  name: string;
  trace: PackedTrace;
  fromUs: number;
  selected?: number;
  onPick(n: number): void;
}

const nextFrame = (trace: PackedTrace, first: number) =>
  findEvent(trace, first, 1, (n) => isFrameAt(trace, n));

/** The frames from the left edge of the timeline on. */
export function Sequence({ fromUs, ...props }: Props) {
  const { trace } = props;
  const inView = firstFrom(trace, useDeferredValue(fromUs));
  return <Frames {...props} first={inView === undefined ? undefined : nextFrame(trace, inView)} />;
}

type FramesProps = Omit<Props, 'fromUs'> & { first?: number };

const Frames = memo(function Frames({ name, trace, selected, onPick, first }: FramesProps) {
  const frames: number[] = [];
  for (let n = first; n !== undefined && frames.length < FRAMES; n = nextFrame(trace, n + 1)) frames.push(n);
  const events = frames.map((n) => eventOf(trace, n));
  const lanes = trace.lanes.filter((lane) =>
    events.some((event) => event.lane === lane || event.to.includes(lane)),
  );
  const rows = events.map(({ name: label, kind, lane, to, start, isLost }, n): Arrow => ({
    id: String(frames[n]),
    from: lane.name,
    to: (to.length ? to : [lane]).map((one) => one.name),
    label,
    time: `${fixed(start / 1000, 2)} ms`,
    color: FRAME_COLORS[kind] ?? 'faint',
    isMinor: false,
    isDashed: false,
    isLost,
  }));
  return (
    <div className="sequence-of-frames">
      <Panel title="Sequence" hint={`${name && `${name}, `}from the left edge of the timeline`}>
        <SequenceChart
          lanes={lanes.map((lane) => ({ id: lane.name, title: lane.name }))}
          rows={rows}
          selected={String(selected)}
          onSelect={(id) => onPick(Number(id))}
        />
        <Legend entries={[...FRAME_LEGEND, ['Lost', 'error', 'cross']]} isOfExport />
      </Panel>
    </div>
  );
});

import type { LaneEvents } from '../../../engine/core/events';
import type { Table } from '../../../engine/files/table-text';
import { AXIS_HEIGHT, drawTimeAxis } from '../canvas/axes';
import { Plot, type Frame, type Pointer } from '../canvas/plot';
import type { Zoom } from '../canvas/zoom';
import { drawEvents, eventAt } from './draw-events';
import type { Layout } from './layout';

export const drawMicroseconds = ({ pen, x, box }: Frame) => drawTimeAxis(pen, x, box, 1000);

/** Pans to a time, unless it is well in view. */
export function bringIntoView({ range: [from, to], show }: Zoom, us: number): void {
  if (us < from || us > to - 0.1 * (to - from)) show([us - 0.3 * (to - from), us + 0.7 * (to - from)]);
}

interface Props {
  name?: string;
  label: string;
  trace: LaneEvents;
  layout: Layout;
  zoom: Zoom;
  /** The room for the names of the rows. */
  labelsPx: number;
  /** Without it there is no time axis. */
  drawAxis?(frame: Frame): void;
  selected?: number;
  table(): Table;
  describe(n: number): string;
  onPick(n: number): void;
  onDoublePick?(n: number): void;
}

/** Who sends when: events in rows, along a time axis that zooms. */
export function EventPlot(props: Props) {
  const { name, label, trace, layout, zoom, labelsPx, drawAxis, selected, table, onDoublePick } = props;
  const bottom = drawAxis ? AXIS_HEIGHT : 2;
  const onEvent =
    <T,>(act: (n: number) => T) =>
    ({ value, y, x }: Pointer) => {
      const n = eventAt(trace, layout, value, y, x.invert(2) - x.invert(0));
      return n === undefined ? undefined : act(n);
    };
  return (
    <Plot
      {...{ name, label, table, bottom }}
      height={layout.names.length * layout.rowPx + bottom}
      axis={zoom}
      left={labelsPx}
      top={0}
      draw={(frame) => {
        drawEvents(frame, trace, layout, selected);
        drawAxis?.(frame);
      }}
      readout={onEvent(props.describe)}
      onPick={onEvent(props.onPick)}
      onDoublePick={onDoublePick && onEvent(onDoublePick)}
    />
  );
}

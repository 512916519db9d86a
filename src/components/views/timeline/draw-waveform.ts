import { scaleLinear } from 'd3-scale';
import { placeChildren, type Timeline } from '../../../engine/core/timeline';
import type { Box } from '../canvas/pen';
import type { Frame } from '../canvas/plot';
import { traceOf } from '../canvas/trace';

/** From this many pixels a sample, each gets a dot. */
const DOT_PX = 7;

/** The in-phase samples, in the colour of their field. What lies beyond them is hatched. */
export function drawWaveform({ pen, x }: Frame, timeline: Timeline, lane: Box): void {
  if (!timeline.waveform) return;
  const { samples, ticksPerSample } = timeline.waveform;
  let peak = 0;
  for (let n = 0; n < samples.length; n++) peak = Math.max(peak, Math.abs(samples[n]));
  const y = scaleLinear([-peak, peak || 1], [lane.bottom - 2, lane.top + 2]);
  const trace = traceOf(samples, x, y, 0, ticksPerSample);
  pen.text('I', lane.left - 12, y(0));
  pen.within(lane, () => {
    const [from, to] = x.domain();
    for (const { span, startTick } of placeChildren(timeline, undefined, from, to)) {
      const [left, right] = [x(startTick), x(startTick + span.ticks)];
      const first = trace.findIndex(([at]) => at >= left);
      const points = first < 0 ? [] : trace.slice(Math.max(0, first - 1)).filter(([at]) => at <= right);
      pen.line(points, span.kind);
      if (x(ticksPerSample) - x(0) >= DOT_PX) pen.dots(points, 1.8, span.kind);
    }
    const rest = {
      ...lane,
      left: Math.max(lane.left, x(samples.length * ticksPerSample)),
      top: lane.top + 18,
      bottom: lane.bottom - 18,
    };
    if (rest.right - rest.left < 2) return;
    pen.hatch(rest, 'gap', 0.35);
    pen.label(['No samples'], rest, { color: 'muted', halo: true });
  });
}

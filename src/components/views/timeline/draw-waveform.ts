import { placeChildren, totalTicks, type Timeline } from '../../../engine/core/timeline';
import type { Box } from '../canvas/pen';
import type { Frame } from '../canvas/plot';
import { scaleLinear } from '../canvas/scale';
import { traceOf } from '../canvas/trace';

/** From this many pixels a sample, each gets a dot. */
const DOT_PX = 7;

type Samples = NonNullable<Timeline['waveform']>;

const peaks = new WeakMap<Samples, number>();

function peakIn(waveform: Samples): number {
  const { samples } = waveform;
  let peak = peaks.get(waveform) ?? 0;
  if (!peak) for (let n = 0; n < samples.length; n++) peak = Math.max(peak, Math.abs(samples[n]));
  peaks.set(waveform, peak);
  return peak;
}

export const peakOf = (parts: (Samples | null | undefined)[]) =>
  Math.max(0, ...parts.map((part) => (part ? peakIn(part) : 0)));

/**
 * The in-phase samples, in the colour of their field. What lies beyond them is hatched.
 * `standIn` is drawn after them while more are to come, and is null if nothing stands in.
 */
export function drawWaveform(
  { pen, x }: Frame,
  timeline: Timeline,
  lane: Box,
  peak: number,
  standIn?: Samples | null,
): void {
  const parts = [timeline.waveform, standIn].filter((part) => !!part);
  const y = scaleLinear([-peak, peak || 1], [lane.bottom - 2, lane.top + 2]);
  pen.text('I', lane.left - 12, y(0));
  pen.within(lane, () => {
    const [from, to] = x.domain();
    let drawnTo = -Infinity;
    for (const { samples, ticksPerSample } of parts) {
      const trace = traceOf(samples, x, y, 0, ticksPerSample).filter((point) => point[0] >= drawnTo);
      let [first, end] = [0, 0];
      for (const { span, startTick } of placeChildren(timeline, undefined, from, to)) {
        const [left, right] = [x(startTick), x(startTick + span.ticks)];
        while (first < trace.length && trace[first][0] < left) first++;
        while (end < trace.length && trace[end][0] <= right) end++;
        const points = first < trace.length ? trace.slice(Math.max(0, first - 1), end) : [];
        pen.line(points, span.kind);
        if (x(ticksPerSample) - x(0) >= DOT_PX) pen.dots(points, 1.8, span.kind);
      }
      drawnTo = Math.max(drawnTo, x(samples.length * ticksPerSample));
    }
    const rest = {
      ...lane,
      left: Math.max(lane.left, drawnTo),
      right: Math.min(lane.right, x(totalTicks(timeline.spans))),
      top: lane.top + 18,
      bottom: lane.bottom - 18,
    };
    if (rest.right - rest.left < 2) return;
    pen.hatch(rest, 'gap', 0.35);
    pen.label([standIn === undefined ? 'No samples' : 'Still to come'], rest, { color: 'muted', halo: true });
  });
}

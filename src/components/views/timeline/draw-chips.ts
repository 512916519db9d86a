import { imaginaryPart } from '../../../engine/core/chips';
import { visitChips, type Timeline } from '../../../engine/core/timeline';
import type { Scale } from '../canvas/axes';
import type { ColorName } from '../canvas/palette';
import type { Box, Point } from '../canvas/pen';
import type { Frame } from '../canvas/plot';
import { scaleLinear } from '../canvas/scale';
import { colorOf } from './draw-spans';

/** Below this many pixels a tick, only the envelope is drawn. */
const DETAIL_PX = 1.2;

function drawEnvelope({ pen, x }: Frame, timeline: Timeline, lane: Box, y: Scale): void {
  const columns: (Box & { color: ColorName })[] = [];
  for (let left = lane.left; left < lane.right; left++) {
    let low = 0;
    let high = 0;
    let color: ColorName = 'gap';
    visitChips(timeline, x.invert(left), x.invert(left + 1), (chip, _tick, _ticks, owner, station) => {
      if (chip < 0) low = -1;
      if (chip > 0) high = 1;
      color = colorOf(owner, station);
      return high - low < 2;
    });
    if (high === low) continue;

    const last = columns.at(-1);
    if (last?.color === color && last.right === left && last.top === y(high) && last.bottom === y(low))
      last.right++;
    else columns.push({ color, left, right: left + 1, top: y(high), bottom: y(low) });
  }
  for (const column of columns) pen.fill(column, column.color, 0.4);
}

/** Neighbouring pulses overlap, so each pixel adds up those that reach it. */
function drawPulses(
  { pen, x }: Frame,
  timeline: Timeline,
  lane: Box,
  y: Scale,
  { samples, ticks }: NonNullable<Timeline['pulse']>,
): void {
  const STEP_PX = 0.5;
  const amplitudes = new Float32Array((lane.right - lane.left) / STEP_PX + 1);
  const [from, to] = x.domain();
  const peaks: Point[] = [];
  visitChips(timeline, from - ticks, to + ticks, (chip, tick) => {
    if (!chip) return true;
    const [start, end] = [tick - ticks / 2, tick + ticks / 2].map((edge) => (x(edge) - lane.left) / STEP_PX);
    for (let n = Math.max(0, Math.ceil(start)); n < Math.min(end, amplitudes.length); n++) {
      const position = ((n - start) / (end - start)) * (samples.length - 1);
      const [below, share] = [Math.floor(position), position % 1];
      amplitudes[n] += chip * (samples[below] * (1 - share) + samples[below + 1] * share);
    }
    peaks.push([x(tick), y(chip)]);
    return true;
  });
  const line = Array.from(amplitudes, (amplitude, n): Point => [lane.left + n * STEP_PX, y(amplitude)]);
  pen.polygon([[lane.left, y(0)], ...line, [lane.right, y(0)]], 'accent', 0.14);
  pen.line(line, 'accent', { width: 1.4 });
  if (x(1) - x(0) > 6) pen.dots(peaks, 2, 'accent');
}

function drawRectangles({ pen, x }: Frame, timeline: Timeline, y: Scale): void {
  const [from, to] = x.domain();
  visitChips(timeline, from, to, (chip, tick, ticks, owner, station) => {
    const [left, right] = [x(tick), x(tick + ticks)];
    const bar = {
      left,
      right: right - Math.min(1, (right - left) / 5),
      top: y(Math.sign(chip)),
      bottom: y(0),
    };
    pen.fill(bar, imaginaryPart(chip) ? 'ink' : colorOf(owner, station), 0.8);
    return true;
  });
}

/** The transmitted chips: single pulses or rectangles where there is room, and their envelope where there is not. */
export function drawChips(frame: Frame, timeline: Timeline, lane: Box): void {
  const { pen, x } = frame;
  const { pulse } = timeline;
  // A pulse in a dense burst stands on the skirts of both its neighbours.
  const skirt = pulse?.samples[Math.round((pulse.samples.length - 1) * (0.5 + 1 / pulse.ticks))] ?? 0;
  const limit = Math.max(1.25, 1.05 + 2 * skirt);
  const y = scaleLinear([-limit, limit], [lane.bottom, lane.top]);
  for (const [level, label] of [
    [1, '+1'],
    [0, '0'],
    [-1, '−1'],
  ] as const) {
    pen.horizontal(y(level), lane, 'line');
    pen.text(label, lane.left - 6, y(level), { align: 'right' });
  }
  pen.upright('Amplitude', 7, y(0));
  pen.within(lane, () => {
    if (x(1) - x(0) < DETAIL_PX) drawEnvelope(frame, timeline, lane, y);
    else if (pulse) drawPulses(frame, timeline, lane, y, pulse);
    else drawRectangles(frame, timeline, y);
  });
}

/** Lines across the plot, with their names in the margin above it. */
export function drawMarkers({ pen, x, box }: Frame, { markers }: Timeline): void {
  for (const { name, tick } of markers) {
    const at = x(tick);
    if (at < box.left || at > box.right) continue;
    const onLeft = at > box.right - 70;
    pen.vertical(at, { top: box.top - 14, bottom: box.bottom }, 'ink', { dashed: true });
    pen.text(name, at + (onLeft ? -5 : 5), box.top - 9, {
      align: onLeft ? 'right' : 'left',
      color: 'ink',
      bold: true,
      size: 10,
    });
  }
}

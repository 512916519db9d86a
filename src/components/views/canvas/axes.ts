import { fixed, timeUnit, trimmed } from '../units';
import type { Box, Pen } from './pen';
import { roundValues, type Scale } from './scale';

export type { Scale };

/** The room that the axes take under and beside a plot. */
export const AXIS_HEIGHT = 36;
export const AXIS_WIDTH = 48;

interface AxisOptions {
  /** Domain units in one unit of the labels. */
  per?: number;
  integers?: boolean;
}

function ticksOf(scale: Scale, spacingPx: number, { per = 1, integers }: AxisOptions) {
  const [start, end] = scale.range();
  const [from, to] = scale.domain();
  const values = roundValues(from / per, to / per, Math.max(3, Math.abs(end - start) / spacingPx));
  const shown = values.filter((value) => !integers || Number.isInteger(value));
  const digits = Math.max(0, ...shown.map((value) => trimmed(value, 7).split('.')[1]?.length ?? 0));
  return shown.map((value) => ({ at: scale(value * per), label: fixed(value, digits) }));
}

export function drawXAxis(pen: Pen, x: Scale, box: Box, title: string, options: AxisOptions = {}): void {
  pen.horizontal(box.bottom, box, 'faint');
  let freeFrom = 0;
  for (const { at, label } of ticksOf(x, 85, options)) {
    pen.vertical(at, { top: box.bottom, bottom: box.bottom + 4 }, 'faint');
    const half = pen.widthOf(label) / 2;
    if (at - half < freeFrom || at + half > box.right + 10) continue;
    pen.text(label, at, box.bottom + 13);
    freeFrom = at + half + 8;
  }
  pen.text(title, (box.left + box.right) / 2, box.bottom + 28);
}

export function drawTimeAxis(pen: Pen, x: Scale, box: Box, nsPerUnit: number): void {
  const [from, to] = x.domain().map((value) => value * nsPerUnit);
  // Deep in a long packet, milliseconds would need too many digits.
  const [name, ns] = timeUnit(to - from < 1e5 ? Math.min(to, 1e3) : to);
  drawXAxis(pen, x, box, `Time (${name})`, { per: ns / nsPerUnit });
}

export function drawYAxis(pen: Pen, y: Scale, box: Box, title: string, options: AxisOptions = {}): void {
  for (const { at, label } of ticksOf(y, 38, options)) {
    pen.horizontal(at, box, 'line', { alpha: 0.7 });
    pen.text(label, box.left - 6, at, { align: 'right' });
  }
  pen.upright(title, 7, (box.top + box.bottom) / 2);
}

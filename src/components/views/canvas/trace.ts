import type { Scale } from './axes';
import type { Point } from './pen';

/** The visible part of evenly spaced values as a line, with at most a lowest and a highest point for each pixel. */
export function traceOf(values: ArrayLike<number>, x: Scale, y: Scale, first = 0, step = 1): Point[] {
  const [from, to] = x.domain().map((value) => (value - first) / step);
  const [start, end] = [Math.max(0, Math.floor(from)), Math.min(values.length, Math.ceil(to) + 1)];
  const perPixel = Math.max(1, Math.floor((to - from) / (x.range()[1] - x.range()[0])));
  const points: Point[] = [];
  for (let n = start; n < end; n += perPixel) {
    let low = values[n];
    let high = low;
    for (let k = Math.min(end, n + perPixel) - 1; k > n; k--) {
      const value = values[k];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    const at = x(first + n * step);
    points.push([at, y(low)]);
    if (high !== low) points.push([at, y(high)]);
  }
  return points;
}

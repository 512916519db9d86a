import { scaleLinear } from 'd3-scale';
import { drawXAxis, drawYAxis } from './canvas/axes';
import type { ColorName } from './canvas/palette';
import type { Point } from './canvas/pen';
import { Plot, type Frame, type Pointer } from './canvas/plot';
import { traceOf } from './canvas/trace';
import type { Range } from './canvas/zoom';

export type Series = { color: ColorName; /** For the table, where there are several. */ name?: string } & (
  | {
      /** Evenly spaced; by default over the whole horizontal range. */ curve: ArrayLike<number>;
      first?: number;
      step?: number;
      dashed?: boolean;
    }
  | { /** They stand on `base`, by default zero. */ stems: Point[]; base?: number }
  | { line: Point[]; dashed?: boolean }
  | { dots: Point[]; radius?: number }
);

interface Props {
  label: string;
  height: number;
  x: { title: string; range: Range; integers?: boolean };
  y: { title: string; range: Range; integers?: boolean };
  series: Series[];
  /** Draws under the series. */
  decorate?(frame: Frame): void;
  onPick?(pointer: Pointer): void;
}

const spacingOf = ({ curve, first, step }: Extract<Series, { curve: unknown }>, [from, to]: Range) =>
  [first ?? from, step ?? (to - from) / (curve.length - 1)] as const;

function pointsOf(one: Series, range: Range): Point[] {
  if (!('curve' in one)) return 'dots' in one ? one.dots : 'line' in one ? one.line : one.stems;
  const [first, step] = spacingOf(one, range);
  return Array.from(one.curve, (value, n) => [first + n * step, value]);
}

export function LinePlot({ label, height, x: xAxis, y: yAxis, series, decorate, onPick }: Props) {
  const draw = (frame: Frame) => {
    const { pen, x, box } = frame;
    const y = scaleLinear(yAxis.range, [box.bottom, box.top]);
    drawYAxis(pen, y, box, yAxis.title, yAxis);
    drawXAxis(pen, x, box, xAxis.title, xAxis);
    pen.within(box, () => {
      decorate?.(frame);
      for (const one of series) {
        if ('dots' in one) {
          pen.dots(
            one.dots.map(([at, value]) => [x(at), y(value)]),
            one.radius ?? 1.6,
            one.color,
          );
          continue;
        }
        if ('line' in one) {
          pen.line(
            one.line.map(([at, value]) => [x(at), y(value)]),
            one.color,
            { width: 1.6, dashed: one.dashed },
          );
          continue;
        }
        if ('curve' in one) {
          pen.line(traceOf(one.curve, x, y, ...spacingOf(one, xAxis.range)), one.color, {
            width: 1.6,
            dashed: one.dashed,
          });
          continue;
        }
        const heads = one.stems.map(([at, value]): Point => [x(at), y(value)]);
        pen.lines(
          heads.map((head) => [[head[0], y(one.base ?? 0)], head]),
          one.color,
          { alpha: 0.7 },
        );
        pen.dots(heads, Math.min(2.2, Math.max(1, (x(1) - x(0)) / 2.5)), one.color);
      }
    });
  };
  const table = () => ({
    head: ['Series', xAxis.title, yAxis.title],
    rows: series.flatMap((one, n) =>
      pointsOf(one, xAxis.range).map((point) => [one.name ?? n + 1, ...point]),
    ),
  });
  return <Plot axis={xAxis.range} {...{ label, height, draw, table, onPick }} />;
}

import { spanning, stemOf, useTwin } from '../compare/twins';
import { drawXAxis, drawYAxis } from './canvas/axes';
import type { ColorName } from './canvas/palette';
import type { Point } from './canvas/pen';
import { Plot, type Frame, type Pointer } from './canvas/plot';
import { scaleLinear } from './canvas/scale';
import { traceOf } from './canvas/trace';
import type { Range } from './canvas/zoom';
import { Legend, SeriesLegend, type LegendEntry } from './panel';
import { whenChanged } from './unchanged';

export type Series = {
  color: ColorName;
  /** For the table, where there are several. */ name?: string;
  alpha?: number;
} & (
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

/** A series of A, as a faint copy under those of B. Stems become rings, which B's stems do not hide. */
function ghostOf(one: Series, range: Range): Series {
  const shared = { color: one.color, alpha: 0.5 };
  if ('dots' in one || 'stems' in one) return { ...shared, dots: pointsOf(one, range), radius: 2.6 };
  if ('line' in one) return { ...one, ...shared, dashed: true };
  const [first, step] = spacingOf(one, range);
  return { ...one, ...shared, first, step, dashed: true };
}

const entriesOf = (one: Series): LegendEntry[] =>
  one.name
    ? [[one.name, one.color, 'dots' in one || 'stems' in one ? 'dot' : one.dashed ? 'dashed' : 'line']]
    : [];

const tableOf = ({ x, y, series }: Props) => ({
  head: ['Series', x.title, y.title],
  rows: series.flatMap((one, n) => pointsOf(one, x.range).map((point) => [one.name ?? n + 1, ...point])),
});

export const LinePlot = whenChanged(function LinePlot(props: Props) {
  const { label, height, decorate, onPick } = props;
  const { twin } = useTwin(`lines ${props.y.title} ${stemOf(props.x.title)}`, props);
  const [xAxis, yAxis] = (['x', 'y'] as const).map((axis) =>
    twin ? { ...props[axis], range: spanning(props[axis].range, twin[axis].range) } : props[axis],
  );
  // A curve without a spacing of its own fills the range that it was given with.
  const own = props.series.map((one) =>
    'curve' in one
      ? { ...one, first: spacingOf(one, props.x.range)[0], step: spacingOf(one, props.x.range)[1] }
      : one,
  );
  const series = [...(twin?.series.map((one) => ghostOf(one, twin.x.range)) ?? []), ...own];
  const draw = (frame: Frame) => {
    const { pen, x, box } = frame;
    const y = scaleLinear(yAxis.range, [box.bottom, box.top]);
    drawYAxis(pen, y, box, yAxis.title, yAxis);
    drawXAxis(pen, x, box, xAxis.title, xAxis);
    pen.within(box, () => {
      twin?.decorate?.({ ...frame, pen: pen.paler(0.4) });
      decorate?.(frame);
      for (const one of series) {
        if ('dots' in one) {
          pen.dots(
            one.dots.map(([at, value]) => [x(at), y(value)]),
            one.radius ?? 1.6,
            one.color,
            one.alpha ? { alpha: one.alpha } : undefined,
          );
          continue;
        }
        if ('line' in one) {
          pen.line(
            one.line.map(([at, value]) => [x(at), y(value)]),
            one.color,
            { width: 1.6, alpha: one.alpha, dashed: one.dashed },
          );
          continue;
        }
        if ('curve' in one) {
          pen.line(traceOf(one.curve, x, y, ...spacingOf(one, xAxis.range)), one.color, {
            width: 1.6,
            alpha: one.alpha,
            dashed: one.dashed,
          });
          continue;
        }
        const heads = one.stems.map(([at, value]): Point => [x(at), y(value)]);
        pen.lines(
          heads.map((head) => [
            [head[0], one.base === props.y.range[0] ? box.bottom : y(one.base ?? 0)],
            head,
          ]),
          one.color,
          { alpha: 0.7 },
        );
        pen.dots(heads, Math.min(2.2, Math.max(1, (x(1) - x(0)) / 2.5)), one.color);
      }
    });
  };
  return (
    <>
      <Plot
        name={null}
        axis={xAxis.range}
        table={() => tableOf(props)}
        pinned={twin && (() => tableOf(twin))}
        {...{ label, height, draw, onPick }}
      />
      <SeriesLegend entries={props.series.flatMap(entriesOf)} />
      {twin && <Legend name={null} entries={[['A: paler, and dashed or in rings', 'faint', 'dashed']]} />}
    </>
  );
});

import { scaleLinear } from 'd3-scale';
import { useTwin } from '../../compare/twins';
import { IconButton } from '../../shell/icon';
import { AXIS_HEIGHT, drawXAxis, drawYAxis } from '../../views/canvas/axes';
import type { ColorName } from '../../views/canvas/palette';
import { Plot, type Frame, type Pointer } from '../../views/canvas/plot';
import { useZoom } from '../../views/canvas/zoom';
import { Legend, Panel, SeriesLegend, type LegendEntry } from '../../views/panel';
import { fixed, trimmed } from '../../views/units';
import { openExample } from './packets';
import type { Props } from './view';

const [HEIGHT, TOP] = [250, 8];
const [X_TITLE, Y_TITLE] = ['Latency (ms)', 'Share of packets'];
const LEAST_SPAN_MS = 0.01;

const y = scaleLinear([0, 1.02], [HEIGHT - AXIS_HEIGHT, TOP]);

type Curve = Pick<Props['plot']['sides'][number], 'name' | 'cdf'>;

const colorOf = ({ name }: Curve): ColorName => (name === 'Off' ? 'faint' : 'preamble');

const tableOf = (curves: Curve[]) => ({
  head: ['Series', X_TITLE, Y_TITLE],
  rows: curves.flatMap(({ name, cdf }) => cdf.map((point) => [name, ...point])),
});

/** The point that is nearest on the screen. */
function pointAt(curves: Curve[], { value, y: top, x }: Pointer) {
  const points = curves.flatMap(({ name, cdf }, side) =>
    cdf.map(([ms, share], position) => {
      const distance = Math.hypot(x(ms) - x(value), y(share) - top);
      return { name, side, position, ms, share, distance };
    }),
  );
  return points.length ? points.reduce((a, b) => (b.distance < a.distance ? b : a)) : undefined;
}

/** It follows every control, so it is drawn on canvas. */
export function Latency(props: Props) {
  const curves = props.plot.sides.map(({ name, cdf }) => ({ name, cdf }));
  const longestMs = Math.max(0.1, ...curves.map(({ cdf }) => cdf.at(-1)?.[0] ?? 0));
  const zoom = useZoom('latency', [0, 1.03 * longestMs], LEAST_SPAN_MS);
  const { twin } = useTwin('latency', curves);
  const entries = curves.map((curve): LegendEntry => [curve.name, colorOf(curve), 'line']);

  function draw({ pen, x, box }: Frame): void {
    const lineOf = ({ cdf }: Curve) => cdf.map(([ms, share]): [number, number] => [x(ms), y(share)]);
    drawYAxis(pen, y, box, Y_TITLE);
    drawXAxis(pen, x, box, X_TITLE);
    pen.within(box, () => {
      for (const one of twin ?? [])
        pen.line(lineOf(one), colorOf(one), { width: 1.8, alpha: 0.55, dashed: true });
      for (const one of curves) pen.line(lineOf(one), colorOf(one), { width: 1.8 });
    });
  }
  return (
    <Panel
      title="Latency"
      hint="Of the watched flows, in all runs. Click a point."
      tools={!zoom.isHome && <IconButton icon="fit" label="Show all latencies" onClick={zoom.reset} />}
      half
    >
      <Plot
        name={null}
        label="The share of packets that are delivered within a time. The table beside it has the percentiles"
        height={HEIGHT}
        top={TOP}
        axis={zoom}
        table={() => tableOf(curves)}
        pinned={twin && (() => tableOf(twin))}
        draw={draw}
        readout={(pointer) => {
          const point = pointAt(curves, pointer);
          return (
            point && `${point.name}: ${fixed(100 * point.share, 1)}% take at most ${trimmed(point.ms, 3)} ms`
          );
        }}
        onPick={(pointer) => {
          const point = pointAt(curves, pointer);
          if (!point) return;
          openExample(props, point.side, point.position);
          document.querySelector('.late-packet')?.closest('.panel')?.scrollIntoView({ block: 'nearest' });
        }}
      />
      {curves.length > 1 ? <Legend entries={entries} /> : <SeriesLegend entries={entries} />}
      {twin && <Legend name={null} entries={[['A: paler and dashed', 'faint', 'dashed']]} />}
    </Panel>
  );
}

import type { Data, Layout, PlotMouseEvent } from 'plotly.js';
import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { messageOf } from '../../engine/core/input-error';
import { afterPaint } from '../../state/frames';
import { useExtraHeight } from '../../state/magnification';
import { isPointerDown } from '../../state/pointer';
import { whileBusy } from '../../state/store';
import { useTheme } from '../../state/theme';
import { spanning, useTwin } from '../compare/twins';
import { colorValue, type ColorName } from './canvas/palette';
import { useExportable } from './export/registry';
import { Legend, SeriesLegend } from './panel';
import { useWidth } from './use-width';

export interface ChartSeries {
  name: string;
  color: ColorName;
  /** A line without markers. */
  isPlain?: boolean;
  /** It is of config A. */
  isPinned?: boolean;
  /** A point without a value is left out. `low` and `high` draw its interval. */
  points: { x: number; y: number | null; low?: number | null; high?: number | null; note?: string }[];
}

interface Props {
  label: string;
  height: number;
  x: { title: string; range: [number, number] };
  /** On a logarithmic axis, the first of a run of zeros is drawn as a triangle at the top of its interval. */
  y: { title: string; range: [number, number]; isLog?: boolean };
  series: ChartSeries[];
  /** A click on a point, with the positions of its series and of it. */
  onPick?(series: number, point: number): void;
}

/** So that colour is not the only cue. */
const SYMBOLS = ['circle', 'square', 'diamond', 'cross', 'x', 'star', 'pentagon', 'hexagon'];

const DRAG_PAUSE_MS = 150;

/** Or the charts that waited for Plotly would all be drawn in one long task. */
const ownTask = () => new Promise((resolve) => setTimeout(resolve));

/** Plotly reads some HTML in its texts. */
const plain = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

function tracesOf(
  { name, color, points, isPlain, isPinned }: ChartSeries,
  position: number,
  isLog = false,
): Data[] {
  const sorted = points.filter(({ y }) => y !== null).sort((a, b) => a.x - b.x);
  const drawn = sorted.filter(({ y }) => !isLog || y);
  const bounds = sorted.filter(({ y }, n) => isLog && !y && sorted[n - 1]?.y !== 0);
  const common = (some: typeof points) => ({
    type: 'scatter' as const,
    opacity: isPinned ? 0.55 : 1,
    x: some.map(({ x }) => x),
    text: some.map(({ note }) => plain(note ?? '')),
    hovertemplate: `${isPinned ? 'A: ' : ''}${plain(name)}<br>%{x}: %{text}<extra></extra>`,
  });
  const errors = {
    type: 'data' as const,
    array: drawn.map(({ y, high }) => Number(high ?? y) - Number(y)),
    arrayminus: drawn.map(({ y, low }) => Number(y) - Number(low ?? y)),
    color: colorValue(color),
    thickness: 1,
    width: 2,
  };
  return [
    {
      ...common(drawn),
      y: drawn.map(({ y }) => y),
      mode: isPlain ? 'lines' : 'lines+markers',
      error_y: { ...errors, visible: !isPlain },
      line: { color: colorValue(color), width: 1.8, dash: isPinned ? 'dash' : 'solid' },
      marker: { size: 6, symbol: SYMBOLS[position % SYMBOLS.length] },
    },
    {
      ...common(bounds),
      y: bounds.map(({ high }) => high ?? null),
      mode: 'markers',
      marker: { size: 7, symbol: 'triangle-down-open', color: colorValue(color) },
    },
  ];
}

function layoutOf({ height, x, y }: Props, width: number): Partial<Layout> {
  const axis = {
    gridcolor: colorValue('line'),
    linecolor: colorValue('faint'),
    zeroline: false,
    showline: true,
  };
  return {
    width,
    height,
    margin: { l: 52, r: 10, t: 8, b: 38 },
    showlegend: false,
    paper_bgcolor: 'transparent',
    plot_bgcolor: 'transparent',
    font: { family: 'Inter', size: 11, color: colorValue('muted') },
    hoverlabel: {
      bgcolor: colorValue('ink'),
      bordercolor: colorValue('ink'),
      font: { family: 'Inter', size: 11, color: colorValue('panel') },
    },
    // The user's zoom lasts while points stream in.
    uirevision: x.range.join(),
    xaxis: { ...axis, title: { text: x.title, standoff: 4, font: { size: 11 } }, range: [...x.range] },
    yaxis: {
      ...axis,
      title: { text: y.title, standoff: 4, font: { size: 11 } },
      ...(y.isLog
        ? { type: 'log', dtick: 1, exponentformat: 'power', range: y.range.map(Math.log10) }
        : { range: [...y.range] }),
    },
  };
}

const tableOf = ({ x, y, series }: Props, ofPinned: boolean) => ({
  head: ['Series', x.title, y.title, 'Low', 'High'],
  rows: series
    .filter(({ isPinned = false }) => isPinned === ofPinned)
    .flatMap(({ name, points }) => points.map(({ x, y, low, high }) => [name, x, y, low, high])),
});

function Chart({ hasTwin, ...props }: Props & { hasTwin?: boolean }) {
  const element = useRef<HTMLDivElement>(null);
  const width = useWidth(element);
  const { theme } = useTheme();
  const [problem, setProblem] = useState<string>();
  useExportable(element, {
    label: props.label,
    table: () => tableOf(props, false),
    pinned: hasTwin ? () => tableOf(props, true) : undefined,
  });
  // An update takes tens of milliseconds, so it waits for something to change.
  const extraPx = useExtraHeight();
  const height = props.height + extraPx;
  const content = JSON.stringify({ ...props, height });
  const pick = useEffectEvent(({ points: [{ curveNumber, x, y }] }: PlotMouseEvent) => {
    // Each series has two traces.
    const series = curveNumber >> 1;
    if (props.series[series].isPinned) return;
    props.onPick?.(
      series,
      props.series[series].points.findIndex((point) => point.x === x && point.y === y),
    );
  });

  useEffect(() => {
    const { current } = element;
    const latest = JSON.parse(content) as Props;
    if (!current || !width) return;
    let isStale = false;
    const draw = async () => {
      // The other views are painted first, and a drag has to pause.
      await afterPaint();
      if (isPointerDown()) await new Promise((resolve) => setTimeout(resolve, DRAG_PAUSE_MS));
      if (isStale) return;
      const { react } = await import('./plotly');
      await ownTask();
      if (isStale) return;
      const traces = latest.series.flatMap((one, n) => tracesOf(one, n, latest.y.isLog));
      const chart = await react(current, traces, layoutOf(latest, width), {
        displayModeBar: false,
        showTips: false,
      });
      chart.removeAllListeners('plotly_click');
      chart.on('plotly_click', (event) => pick(event));
    };
    whileBusy(draw()).catch((thrown) => setProblem(messageOf(thrown)));
    return () => void (isStale = true);
  }, [content, width, theme]);

  useEffect(() => {
    const { current } = element;
    return () => void import('./plotly').then(({ purge }) => current && purge(current), messageOf);
  }, []);

  return (
    <>
      <div
        ref={element}
        role="img"
        aria-label={props.label}
        style={{ height, overflow: 'hidden' }}
        data-stretches={extraPx}
      />
      {problem && <p className="problem">The chart cannot be drawn: {problem}</p>}
    </>
  );
}

/** A chart of results, with intervals, hover and zoom. In a comparison, the series of A are dashed. */
export function ResultChart(props: Props) {
  const { isPinned, twin } = useTwin(`chart ${props.y.title} ${props.x.title}`, props);
  const legend = <SeriesLegend entries={props.series.map(({ name, color }) => [name, color, 'line'])} />;
  if (isPinned) return legend;
  if (!twin)
    return (
      <>
        <Chart key="chart" {...props} />
        {legend}
      </>
    );
  const [x, y] = (['x', 'y'] as const).map((axis) => ({
    ...props[axis],
    range: spanning(props[axis].range, twin[axis].range),
  }));
  const series = [...props.series, ...twin.series.map((one) => ({ ...one, isPinned: true }))];
  return (
    <>
      <Chart key="chart" {...{ ...props, x, y, series }} hasTwin />
      {legend}
      <Legend name={null} entries={[['A: paler and dashed', 'faint', 'dashed']]} />
    </>
  );
}

import type { ReactNode } from 'react';
import { clamp } from '../../../engine/core/collections';
import { citation } from '../../../engine/core/source';
import { ASSUMED, WINDOW } from '../../../engine/uwb/sources';
import { select, useSelected, useSelectedItem } from '../../../state/selection';
import { useSharedRange } from '../../compare/twins';
import { drawXAxis, drawYAxis, type Scale } from '../../views/canvas/axes';
import type { Box, Point } from '../../views/canvas/pen';
import { Plot, type Frame, type Pointer } from '../../views/canvas/plot';
import { traceOf } from '../../views/canvas/trace';
import { useZoom, ZoomButtons } from '../../views/canvas/zoom';
import { Inspect } from '../../views/inspect';
import { Legend, Panel, type LegendEntry } from '../../views/panel';
import { fixed, trimmed } from '../../views/units';
import { bitAt, BITMAP_LANE, HEIGHT, levelAxis, levelScale, repeats, TRACE_TOP, wrapped } from './geometry';
import { handleAt, pathAt } from './handles';
import type { Props } from './view';

type ChainProps = Props & { chain: number };

/** Drawn from `startTap`, and again one period earlier for the part that wraps around. */
function drawWindow({ pen, x, box }: Frame, bitmap: string, startTap: number, isLit: boolean): void {
  const cell = (first: number, bits: number, rows: Pick<Box, 'top' | 'bottom'>, inset = 0): Box => ({
    left: x(startTap + first - 0.5) + inset,
    right: x(startTap + first + bits - 0.5) - inset,
    top: rows.top,
    bottom: rows.bottom,
  });
  const inset = x(1) - x(0) >= 4 ? 0.5 : 0;
  const cells = (digit: string) =>
    [...bitmap].flatMap((bit, i) => (bit === digit ? [cell(i, 1, BITMAP_LANE, inset)] : []));
  const whole = cell(0, bitmap.length, { top: BITMAP_LANE.top - 2.5, bottom: box.bottom + 4 });
  pen.tile(whole, 'accent', 0.04, { alpha: isLit ? 1 : 0.5, width: isLit ? 2 : 1 });
  pen.fill(
    [...bitmap.matchAll(/1+/g)].map((run) => cell(run.index, run[0].length, box)),
    'sensing',
    0.11,
  );
  pen.fill(cells('0'), 'line');
  pen.fill(cells('1'), 'sensing');
}

function drawReference({ pen, x, box }: Frame, { config, result }: Props): void {
  const [reference, start] = [x(result.referenceTap), x(result.referenceTap + config.offset - 0.5)];
  pen.vertical(reference, { top: 2, bottom: box.bottom }, 'ink');
  const onLeft = reference - box.left > 66;
  pen.text('Reference', reference + (onLeft ? -5 : 5), 8, {
    align: onLeft ? 'right' : 'left',
    color: 'ink',
    bold: true,
  });
  if (!config.offset) return;
  pen.horizontal(30, { left: reference, right: start }, 'ink');
  pen.label([`offset ${config.offset}`, `${config.offset}`], {
    left: reference,
    right: start,
    top: 16,
    bottom: 28,
  });
}

function drawTrace({ pen, x, box }: Frame, { result, plot, chain }: ChainProps, y: Scale): void {
  const { levelsDb, rebuiltDb, thresholdDb } = plot.chains[chain];
  const trace = traceOf(levelsDb, x, y);
  // The other side of a comparison may have a longer CIR.
  if (!trace.length) return;
  pen.polygon(
    [[trace[0][0], box.bottom], ...trace, [trace[trace.length - 1][0], box.bottom]],
    'preamble',
    0.1,
  );
  pen.line(trace, 'preamble', { width: 1.4 });
  pen.horizontal(y(thresholdDb), box, 'series-5', { dashed: true });
  const reported = plot.tapsFromReference.flatMap((after, n): Point[] => {
    const tap = wrapped(result, result.referenceTap + after);
    return tap < result.tapCount ? [[x(tap), y(rebuiltDb[n])]] : [];
  });
  pen.dots(reported, clamp((x(1) - x(0)) / 2.4, 1.2, 3), 'sensing');
}

/** What the receiver does not know: the simulated paths, or the first path that the chip logged. */
function drawTruth({ pen, x, box }: Frame, { config, result }: Props, y: Scale, selectedPath?: number): void {
  if (result.log) {
    const tap = result.log.reportedFirstPathTap;
    if (tap !== null) pen.vertical(x(tap), box, 'delimiter', { dashed: true, width: 1.5 });
    return;
  }
  const points = config.paths.map(({ delayNs, gainDb }): Point => [x(delayNs / result.tapNs), y(gainDb)]);
  pen.dots(points, 5.5, 'delimiter', { width: 1.5 });
  pen.dots(
    points.filter((_, i) => i === selectedPath),
    8.5,
    'ink',
    { width: 1.5 },
  );
}

function TapInspector({ tap, ...props }: ChainProps & { tap: number }) {
  const { result, plot, chain } = props;
  const { levelsDb, noiseDb } = plot.chains[chain];
  if (!(tap in levelsDb)) return null;
  const bit = bitAt(props, tap);
  const facts = {
    Delay: `${fixed(tap * result.tapNs, 2)} ns`,
    'After reference': `${fixed((tap - result.referenceTap) * result.tapNs, 2)} ns`,
    Magnitude: `${fixed(levelsDb[tap], 1)} dB`,
    'Over noise': `${fixed(levelsDb[tap] - noiseDb, 1)} dB`,
    Bitmap: bit === undefined ? 'Outside the window' : `Bit ${bit} is ${result.bitmap[bit]}`,
  };
  return <Inspect title={`Tap ${tap}`} facts={facts} citation={citation(WINDOW)} />;
}

export function CirPlot({ tools, ...props }: ChainProps & { tools: ReactNode }) {
  const { config, result, plot, chain } = props;
  const selectedTap = useSelected('tap');
  const selectedPath = useSelectedItem('paths');
  const isWindowLit = /^(bitmap|.*\.[iq]$)/.test(useSelected('report') ?? '');
  const reach = Math.max(112, config.bitmapLength + 32, config.offset + config.bitmapLength + 8);
  const wraps =
    repeats(result) && result.referenceTap + config.offset + config.bitmapLength > result.tapCount;
  const zoom = useZoom(
    'cir',
    [-0.5, result.tapCount - 0.5],
    12,
    wraps ? undefined : [result.referenceTap - reach / 6, result.referenceTap + reach],
    { unit: result.tapNs },
  );
  const y = levelScale(useSharedRange('level', levelAxis(props, chain).range));
  const tapAt = ({ value }: Pointer) => clamp(Math.round(value), 0, result.tapCount - 1);

  const draw = (frame: Frame) => {
    const { pen, x, box } = frame;
    drawYAxis(pen, y, box, levelAxis(props, chain).title);
    pen.text('Bitmap', box.left - 6, 30, { align: 'right' });
    pen.within({ ...box, top: 0 }, () => {
      for (const start of [result.startTap, ...(repeats(result) ? [result.startTap - result.tapCount] : [])])
        drawWindow(frame, result.bitmap, start, isWindowLit);
      drawReference(frame, props);
    });
    pen.within(box, () => {
      drawTrace(frame, props, y);
      drawTruth(frame, props, y, selectedPath);
      if (selectedTap)
        pen.dots([[x(Number(selectedTap)), y(plot.chains[chain].levelsDb[Number(selectedTap)])]], 5, 'ink', {
          width: 1.5,
        });
    });
    drawXAxis(pen, x, box, `Delay (taps of ${fixed(result.tapNs, 4)} ns)`, { integers: true });
  };

  const path = result.log || selectedPath === undefined ? undefined : config.paths[selectedPath];
  const legend: LegendEntry[] = [
    [result.log ? 'Measured CIR' : 'CIR from correlation', 'preamble', 'line'],
    ['Reported tap', 'sensing', 'dot'],
    ['Detection threshold', 'series-5', 'dashed'],
    result.log
      ? ['First path as the radio logged it', 'delimiter', 'dashed']
      : ['True path, which can be dragged', 'delimiter', 'ring'],
  ];
  return (
    <Panel
      title="CIR and window"
      hint="Drag the window or paint its bitmap. Zoom by pinch or Ctrl+wheel."
      tools={
        <>
          {tools}
          <ZoomButtons zoom={zoom} />
        </>
      }
    >
      <Plot
        table={() => ({
          head: ['Tap', 'Delay (ns)', levelAxis(props, chain).title, 'Reported'],
          rows: Array.from(plot.chains[chain].levelsDb, (db, tap) => [
            tap,
            tap * result.tapNs,
            db,
            result.bitmap[wrapped(result, tap - result.startTap)] === '1',
          ]),
        })}
        label={`The CIR, with a window of ${config.bitmapLength} taps from tap ${result.startTap}`}
        {...{ height: HEIGHT, top: TRACE_TOP, axis: zoom, draw }}
        handleAt={(pointer) => handleAt(props, y, pointer)}
        readout={(pointer) =>
          `Tap ${tapAt(pointer)}: ${fixed(plot.chains[chain].levelsDb[tapAt(pointer)], 1)} dB`
        }
        onPick={(pointer) =>
          pointer.y > TRACE_TOP && pathAt(props, y, pointer) < 0 && select('tap', tapAt(pointer))
        }
      />
      <Legend entries={legend} />
      {selectedTap && <TapInspector {...props} tap={Number(selectedTap)} />}
      {path && (
        <Inspect
          title={`Path ${Number(selectedPath) + 1}`}
          text="Part of the simulated truth. The receiver sees only the samples."
          facts={{
            Delay: `${trimmed(path.delayNs)} ns, tap ${fixed(path.delayNs / result.tapNs, 2)}`,
            Gain: `${trimmed(path.gainDb)} dB`,
          }}
          citation={citation(ASSUMED.receiver)}
        />
      )}
    </Panel>
  );
}

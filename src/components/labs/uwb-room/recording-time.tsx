import { clamp } from '../../../engine/core/collections';
import { change } from '../../../state/actions';
import type { Point } from '../../views/canvas/pen';
import type { Frame, Pointer } from '../../views/canvas/plot';
import type { Range } from '../../views/canvas/zoom';
import { HeatMap } from '../../views/heat-map';
import { LinePlot } from '../../views/line-plot';
import { Legend, Panel } from '../../views/panel';
import { fixed } from '../../views/units';
import type { RecordingProps } from './view';

const RANGE_TITLES = {
  radar: 'Range (m)',
  'direct-path': 'Past the direct path (m)',
  'first-tap': 'Past the first tap (m)',
};

/** The waterfall has at least this many taps, and goes on to the last that moves. */
const LEAST_TAPS = 48;

function timeAxis({ result, plot }: RecordingProps) {
  const { frameCount } = result.log;
  const frameAt = (timeS: number) => plot.frameTimesS.findLastIndex((at) => at <= timeS + plot.intervalS / 2);
  const range: Range = [-plot.intervalS / 2, plot.frameTimesS[frameCount - 1] + plot.intervalS / 2];
  return {
    axis: { title: 'Time (s)', range },
    moveTo: ({ value }: Pointer) =>
      change({ frame: clamp(frameAt(value), 1, Math.max(1, frameCount - 1)) }, 'frame'),
    drawCursor: ({ pen, x, box }: Frame) =>
      pen.vertical(Math.min(x(result.timeS), box.right - 1), box, 'ink', { width: 1.5 }),
  };
}

const pointsOf = ({ result }: RecordingProps, key: 'rangeM' | 'breathingPerMin') =>
  result.series.flatMap((one): Point[] => (one[key] === null ? [] : [[one.timeS, one[key]]]));

/** Wide enough that a steady value looks steady. */
function spanOf(points: Point[], margin: number, empty: Range): Range {
  const values = points.map(([, value]) => value);
  return values.length ? [Math.min(...values) - margin, Math.max(...values) + margin] : empty;
}

function Waterfall(props: RecordingProps) {
  const { config, result, plot } = props;
  const { columns, taps, lastMovingTap, firstRangeM, levelsDb, topDb } = plot.whole;
  const { axis, moveTo, drawCursor } = timeAxis(props);
  const { offset, bitmapLength } = result.window;
  const rows = Math.min(taps, Math.max(LEAST_TAPS, lastMovingTap + 8, offset + bitmapLength + 4));
  const edgeOf = (tap: number) => firstRangeM + (tap - 0.5) * plot.metresPerTap;
  return (
    <Panel
      title="Waterfall"
      hint={`All taps over the noise, clutter ${config.removeClutter ? 'removed' : 'left in'}. Click or drag to move the cursor.`}
    >
      <HeatMap
        label="The CIRs of the whole recording"
        height={230}
        x={axis}
        y={{ title: RANGE_TITLES[result.log.rangesFrom], range: [edgeOf(0), edgeOf(rows)] }}
        {...{ columns, rows }}
        levelAt={(column, tap) => levelsDb[column * taps + tap]}
        scaleDb={[0, Math.max(10, Math.round(topDb))]}
        handleAt={() => ({ cursor: 'ew-resize', move: moveTo })}
        decorate={(frame, y) => {
          const reported = new Set(plot.links[0].reportedTaps);
          const edges = [...reported].flatMap((tap) => [
            ...(reported.has(tap - 1) ? [] : [tap]),
            ...(reported.has(tap + 1) ? [] : [tap + 1]),
          ]);
          for (const tap of edges)
            frame.pen.horizontal(
              Math.min(y(edgeOf(offset + tap)), frame.box.bottom - 1),
              frame.box,
              'muted',
              {
                dashed: true,
              },
            );
          drawCursor(frame);
        }}
      />
      <Legend
        entries={[
          ['Cursor', 'ink', 'line'],
          ['Edge of the reported taps', 'muted', 'dashed'],
        ]}
      />
    </Panel>
  );
}

export function OverTime(props: RecordingProps) {
  const { result, plot } = props;
  const { axis, moveTo, drawCursor } = timeAxis(props);
  const [ranges, rates] = [pointsOf(props, 'rangeM'), pointsOf(props, 'breathingPerMin')];
  const shared = { height: 150, x: axis, decorate: drawCursor, onPick: moveTo };
  const { chest } = plot;
  return (
    <>
      <Waterfall {...props} />
      <Panel title="Range over time" hint={ranges.length ? undefined : 'Nothing moves'} half>
        <LinePlot
          label="The range of the breather, or of the nearest strong movement"
          {...shared}
          y={{ title: 'Range (m)', range: spanOf(ranges, 0.3, [0, 5]) }}
          series={[{ color: 'preamble', dots: ranges }]}
        />
      </Panel>
      <Panel
        title="Breathing rate over time"
        hint={rates.length ? `Found in ${fixed((100 * rates.length) / result.series.length)}%` : 'None'}
        half
      >
        <LinePlot
          label="The breathing rate"
          {...shared}
          y={{ title: 'Breaths a minute', range: spanOf(rates, 3, [6, 42]) }}
          series={[{ color: 'sensing', dots: rates }]}
        />
      </Panel>
      {rates.length > 0 && (
        <Panel
          title="Breathing"
          hint={chest ? 'The chest, in the window nearest the cursor' : 'None at the cursor'}
        >
          <LinePlot
            label="The movement of the chest"
            {...shared}
            height={120}
            x={
              chest
                ? {
                    ...axis,
                    range: [chest.firstS, chest.firstS + (chest.waveform.length - 1) * chest.intervalS],
                  }
                : axis
            }
            decorate={(frame) => result.timeS <= frame.x.domain()[1] + 1 && drawCursor(frame)}
            y={{ title: 'Of its peak', range: [-1.15, 1.15], integers: true }}
            series={chest ? [{ color: 'sensing', curve: chest.waveform }] : []}
          />
        </Panel>
      )}
    </>
  );
}

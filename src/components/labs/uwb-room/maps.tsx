import type { Point } from '../../views/canvas/pen';
import type { Range } from '../../views/canvas/zoom';
import { HeatMap } from '../../views/heat-map';
import { LinePlot } from '../../views/line-plot';
import { Legend, Panel } from '../../views/panel';
import { fixed } from '../../views/units';
import type { Props } from './view';

type LinkProps = Props & { link: number };

function rangeAxis({ config, result, plot }: Props, firstRangeM: number) {
  const range: Range = [
    firstRangeM - plot.metresPerTap / 2,
    firstRangeM + (config.bitmapLength - 0.5) * plot.metresPerTap,
  ];
  return { title: result.log ? 'Range past the direct path (m)' : 'Range: half the path (m)', range };
}

const peakOf = (levels: Float32Array) => levels.reduce((peak, level) => (level > peak ? level : peak), -200);
const ceilTo = (step: number, value: number) => step * Math.ceil(value / step);

export function NewestCir({ link, ...props }: LinkProps) {
  const { cirDb, movingDb, firstRangeM } = props.plot.links[link];
  const top = ceilTo(10, peakOf(cirDb));
  const curve = (levels: Float32Array) => ({
    curve: levels.map((level) => level || -200),
    first: firstRangeM,
    step: props.plot.metresPerTap,
  });
  return (
    <Panel title="CIR in the newest report" half>
      <LinePlot
        label="The decoded CIR, and what is left of it without the clutter"
        height={150}
        x={rangeAxis(props, firstRangeM)}
        y={{ title: 'Magnitude (dB)', range: [top - 62, top + 2] }}
        series={[
          { name: 'Decoded', color: 'faint', ...curve(cirDb) },
          { name: 'Without clutter', color: 'preamble', ...curve(movingDb) },
        ]}
      />
      <Legend
        entries={[
          ['Decoded', 'faint', 'line'],
          ['Without clutter', 'preamble', 'line'],
        ]}
      />
    </Panel>
  );
}

export function RangeDoppler({ link, ...props }: LinkProps) {
  const { config, result, plot } = props;
  const { mapDb, firstRangeM } = plot.links[link];
  const { maxSpeedMps, detections } = result.links[link];
  const bins = mapDb.length / config.bitmapLength;
  const halfBin = maxSpeedMps / bins;
  const truths = result.truth.flatMap(({ links }) => links[link] ?? []);
  return (
    <Panel title="Range and velocity" hint="Levels over the noise" half>
      <HeatMap
        label="The range-Doppler map"
        height={150}
        x={rangeAxis(props, firstRangeM)}
        y={{ title: 'Velocity (m/s)', range: [halfBin - maxSpeedMps, halfBin + maxSpeedMps] }}
        columns={config.bitmapLength}
        rows={bins}
        levelAt={(tap, row) => mapDb[(tap + 1) * bins - 1 - row]}
        scaleDb={[3, Math.max(30, ceilTo(10, peakOf(mapDb) - 5))]}
        decorate={({ pen, x }, y) => {
          const pointsOf = (echoes: { rangeM: number; velocityMps: number }[]) =>
            echoes.map(({ rangeM, velocityMps }): Point => [x(rangeM), y(velocityMps)]);
          pen.dots(pointsOf(truths), 12, 'delimiter', { width: 1.5 });
          pen.dots(pointsOf(detections), 1.8, 'ink');
        }}
      />
      <Legend
        entries={[
          ['Detection', 'ink', 'dot'],
          ...(result.log ? [] : [['Truth', 'delimiter', 'ring'] as ['Truth', 'delimiter', 'ring']]),
        ]}
      />
    </Panel>
  );
}

export function SlowTime(props: Props) {
  const { config, result, plot } = props;
  if (!plot.waterfall) return null;
  const { rowsDb, firstRangeM, intervalS, breath } = plot.waterfall;
  const top = Math.round(Math.max(...rowsDb.map(peakOf)) - 6);
  const newest = rowsDb[rowsDb.length - 1].filter(Number.isFinite).sort();
  const typicalDb = newest[newest.length >> 1] ?? top;
  const durationS = rowsDb.length * intervalS;
  const { breathing } = result;
  return (
    <>
      <Panel
        title="Waterfall"
        hint={`${result.links.length > 1 ? 'Link 1, c' : 'C'}lutter ${config.removeClutter ? 'removed' : 'left in'}`}
        half
      >
        <HeatMap
          label="The CIRs of the last seconds"
          height={190}
          x={rangeAxis(props, firstRangeM)}
          y={{ title: 'Time before now (s)', range: [durationS, 0] }}
          columns={config.bitmapLength}
          rows={rowsDb.length}
          levelAt={(tap, row) => rowsDb[row][tap]}
          scaleDb={[Math.min(top - 10, Math.round(typicalDb)), top]}
        />
      </Panel>
      <Panel
        title="Breathing"
        hint={
          breathing
            ? `${fixed(breathing.perMin, 1)} a minute, at ${fixed(breathing.rangeM, 2)} m`
            : 'No steady rhythm in any tap'
        }
        half
      >
        <LinePlot
          label="The movement of the tap that breathes"
          height={190}
          x={{ title: 'Time from now (s)', range: [-durationS, 0] }}
          y={{ title: 'Movement (of its peak)', range: [-1.15, 1.15], integers: true }}
          series={
            breath ? [{ color: 'sensing', curve: breath, first: intervalS - durationS, step: intervalS }] : []
          }
        />
      </Panel>
    </>
  );
}

import type { Point } from '../../views/canvas/pen';
import type { Range } from '../../views/canvas/zoom';
import { HeatMap } from '../../views/heat-map';
import { LinePlot } from '../../views/line-plot';
import { Legend, Panel } from '../../views/panel';

import type { Props } from './view';

type LinkProps = Props & { link: number };

export function rangeAxis({ config, result, plot }: Props, firstRangeM: number) {
  const range: Range = [
    firstRangeM - plot.metresPerTap / 2,
    firstRangeM + (config.bitmapLength - 0.5) * plot.metresPerTap,
  ];
  return { title: result.log ? 'Range past the direct path (m)' : 'Range: half the path (m)', range };
}

export const peakOf = (levels: Float32Array) =>
  levels.reduce((peak, level) => (level > peak ? level : peak), -200);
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

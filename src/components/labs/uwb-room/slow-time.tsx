import { seriesColor } from '../../views/canvas/palette';
import { HeatMap } from '../../views/heat-map';
import { LinePlot } from '../../views/line-plot';
import { Legend, Panel } from '../../views/panel';
import { fixed } from '../../views/units';
import { peakOf, rangeAxis } from './maps';
import type { SimulationProps } from './view';

export function SlowTime({ link, ...props }: SimulationProps & { link: number }) {
  const { config, result, plot } = props;

  const { rowsDb, firstRangeM, intervalS, breaths } = plot.waterfalls[link];
  const top = Math.round(Math.max(...rowsDb.map(peakOf)) - 6);
  const newest = rowsDb[rowsDb.length - 1].filter(Number.isFinite).sort();
  const typicalDb = newest[newest.length >> 1] ?? top;
  const durationS = rowsDb.length * intervalS;
  const names = result.links[link].breathers.map(
    ({ perMin, rangeM }) => `${fixed(perMin, 1)} a minute, at ${fixed(rangeM, 2)} m`,
  );
  const colorOf = (n: number) => (n ? seriesColor(n) : 'sensing');
  return (
    <>
      <Panel
        title="Waterfall"
        hint={`${result.links.length > 1 ? `Link ${link + 1}, c` : 'C'}lutter ${config.removeClutter ? 'removed' : 'left in'}`}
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
        hint={names.length > 1 ? undefined : (names[0] ?? 'No steady rhythm in any tap')}
        half
      >
        <LinePlot
          label="The movement of each chest"
          height={190}
          x={{ title: 'Time from now (s)', range: [-durationS, 0] }}
          y={{ title: 'Movement (of its peak)', range: [-1.15, 1.15], integers: true }}
          series={breaths.map((curve, n) => ({
            name: names[n],
            color: colorOf(n),
            curve,
            first: intervalS - durationS,
            step: intervalS,
          }))}
        />
        {names.length > 1 && <Legend entries={names.map((name, n) => [name, colorOf(n), 'line'])} />}
      </Panel>
    </>
  );
}

import type { Estimate, Metric } from '../../../engine/mac/lab/summary';
import { ASSUMED } from '../../../engine/mac/sources';
import { DataTable } from '../../views/data-table';
import { Legend, Panel, type Figure } from '../../views/panel';
import { ResultChart, type ChartSeries } from '../../views/result-chart';
import { fixed, orDash, signed } from '../../views/units';
import type { Props } from './view';

const METRICS: Record<Metric, [label: string, unit: string]> = {
  throughputMbps: ['Throughput', 'Mb/s'],
  watchedMbps: ['Watched flows', 'Mb/s'],
  p50Ms: ['Latency, median', 'ms'],
  p95Ms: ['Latency, p95', 'ms'],
  p99Ms: ['Latency, p99', 'ms'],
  lossPercent: ['Loss', '%'],
  airtimePercent: ['Airtime', '%'],
  clientMw: ['Client power', 'mW'],
  apMw: ['AP power', 'mW'],
  legacyMbps: ['Legacy clients', 'Mb/s'],
  legacyP99Ms: ['Legacy, p99', 'ms'],
};

const digitsFor = (value: number) => (value >= 100 || !value ? 0 : value >= 10 ? 1 : 2);
const amount = (value: number) => fixed(value, digitsFor(value));
const withInterval = (estimate?: Estimate | null) =>
  estimate &&
  amount(estimate.mean) +
    (estimate.within === null ? '' : ` ± ${fixed(estimate.within, digitsFor(estimate.mean))}`);

export function figuresOf({ result: { on, off, goal } }: Props): Figure[] {
  const shown = [
    ...new Set<Metric>([goal, 'throughputMbps', 'p99Ms', 'legacyMbps', 'clientMw', 'lossPercent']),
  ];
  return shown
    .flatMap((metric) => {
      const [[label, unit], after, before] = [METRICS[metric], on[metric], off?.[metric]];
      const note = before
        ? `${amount(before.mean)} ${unit} without`
        : after?.within
          ? `± ${amount(after.within)} at 95%`
          : undefined;
      return after ? { label, value: `${amount(after.mean)} ${unit}`, note } : [];
    })
    .slice(0, 4);
}

export function Comparison({ config, result: { on, off }, plot }: Props) {
  const rows = (Object.keys(METRICS) as Metric[]).flatMap((metric) => {
    const [after, before] = [on[metric], off?.[metric]];
    const change =
      after && before?.mean ? `${signed(Math.round(100 * (after.mean / before.mean - 1)) + 0)}%` : null;
    const name = `${METRICS[metric][0]} (${METRICS[metric][1]})`;
    return after || before
      ? [off ? [name, withInterval(before), withInterval(after), change] : [name, withInterval(after)]]
      : [];
  });
  const series = plot.sides.map(({ name, cdf }): ChartSeries => ({
    name,
    color: name === 'Off' ? 'faint' : 'preamble',
    points: cdf.map(([x, y]) => ({ x, y, note: `${fixed(100 * y, 1)}% take at most so many ms` })),
    isPlain: true,
  }));
  const longestMs = Math.max(0.1, ...series.flatMap(({ points }) => points.map(({ x }) => x)));
  return (
    <>
      <Panel
        title={off ? 'Off beside on' : 'Figures'}
        source={ASSUMED.medium}
        hint={config.seeds > 1 ? `${config.seeds} runs, 95% intervals` : undefined}
        half
      >
        <DataTable
          label="The figures of the runs"
          heads={off ? ['Figure', 'Off', 'On', 'Change'] : ['Figure', 'Mean']}
          rows={rows}
        />
      </Panel>
      <Panel title="Latency" hint="Of the watched flows, in all runs" half>
        <ResultChart
          label="The share of packets that are delivered within a time. The table beside it has the percentiles."
          height={250}
          x={{ title: 'Latency (ms)', range: [0, 1.03 * longestMs] }}
          y={{ title: 'Share of packets', range: [0, 1.02] }}
          series={series}
        />
        {off && <Legend entries={series.map(({ name, color }) => [name, color, 'line'])} />}
      </Panel>
    </>
  );
}

export const flowName = ({ client, direction, peer, ac }: Props['config']['flows'][number]) =>
  `${direction === 'down' ? `To STA ${client}` : `STA ${client} to ${direction === 'up' ? 'its AP' : `STA ${peer}`}`}, ${ac}`;

export function Flows({ result: { on, off, topology } }: Props) {
  const pair = (n: number, text: (flow: (typeof on.flows)[number]) => string) =>
    [off, on].flatMap((side) => (side ? text(side.flows[n]) : [])).join(' → ');
  return (
    <Panel title="Flows" hint={off ? 'Off → on' : undefined}>
      <DataTable
        label="Each flow over all runs"
        heads={['Flow', 'Pattern', 'Throughput (Mb/s)', 'p99 (ms)', 'Packets lost']}
        maxHeight={300}
        rows={topology.flows.map((flow, n) => [
          flowName(flow) + (flow.watch ? ', watched' : ''),
          flow.pattern,
          pair(n, ({ mbps }) => amount(mbps)),
          pair(n, ({ p99Ms }) => orDash(p99Ms, amount)),
          pair(n, ({ dropped }) => fixed(dropped)),
        ])}
      />
    </Panel>
  );
}

import { FEATURES } from '../../../engine/mac/lab/catalogue';
import { verdictOf, type Estimate } from '../../../engine/mac/lab/estimate';
import type { Metric } from '../../../engine/mac/lab/summary';
import { ASSUMED } from '../../../engine/mac/sources';
import { DataTable } from '../../views/data-table';
import { Panel, type Figure } from '../../views/panel';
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

/** Off, with what it has of Wi-Fi 7. */
export const offName = ({ offFeatures }: Props['result']) =>
  offFeatures.length ? `Off, with: ${offFeatures.map((id) => FEATURES[id].title).join('; ')}` : 'Off';

/** In percent of Off, or in the figure's unit where Off has none of it. */
function changeText({ off, change }: Props['result'], metric: Metric, isShort = false): string | null {
  const [before, difference] = [off?.[metric], change?.[metric]];
  if (!before || !difference) return null;
  if (verdictOf(metric, difference) === 'no clear change')
    return !isShort ? 'No clear change' : difference.within ? 'Unclear' : 'None';
  const percent = (100 * difference.mean) / before.mean;
  if (before.mean) return `${signed(Number(percent.toFixed(Math.abs(percent) < 1 ? 1 : 0)) + 0)}%`;
  return `${signed(Number(difference.mean.toPrecision(2)))} ${METRICS[metric][1]}`;
}

function headlineOf(result: Props['result']): Figure[] {
  const { goal, verdict, change } = result;
  const [value, difference] = [changeText(result, goal), change?.[goal]];
  if (!value || !difference) return [];
  const [label, unit] = METRICS[goal];
  const { mean, within } = difference;
  const note =
    within === null
      ? 'One run has no interval'
      : `${mean < 0 ? '−' : '+'}${amount(Math.abs(mean))} ± ${amount(within)} ${unit}${verdict === 'no clear change' && within ? '; try more runs' : ''}`;
  return [
    {
      label: `Change: ${label.toLowerCase()}`,
      value,
      note,
      tone: verdict === 'helps' ? 'good' : verdict === 'hurts' ? 'error' : undefined,
    },
  ];
}

const metricsFor = (goal: Metric) => [
  ...new Set<Metric>([goal, 'throughputMbps', 'p99Ms', 'legacyMbps', 'clientMw', 'lossPercent']),
];

/** They hold the place of the figures until the first run has ended. */
export const awaitedFigures = (goal: Metric): Figure[] =>
  metricsFor(goal)
    .slice(0, 2)
    .map((metric) => ({ label: METRICS[metric][0], value: '–', note: 'Not simulated yet' }));

export function figuresOf(result: Props['result']): Figure[] {
  const { on, off, goal } = result;
  const figures = metricsFor(goal).flatMap((metric) => {
    const [[label, unit], after, before] = [METRICS[metric], on[metric], off?.[metric]];
    const note = before
      ? `${amount(before.mean)} ${unit} without`
      : after?.within
        ? `± ${amount(after.within)} at 95%`
        : undefined;
    return after ? { label, value: `${amount(after.mean)} ${unit}`, note } : [];
  });
  return [...headlineOf(result), ...figures].slice(0, 4);
}

export function Comparison({ config, result }: Props) {
  const { on, off, goal, offTried } = result;
  const rows = (Object.keys(METRICS) as Metric[]).flatMap((metric) => {
    const [after, before] = [on[metric], off?.[metric]];
    const change = changeText(result, metric, true);
    const name = `${METRICS[metric][0]} (${METRICS[metric][1]})`;
    return after || before
      ? [off ? [name, withInterval(before), withInterval(after), change] : [name, withInterval(after)]]
      : [];
  });
  return (
    <Panel
      title={off ? 'Off beside on' : 'Figures'}
      twinName="Figures"
      source={ASSUMED.medium}
      hint={config.seeds > 1 ? `${config.seeds} runs, 95% intervals` : undefined}
      half
    >
      <DataTable
        label="The figures of the runs"
        heads={off ? ['Figure', 'Off', 'On', 'Change'] : ['Figure', 'Mean']}
        rows={rows}
      />
      {offTried.length > 1 && (
        <p className="footnote">
          Off is the best of:{' '}
          {offTried
            .map(
              ({ features, goal: value }, n) =>
                `${n ? FEATURES[features[features.length - 1]].title : 'plain'}, ${withInterval(value) ?? '–'}`,
            )
            .join('; ')}{' '}
          {METRICS[goal][1]}.
        </p>
      )}
    </Panel>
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
        heads={['Flow', 'Pattern', 'Throughput (Mb/s)', 'p99 (ms)', 'Packets lost', 'Still waiting']}
        maxHeight={300}
        rows={topology.flows.map((flow, n) => [
          `${n + 1}. ${flowName(flow)}${flow.watch ? ', watched' : ''}`,
          flow.pattern,
          pair(n, ({ mbps }) => amount(mbps)),
          pair(n, ({ p99Ms }) => orDash(p99Ms, amount)),
          pair(n, ({ dropped }) => fixed(dropped)),
          pair(n, ({ waiting }) => fixed(waiting)),
        ])}
      />
    </Panel>
  );
}

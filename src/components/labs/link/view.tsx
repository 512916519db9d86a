import { sum } from '../../../engine/core/collections';
import { citation } from '../../../engine/core/source';
import { count } from '../../../engine/core/words';
import { unusedOfCurve, type Curve } from '../../../engine/wifi/labs/link/lab';
import type { run } from '../../../engine/wifi/labs/link/run';
import { ASSUMED } from '../../../engine/wifi/labs/link/sources';
import { limitsSource } from '../../../engine/wifi/spec/limits';
import { LAST_EHT_MCS } from '../../../engine/wifi/spec/mcs';
import { select, useSelectedItem } from '../../../state/selection';
import { seriesColor } from '../../views/canvas/palette';
import { DataTable } from '../../views/data-table';
import { Figures, Panel, UserBadge, type Figure } from '../../views/panel';
import { ResultChart, type ChartSeries } from '../../views/result-chart';
import { AssumedTag } from '../../views/source';
import { errorAxes, rateText, SweepProgress } from '../../views/sweep';
import { Terms } from '../../views/terms';
import { fixed, orDash, signed, trimmed } from '../../views/units';
import type { LabView, ViewProps } from '../lab-view';

type Props = ViewProps<typeof run>;
type CurveResult = Props['result']['curves'][number];

const MAX_FIGURES = 4;

const gainOf = (curve: CurveResult, first: CurveResult) =>
  curve === first || curve.snrAt10PercentDb === null || first.snrAt10PercentDb === null
    ? null
    : first.snrAt10PercentDb - curve.snrAt10PercentDb;

function figuresOf({ result: { curves } }: Props): Figure[] {
  const figures = curves.slice(0, MAX_FIGURES).map((curve) => ({
    label: `Curve ${curve.position + 1} at 10% errors`,
    value: orDash(curve.snrAt10PercentDb, (db) => `${fixed(db, 1)} dB`),
    note: `${trimmed(curve.rateMbps, 1)} Mb/s`,
  }));
  if (curves.length !== 2) return figures;
  const value = orDash(gainOf(curves[1], curves[0]), (db) => `${signed(db, 2)} dB`);
  return [
    ...figures,
    { label: `Gain of curve ${curves[1].position + 1}`, value, note: `Over curve ${curves[0].position + 1}` },
  ];
}

function Charts({ config, result: { curves } }: Props) {
  const seriesOf = (
    pointOf: (
      point: CurveResult['points'][number],
      rateMbps: number,
    ) => Omit<ChartSeries['points'][number], 'x'>,
  ) =>
    curves.map(({ label, position, points, rateMbps }): ChartSeries => ({
      name: label,
      color: seriesColor(position),
      points: points.map((point) => ({ x: point.snrDb, ...pointOf(point, rateMbps) })),
    }));
  const errors = seriesOf(({ per, perLow, perHigh, packetErrors, packets }) => ({
    y: per,
    low: perLow,
    high: perHigh,
    note: `${fixed(packetErrors)} of ${count(packets, 'packet')} wrong`,
  }));
  const throughputs = seriesOf(({ throughputMbps, perLow, perHigh }, rate) => ({
    y: throughputMbps,
    low: rate * (1 - Number(perHigh)),
    high: rate * (1 - Number(perLow)),
    note: `${trimmed(throughputMbps ?? 0, 1)} Mb/s`,
  }));
  const [range, rates] = errorAxes(config.snrDb, errors);
  const x = { title: 'SNR (dB)', range };
  const top = Math.max(1, ...curves.map(({ rateMbps }) => rateMbps));
  const packets = sum(curves.flatMap(({ points }) => points.map((point) => point.packets)));
  const channel = config.delaySpreadNs ? `Rayleigh fading of ${config.delaySpreadNs} ns` : 'AWGN';
  return (
    <>
      <Panel
        title="Packet errors"
        hint={`${channel}, with 95% intervals. A triangle bounds a point without errors.`}
        source={ASSUMED.model}
        tools={<SweepProgress trials={packets} noun="packet" />}
      >
        <ResultChart
          label="The packet error rate over the SNR. The table of points has the numbers."
          height={250}
          x={x}
          y={{ title: 'Packet error rate', range: rates, isLog: true }}
          series={errors}
        />
        <CurveTable curves={curves} />
      </Panel>
      <Panel title="Throughput" source={ASSUMED.throughput}>
        <ResultChart
          label="The throughput over the SNR"
          height={180}
          x={x}
          y={{ title: 'Throughput (Mb/s)', range: [-0.03 * top, 1.06 * top] }}
          series={throughputs}
        />
      </Panel>
    </>
  );
}

function CurveTable({ curves }: { curves: CurveResult[] }) {
  const selected = useSelectedItem('curves');
  return (
    <DataTable
      label="The curves"
      heads={[
        'Curve',
        'Rate (Mb/s)',
        'TXTIME (µs)',
        'Codeword',
        'Code rate',
        'SNR for 10% (dB)',
        'Gain (dB)',
      ]}
      selected={curves.findIndex(({ position }) => position === selected)}
      onPick={(row) => select('key', `curves.${curves[row].position}`)}
      rows={curves.map((curve) => [
        <>
          <UserBadge position={curve.position} /> <Terms text={curve.label} />
        </>,
        fixed(curve.rateMbps, 1),
        fixed(curve.txtimeUs, 1),
        curve.codewordBits,
        fixed(curve.codeRate, 3),
        orDash(curve.snrAt10PercentDb, (db) => fixed(db, 2)),
        orDash(gainOf(curve, curves[0]), (db) => signed(db, 2)),
      ])}
    />
  );
}

function Main(props: Props) {
  const { config, result } = props;
  const byRate = result.mcsTable.toSorted((a, b) => (a.rateMbps ?? 0) - (b.rateMbps ?? 0));
  return (
    <>
      <Figures figures={figuresOf(props)} />
      <Charts {...props} />
      <Panel
        title="MCS table"
        hint={`By rate, for ${count(result.tableStreams, 'stream')} in ${config.bandwidth} MHz with a GI of ${config.giNs} ns. Rejection is adjacent, then non-adjacent.`}
      >
        <DataTable
          label="Rates and limits of each MCS"
          heads={['MCS', 'Modulation', 'Rate (Mb/s)', 'Sensitivity (dBm)', 'EVM (dB)', 'Rejection (dB)']}
          rows={byRate.map((row) => [
            <>
              {row.mcs} {row.mcs > LAST_EHT_MCS && <span className="tag">new in UHR</span>}
            </>,
            row.name,
            orDash(row.rateMbps, (mbps) => fixed(mbps, 1)),
            orDash(row.sensitivityDbm, fixed),
            <>
              <AssumedTag citation={citation(limitsSource(row.mcs))} /> {fixed(row.evmDb)}
            </>,
            `${fixed(row.adjacentRejectionDb)}, ${fixed(row.nonAdjacentRejectionDb)}`,
          ])}
        />
      </Panel>
      <Panel title="Points">
        <DataTable
          label="The points of the curves"
          maxHeight={280}
          heads={['Curve', 'SNR (dB)', 'Packets', 'Wrong', 'Error rate', '95% interval', 'Throughput (Mb/s)']}
          rows={result.curves.flatMap(({ position, points }) =>
            points.map((point) => [
              position + 1,
              trimmed(point.snrDb),
              fixed(point.packets),
              fixed(point.packetErrors),
              rateText(point.per),
              `${rateText(point.perLow)} to ${rateText(point.perHigh)}`,
              orDash(point.throughputMbps, (mbps) => fixed(mbps, 1)),
            ]),
          )}
        />
      </Panel>
    </>
  );
}

const curveSummary = ({ kind, mcs, coding, streams, ueqmPattern, imPilots }: Curve, position: number) => (
  <>
    <UserBadge position={position} />
    <span>MCS {mcs}</span>
    <span className="muted">
      {[
        kind !== 'band' && kind.toUpperCase(),
        streams > 1 && `${streams} SS`,
        ueqmPattern !== null && 'UEQM',
        coding !== 'ldpc' && (coding === 'bcc' ? 'BCC' : '2x'),
        imPilots && 'IM',
      ]
        .filter(Boolean)
        .join(', ')}
    </span>
  </>
);

export const view: LabView<Props> = {
  Main,
  lists: { curves: { summary: curveSummary, unused: unusedOfCurve } },
};

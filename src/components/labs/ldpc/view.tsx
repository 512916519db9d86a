import { sum } from '../../../engine/core/collections';
import { count } from '../../../engine/core/words';
import type { run } from '../../../engine/wifi/labs/ldpc/run';
import { seriesColor } from '../../views/canvas/palette';
import { Figures, Legend, Panel, type Figure } from '../../views/panel';
import { ResultChart, type ChartSeries } from '../../views/result-chart';
import { errorAxes, rateText, SweepProgress } from '../../views/sweep';
import { DataTable } from '../../views/data-table';
import { fixed, orDash, signed, trimmed } from '../../views/units';
import type { LabView, ViewProps } from '../lab-view';
import { Convergence } from './convergence';
import { ParityMatrix } from './matrix';

export type Props = ViewProps<typeof run>;

function figuresOf({ config, result }: Props): Figure[] {
  const { ebn0At1PercentDb: own, comparison, trace, infoBits, length } = result;
  const other = comparison?.ebn0At1PercentDb ?? null;
  const last = trace[trace.length - 1];
  const figures: Figure[] = [
    { label: 'Information bits', value: `${infoBits} of ${length}`, note: `Rate ${config.rate}` },
    {
      label: 'Eb/N0 for 1% errors',
      value: orDash(own, (db) => `${fixed(db, 2)} dB`),
      note: own === null ? 'Not crossed yet' : `At most ${count(config.iterations, 'iteration')}`,
    },
    {
      label: `Gain over ${comparison?.length}`,
      value: own === null || other === null ? '–' : `${signed(other - own, 2)} dB`,
      note: 'At 1% frame errors',
    },
    last.unsatisfiedChecks
      ? {
          label: 'One codeword',
          value: 'Lost',
          note: `${count(last.unsatisfiedChecks, 'check')} still fail`,
          tone: 'error',
        }
      : {
          label: 'One codeword',
          value: count(last.iteration, 'iteration'),
          note: `From ${count(trace[0].wrongBits, 'wrong bit')}`,
          tone: 'good',
        },
  ];
  return figures.filter((_, n) => n !== 2 || comparison);
}

function Main(props: Props) {
  const { config, result } = props;
  const curves = [result, ...(result.comparison ? [result.comparison] : [])];
  const series = curves.map(({ length, points }, n): ChartSeries => ({
    name: `${length} bits`,
    color: seriesColor(n),
    points: points.map((point) => ({
      x: point.ebn0Db,
      y: point.fer,
      low: point.ferLow,
      high: point.ferHigh,
      note: `${fixed(point.frameErrors)} of ${count(point.frames, 'frame')} wrong`,
    })),
  }));
  const [x, y] = errorAxes(config.ebn0Db, series);
  const rows = curves.flatMap(({ length, points }) => points.map((point) => ({ length, ...point })));
  return (
    <>
      <Figures figures={figuresOf(props)} />
      <Panel
        title="Frame errors"
        hint="BPSK in AWGN, with 95% intervals"
        tools={<SweepProgress trials={sum(rows.map(({ frames }) => frames))} noun="frame" />}
      >
        <ResultChart
          label="The frame error rate over Eb/N0. The table below has its points."
          height={200}
          x={{ title: 'Eb/N0 (dB)', range: x }}
          y={{ title: 'Frame error rate', range: y, isLog: true }}
          series={series}
        />
        <Legend entries={series.map(({ name, color }) => [name, color, 'line'])} />
      </Panel>
      <Convergence {...props} />
      <ParityMatrix {...props} />
      <Panel title="Points">
        <DataTable
          label="The points of the curves"
          heads={[
            'Length',
            'Eb/N0 (dB)',
            'Frames',
            'Wrong',
            'Frame error rate',
            '95% interval',
            'Bit error rate',
            'Iterations',
          ]}
          rows={rows.map((row) => [
            row.length,
            trimmed(row.ebn0Db, 3),
            fixed(row.frames),
            fixed(row.frameErrors),
            rateText(row.fer),
            `${rateText(row.ferLow)} to ${rateText(row.ferHigh)}`,
            rateText(row.ber),
            orDash(row.meanIterations, (mean) => fixed(mean, 1)),
          ])}
        />
      </Panel>
    </>
  );
}

export const view: LabView<Props> = { Main };

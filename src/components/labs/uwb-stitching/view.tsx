import { count } from '../../../engine/core/words';
import { ASSUMED } from '../../../engine/uwb/sources';
import { FEEDBACK_MODES } from '../../../engine/uwb/stitching/format';
import type { run } from '../../../engine/uwb/stitching/run';
import { adjust } from '../../../state/actions';
import { LinePlot } from '../../views/line-plot';
import { Figures, Legend, Panel } from '../../views/panel';
import { duration, fixed, trimmed } from '../../views/units';
import { WordPanel } from '../../views/word/word-panel';
import type { LabView, ViewProps } from '../lab-view';
import { BandPlan } from './band-plan';
import { Schedule } from './schedule';

export type Props = ViewProps<typeof run>;

function ReportSizes({ config, result }: Props) {
  return (
    <Panel title="Report sizes" source={ASSUMED.stitchedReports} hint="In octets">
      <table className="table">
        <thead>
          <tr>
            <th>Feedback</th>
            <th className="amount">Reports</th>
            <th className="amount">Total</th>
          </tr>
        </thead>
        <tbody>
          {result.reports.map(({ feedback, messages, octetsEach, totalOctets }) => (
            <tr key={feedback} data-selected={feedback === config.feedback}>
              <th>
                <button onClick={() => adjust('feedback', feedback)}>
                  {feedback}: {FEEDBACK_MODES[feedback]}
                </button>
              </th>
              <td className="amount">
                {messages} × {fixed(octetsEach)}
              </td>
              <td className="amount">{fixed(totalOctets)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Panel>
  );
}

function RangeResponse({ plot: { response } }: Props) {
  const reachCm = 100 * response.reachM;
  return (
    <Panel title="Echo of a point target" hint="Flat band; first null at c/2B" half>
      <LinePlot
        label="The range response of one sub-band and of the stitched band"
        height={196}
        x={{ title: 'Range from the target (cm)', range: [-reachCm, reachCm] }}
        y={{ title: 'Magnitude (of the peak)', range: [0, 1.04] }}
        series={[
          { curve: response.subBand, color: 'faint', dashed: true },
          { curve: response.stitched, color: 'sensing' },
        ]}
      />
      <Legend
        entries={[
          ['Stitched', 'sensing', 'line'],
          ['One sub-band', 'faint', 'dashed'],
        ]}
      />
    </Panel>
  );
}

function Main(props: Props) {
  const { config, result, plot } = props;
  const report = result.reports[config.feedback];
  return (
    <>
      <Figures
        figures={[
          {
            label: 'Total bandwidth',
            value: `${trimmed(result.bandwidthMhz)} MHz`,
            note: `From ${count(config.transmissions, 'sub-band')}`,
          },
          {
            label: 'Range resolution',
            value: `${fixed(100 * result.rangeResolutionM, 1)} cm`,
            note: `${fixed(100 * result.subBandResolutionM, 1)} cm unstitched`,
          },
          { label: 'Overlap', value: `${result.overlapPercent} %`, note: `Steps of ${result.stepMhz} MHz` },
          {
            label: 'Feedback',
            value: count(report.totalOctets, 'octet'),
            note: `In ${count(report.messages, 'report')}`,
            source: ASSUMED.stitchedReports,
          },
          {
            label: 'Time',
            value: duration(result.durationNs),
            note: count(plot.slots.length, 'slot'),
            source: ASSUMED.stitchingSlots,
          },
        ]}
      />
      <BandPlan {...props} />
      <Schedule {...props} />
      <RangeResponse {...props} />
      <ReportSizes {...props} />
      <WordPanel name="field" title="Stitching parameters field" word={plot.field} />
    </>
  );
}

export const view: LabView<Props> = { Main };

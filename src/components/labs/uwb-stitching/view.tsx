import { memo } from 'react';
import { isOutline } from '../../../engine/core/lab';
import { count } from '../../../engine/core/words';
import { ASSUMED } from '../../../engine/uwb/sources';
import { FEEDBACK_MODES } from '../../../engine/uwb/stitching/channels';
import type { outlineOfPlan } from '../../../engine/uwb/stitching/outline';
import type { run } from '../../../engine/uwb/stitching/run';
import { adjust } from '../../../state/actions';
import { Figures, Panel } from '../../views/panel';
import { IsPending, useWhole } from '../../views/pending';
import { TimelineView } from '../../views/timeline/timeline';
import { duration, fixed, trimmed } from '../../views/units';
import { WordPanel } from '../../views/word/word-panel';
import type { LabView, ViewProps } from '../lab-view';
import { BandPlan } from './band-plan';
import { Profiles } from './profiles';
import { Schedule } from './schedule';

export type Whole = ViewProps<typeof run>;
export type Props = Whole | ViewProps<typeof outlineOfPlan>;

const KeptProfiles = memo(Profiles);

function ReportSizes({ config, result }: Props) {
  return (
    <Panel title="Report sizes" source={ASSUMED.stitchedReports} hint="In octets" half>
      <table className="table">
        <thead>
          <tr>
            <th>Feedback</th>
            <th className="amount">Reports</th>
            <th className="amount">Total</th>
            <th className="amount">Slots each</th>
          </tr>
        </thead>
        <tbody>
          {result.reports.map(({ feedback, messages, octetsEach, totalOctets, slotsEach }) => (
            <tr key={feedback} data-selected={feedback === config.feedback}>
              <th>
                <button onClick={() => adjust('feedback', feedback)}>
                  {feedback}: {FEEDBACK_MODES[feedback]}
                </button>
              </th>
              <td className="amount">
                {messages * octetsEach === totalOctets ? `${messages} × ${fixed(octetsEach)}` : messages}
              </td>
              <td className="amount">{fixed(totalOctets)}</td>
              <td className="amount">{slotsEach}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Panel>
  );
}

function Main(props: Props) {
  const { config, result, plot } = props;
  const whole = useWhole<Whole>(props);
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
          {
            label: 'Overlap',
            value: `${result.overlapPercent} %`,
            note: whole ? `Phases off by ${fixed(whole.result.truth.phaseErrorDeg, 1)}° rms` : undefined,
            isPending: isOutline(props),
          },
          {
            label: 'Feedback',
            value: count(report.totalOctets, 'octet'),
            note: `In ${count(report.messages, 'report')}`,
            source: ASSUMED.stitchedReports,
          },
          {
            label: 'Time',
            value: duration(result.durationNs),
            note: `Sweep of ${duration(result.sweepNs)}`,
            source: ASSUMED.stitchingSlots,
          },
        ]}
      />
      <BandPlan {...props} />
      <IsPending value={isOutline(props)}>{whole && <KeptProfiles {...whole} />}</IsPending>
      <Schedule {...props} />
      <ReportSizes {...props} />
      <TimelineView timeline={plot.firstPacket} />
      <WordPanel name="field" title="Stitching parameters field" word={plot.field} />
    </>
  );
}

const reflectorSummary = ({ rangeM, gainDb }: Props['config']['reflectors'][number], position: number) => (
  <>
    <b>{position + 1}</b> {fixed(rangeM, 2)} m <span className="muted">{fixed(gainDb)} dB</span>
  </>
);

export const view: LabView<Props> = { Main, lists: { reflectors: { summary: reflectorSummary } } };

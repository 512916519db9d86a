import type { ReactNode } from 'react';
import type { Point } from '../../../engine/channel/room';
import { count } from '../../../engine/core/words';
import { LAST_FRAME } from '../../../engine/uwb/room/lab';
import type { run } from '../../../engine/uwb/room/run';
import { ASSUMED } from '../../../engine/uwb/room/sources';
import { setView } from '../../../state/actions';
import { useViewIndex } from '../../../state/selection';
import { Segmented } from '../../controls/choice';
import { Figures, Legend, Panel, type Figure } from '../../views/panel';
import { Player } from '../../views/player';
import { RoomView } from '../../views/room';
import { fixed, signed } from '../../views/units';
import { WordPanel } from '../../views/word/word-panel';
import type { LabView, ViewProps } from '../lab-view';
import { OpenLog } from '../open-data';
import { locatedFigure, roomLists } from '../room-lists';
import { NewestCir, RangeDoppler, SlowTime } from './maps';
import { TargetReport } from './target-report';

export type Props = ViewProps<typeof run>;

/** Past the longest bitmap, so that the octets shown are samples, which follow the scene. */
const SAMPLES_OCTET = 36;

function figuresOf({ result, plot }: Props): Figure[] {
  const { links, breathing, truth, positions, log } = result;
  const strongest = links[0]?.detections[0];
  const breathingError = truth.find(
    ({ breathingErrorPerMin }) => breathingErrorPerMin !== null,
  )?.breathingErrorPerMin;
  const { changeBeforeDb, changeAfterDb } = links[0]?.alignment ?? {};
  const octets = links.reduce((sum, link) => sum + link.reportOctets, 0);
  return [
    log
      ? {
          label: 'Change between frames',
          value: typeof changeAfterDb === 'number' ? `${fixed(changeAfterDb, 1)} dB` : 'Not aligned',
          note:
            typeof changeBeforeDb === 'number'
              ? `${fixed(changeBeforeDb, 1)} dB before alignment`
              : undefined,
        }
      : locatedFigure(truth, positions),
    {
      label: 'Strongest echo',
      value: strongest ? `${fixed(strongest.rangeM, 2)} m` : 'None',
      note: strongest && `${signed(strongest.velocityMps, 2)} m/s on link 1`,
      source: ASSUMED.processing,
    },
    {
      label: 'Breathing',
      value: breathing ? `${fixed(breathing.perMin, 1)} a minute` : 'None',
      note: typeof breathingError === 'number' ? `${signed(breathingError, 2)} from the truth` : undefined,
    },
    {
      label: 'Reports',
      value: `${fixed((8 * octets) / plot.intervalS / 1000, octets / plot.intervalS < 1e4 ? 1 : 0)} kb/s`,
      note: `${count(octets, 'octet')} a frame`,
    },
  ];
}

function RoomPanel({ config, result, plot, children }: Props & { children: ReactNode }) {
  const { devices } = config;
  const receivers = result.links.map(({ receiver }) => Number(receiver) - 1);
  const roles = devices.map(
    (_, n) => [n === 0 && 'Tx', receivers.includes(n) && 'Rx'].filter(Boolean).join(', ') || undefined,
  );
  const ellipses = result.links.flatMap(({ detections }, n) =>
    [...detections, ...(n === 0 && result.breathing ? [result.breathing] : [])].map(({ rangeM }) => ({
      rangeM,
      foci: [devices[0], devices[receivers[n]]] as [Point, Point],
    })),
  );
  return (
    <Panel
      title="Room"
      source={ASSUMED.room}
      hint="Drag anything."
      tools={<Player frame={result.frame} intervalS={plot.intervalS} lastFrame={LAST_FRAME} />}
    >
      <RoomView
        room={config}
        timeS={result.timeS}
        devices={roles.map((role, n) => ({
          label: `${n + 1} ${role ?? 'off'}`,
          color: role ? 'preamble' : undefined,
        }))}
        ellipses={ellipses}
        positions={result.positions}
      />
      <Legend
        entries={[
          ['Person (truth)', 'delimiter', 'ring'],
          ['Position found', 'sensing', 'cross'],
          ['Range found', 'sensing', 'dashed'],
          ['Device', 'preamble'],
          ['Reflector', 'faint', 'tint'],
        ]}
      />
      {children}
    </Panel>
  );
}

function Main(props: Props) {
  const { result, plot } = props;
  const link = useViewIndex('link', result.links.length);
  const options = result.links.map(({ receiver }, value) => ({
    value,
    label: `Link ${value + 1}${result.links.length < 3 ? `, to device ${receiver}` : ''}`,
  }));
  const views = link in result.links && (
    <>
      <NewestCir {...props} link={link} />
      <RangeDoppler {...props} link={link} />
    </>
  );
  return (
    <>
      <Figures figures={figuresOf(props)} />
      {result.log ? (
        <>
          <p className="bar">
            <span>
              Up to frame {result.frame} of {count(result.log.frameCount, 'frame')},{' '}
              {fixed(plot.intervalS, 3)} s apart
            </span>
            <Player
              frame={result.frame}
              intervalS={plot.intervalS}
              firstFrame={1}
              lastFrame={Math.max(1, result.log.frameCount - 1)}
            />
          </p>
          {views}
        </>
      ) : (
        <div className="room-and-maps">
          <RoomPanel {...props}>
            {options.length > 1 && (
              <Segmented
                label="Link"
                options={options}
                value={link}
                onChange={(value) => setView({ link: String(value) })}
              />
            )}
            {link in plot.links && (
              <p className="report-line">
                <span className="muted">Report from octet {SAMPLES_OCTET}</span>
                <span className="mono">
                  {plot.links[link].report.hex
                    .slice(2 * SAMPLES_OCTET, 2 * SAMPLES_OCTET + 60)
                    .replace(/../g, '$& ')}
                </span>
              </p>
            )}
          </RoomPanel>
          <div>{views}</div>
        </div>
      )}
      <SlowTime {...props} />
      <TargetReport {...props} />
      {link in plot.links && (
        <WordPanel
          name="report"
          title="The newest report"
          word={plot.links[link].report}
          fields={plot.links[link].report.fields.filter(({ group }) => !group || group.endsWith('antenna 1'))}
        />
      )}
    </>
  );
}

export const view: LabView<Props> = { Main, Extra: OpenLog, lists: roomLists };

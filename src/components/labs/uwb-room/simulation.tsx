import { memo, type ReactNode } from 'react';
import type { Point } from '../../../engine/channel/room';
import { isOutline } from '../../../engine/core/lab';
import { LAST_FRAME } from '../../../engine/uwb/room/lab';

import { ASSUMED } from '../../../engine/uwb/room/sources';
import { setView } from '../../../state/actions';
import { useViewIndex } from '../../../state/selection';
import { Segmented } from '../../controls/choice';
import { Figures, Legend, Panel, type Figure } from '../../views/panel';
import { IsPending } from '../../views/pending';
import { Player } from '../../views/player';
import { RoomView } from '../../views/room';
import { AccuracyKey } from '../../views/room-found';
import { fixed, signed } from '../../views/units';
import { lateFigures, roomClass } from '../awaiting';
import { locatedFigure } from '../room-lists';
import { People } from '../room-people';
import { NewestCir, RangeDoppler } from './maps';
import { echoFigure, NewestReport, reportsFigure } from './report';
import { SlowTime } from './slow-time';
import { TargetReport } from './target-report';
import type { OutlineProps, SimulationProps as Props } from './view';

/** Past the longest bitmap, so that the octets shown are samples, which follow the scene. */
const SAMPLES_OCTET = 36;

const FIGURES = ['Located', 'Strongest echo', 'Breathing', 'Reports'];

function figuresOf(props: Props): Figure[] {
  const { breathing, truth, positions } = props.result;
  const breathingError = truth.find(
    ({ breathingErrorPerMin }) => breathingErrorPerMin !== null,
  )?.breathingErrorPerMin;
  return [
    locatedFigure(truth, positions),
    echoFigure(props),
    {
      label: 'Breathing',
      value: breathing ? `${fixed(breathing.perMin, 1)} a minute` : 'None',
      note: typeof breathingError === 'number' ? `${signed(breathingError, 2)} from the truth` : undefined,
    },
    reportsFigure(props),
  ];
}

interface Shown {
  own: Props | OutlineProps;
  /** The same if that is whole, and otherwise the last whole outcome. */
  whole?: Props;
}

/** The position of each link's receiver among the devices. */
const receiversOf = (own: Shown['own']) =>
  'receivers' in own.plot
    ? own.plot.receivers
    : (own as Props).result.links.map(({ receiver }) => Number(receiver) - 1);

const ellipsesOf = ({ config: { devices }, result }: Props) =>
  result.links.flatMap(({ receiver, detections, breathers }) =>
    [...detections, ...breathers].map(({ rangeM }) => ({
      rangeM,
      foci: [devices[0], devices[Number(receiver) - 1]] as [Point, Point],
    })),
  );

function RoomPanel({ own, whole, children }: Shown & { children: ReactNode }) {
  const { config, result, plot } = own;
  const { devices } = config;
  const receivers = receiversOf(own);
  const roles = devices.map(
    (_, n) => [n === 0 && 'Tx', receivers.includes(n) && 'Rx'].filter(Boolean).join(', ') || undefined,
  );
  return (
    <Panel
      title="Room"
      source={ASSUMED.room}
      hint="Drag anything."
      className={roomClass(isOutline(own))}
      tools={<Player frame={result.frame} intervalS={plot.intervalS} lastFrame={LAST_FRAME} />}
    >
      <RoomView
        room={config}
        timeS={result.timeS}
        devices={roles.map((role, n) => ({
          label: `${n + 1} ${role ?? 'off'}`,
          color: role ? 'preamble' : undefined,
        }))}
        ellipses={whole ? ellipsesOf(whole) : []}
        positions={whole?.result.positions ?? []}
        accuracy={whole?.plot.accuracy}
      />
      <Legend
        entries={[
          ['Person (truth)', 'delimiter', 'ring'],
          ['Position, with its 95% ellipse', 'sensing', 'cross'],
          ['Range found', 'sensing', 'dashed'],
          ['Device', 'preamble'],
          ['Reflector', 'faint', 'tint'],
        ]}
      />
      <AccuracyKey />
      {children}
    </Panel>
  );
}

// These are drawn again only for a new whole outcome, and not for each outline of a drag.
const Maps = memo(function Maps(props: Props & { link: number }) {
  if (!(props.link in props.plot.links)) return null;
  return (
    <>
      <NewestCir {...props} />
      <RangeDoppler {...props} />
    </>
  );
});

const Details = memo(function Details({ link, ...props }: Props & { link: number }) {
  const { result, plot } = props;
  return (
    <>
      {link in plot.links && <SlowTime {...props} link={link} />}
      <People positions={result.positions} source={ASSUMED.tracker} />
      <TargetReport {...props} />
      {link in plot.links && <NewestReport {...props} link={link} />}
    </>
  );
});

export function Simulation({ own, whole }: Shown) {
  const isPending = isOutline(own);
  const receivers = receiversOf(own);
  const link = useViewIndex('link', receivers.length);
  const options = receivers.map((receiver, value) => ({
    value,
    label: `Link ${value + 1}${receivers.length < 3 ? `, to device ${receiver + 1}` : ''}`,
  }));
  return (
    <>
      <Figures figures={lateFigures(whole && figuresOf(whole), isPending, FIGURES)} />
      <div className="room-and-maps">
        <RoomPanel {...{ own, whole }}>
          {options.length > 1 && (
            <Segmented
              label="Link"
              options={options}
              value={link}
              onChange={(value) => setView({ link: String(value) })}
            />
          )}
          {whole && link in whole.plot.links && (
            <p className="report-line">
              <span className="muted">Report from octet {SAMPLES_OCTET}</span>
              <span className="mono">
                {whole.plot.links[link].report.hex
                  .slice(2 * SAMPLES_OCTET, 2 * SAMPLES_OCTET + 60)
                  .replace(/../g, '$& ')}
              </span>
            </p>
          )}
        </RoomPanel>
        <div>
          <IsPending value={isPending}>{whole && <Maps {...whole} link={link} />}</IsPending>
        </div>
      </div>
      <IsPending value={isPending}>{whole && <Details {...whole} link={link} />}</IsPending>
    </>
  );
}

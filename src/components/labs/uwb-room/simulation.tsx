import type { ReactNode } from 'react';
import type { Point } from '../../../engine/channel/room';

import { LAST_FRAME } from '../../../engine/uwb/room/lab';

import { ASSUMED } from '../../../engine/uwb/room/sources';
import { setView } from '../../../state/actions';
import { useViewIndex } from '../../../state/selection';
import { Segmented } from '../../controls/choice';
import { Figures, Legend, Panel, type Figure } from '../../views/panel';
import { Player } from '../../views/player';
import { RoomView } from '../../views/room';
import { AccuracyKey } from '../../views/room-found';
import { fixed, signed } from '../../views/units';

import { locatedFigure } from '../room-lists';
import { People } from '../room-people';
import { NewestCir, RangeDoppler } from './maps';
import { echoFigure, NewestReport, reportsFigure } from './report';
import { SlowTime } from './slow-time';
import { TargetReport } from './target-report';
import type { SimulationProps as Props } from './view';

/** Past the longest bitmap, so that the octets shown are samples, which follow the scene. */
const SAMPLES_OCTET = 36;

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

function RoomPanel({ config, result, plot, children }: Props & { children: ReactNode }) {
  const { devices } = config;
  const receivers = result.links.map(({ receiver }) => Number(receiver) - 1);
  const roles = devices.map(
    (_, n) => [n === 0 && 'Tx', receivers.includes(n) && 'Rx'].filter(Boolean).join(', ') || undefined,
  );
  const ellipses = result.links.flatMap(({ detections, breathers }, n) =>
    [...detections, ...breathers].map(({ rangeM }) => ({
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
        accuracy={plot.accuracy}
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

export function Simulation(props: Props) {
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
      {link in plot.links && <SlowTime {...props} link={link} />}
      <People positions={result.positions} source={ASSUMED.tracker} />
      <TargetReport {...props} />
      {link in plot.links && <NewestReport {...props} link={link} />}
    </>
  );
}

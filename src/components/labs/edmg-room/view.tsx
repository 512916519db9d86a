import type { Point } from '../../../engine/channel/room';
import { count } from '../../../engine/core/words';
import { LAST_FRAME } from '../../../engine/edmg/room/lab';
import type { run } from '../../../engine/edmg/room/run';
import { ASSUMED } from '../../../engine/edmg/room/sources';
import { setView } from '../../../state/actions';
import { useViewIndex } from '../../../state/selection';
import { Segmented } from '../../controls/choice';
import { stationColor } from '../../views/canvas/palette';
import { Figures, Legend, Panel, type Figure } from '../../views/panel';
import { Player } from '../../views/player';
import { RoomView } from '../../views/room';
import { AccuracyKey } from '../../views/room-found';
import { duration, fixed } from '../../views/units';
import type { LabView, ViewProps } from '../lab-view';
import { OpenData } from '../open-data';
import { locatedFigure, placed, roomLists } from '../room-lists';
import { People } from '../room-people';
import { Channel, fileFigure, hasBurst } from './channel';
import { Exchange } from './exchange';
import { BeamCir, DelayBeam, RangeDoppler } from './maps';
import { Correlator, Leakage, Responders } from './sync';

export type Props = ViewProps<typeof run>;

function figuresOf(props: Props): Figure[] {
  const { result } = props;
  const { responders, positions, truth, file } = result;
  const locked = responders.filter((one) => one.locked).length;
  return [
    file ? fileFigure(props, file) : locatedFigure(truth, positions),
    {
      label: 'Locked to Sync',
      value: `${locked} of ${responders.length}`,
      note: `${responders.filter(({ headers }) => headers.headerA).length} read the headers`,
      tone: locked < responders.length ? 'error' : undefined,
    },
    { label: 'One tap', value: `${fixed(100 * result.metresPerTap, 1)} cm`, note: 'Of path length' },
    { label: 'TXTIME', value: duration(result.txTimeNs), note: `With ${count(result.beams, 'swept beam')}` },
    {
      label: 'One instance',
      value: duration(result.exchangeNs, 0),
      note: 'Requests to reports',
      source: ASSUMED.exchange,
    },
  ];
}

const deviceName = (position: number) => (position ? `STA ${position}` : 'Initiator');

function RoomPanel(props: Props) {
  const { config, result } = props;
  const { devices } = config;
  const ellipses = result.responders.flatMap(({ station, detections, breathers }) =>
    [...detections, ...breathers].map(({ pathM }) => ({
      rangeM: pathM / 2,
      foci: [devices[0], devices[station]] as [Point, Point],
      color: stationColor(station),
    })),
  );
  return (
    <Panel
      title="Room"
      source={ASSUMED.room}
      hint="Drag anything."
      tools={<Player frame={result.frame} intervalS={config.intervalMs / 1000} lastFrame={LAST_FRAME} />}
    >
      <RoomView
        room={config}
        timeS={result.timeS}
        devices={devices.map((_, n) => ({
          label: deviceName(n),
          color: n ? stationColor(n) : 'preamble',
          isRound: n > 0,
        }))}
        lobes={props.plot.lobes.map(({ station, outline }) => ({
          outline,
          color: station ? stationColor(station) : 'faint',
        }))}
        positions={result.positions}
        accuracy={props.plot.accuracy}
        {...{ ellipses }}
      />
      <Legend
        entries={[
          ['Target (truth)', 'delimiter', 'ring'],
          ['Position, with its 95% ellipse', 'sensing', 'cross'],
          ["A responder's path", stationColor(1), 'dashed'],
          ['Sync beam', stationColor(1), 'tint'],
          ['Swept beam', 'faint', 'tint'],
        ]}
      />
      <AccuracyKey />
      <PickResponder {...props} />
    </Panel>
  );
}

function PickResponder({ result: { responders } }: Props) {
  const responder = useViewIndex('responder', responders.length);
  const options = responders.map(({ station }, value) => ({
    value,
    label: responders.length > 5 ? `${station}` : `STA ${station}`,
  }));
  if (options.length < 2) return null;
  return (
    <Segmented
      label="Responder"
      {...{ options }}
      value={responder}
      onChange={(value) => setView({ responder: String(value) })}
    />
  );
}

function Main(props: Props) {
  const { result, plot } = props;
  const responder = useViewIndex('responder', result.responders.length);
  const maps = plot.responders.at(responder)?.maps;
  const own = { ...props, responder };
  const pictures = maps ? (
    <>
      <DelayBeam {...own} maps={maps} />
      <RangeDoppler {...own} maps={maps} />
    </>
  ) : (
    <p className="bar muted">There is no CIR: it takes a lock to Sync, P above 0, and a beam to sweep.</p>
  );
  return (
    <>
      <Figures figures={figuresOf(props)} />
      {result.file ? (
        <Channel {...own} file={result.file} picker={<PickResponder {...props} />}>
          {pictures}
        </Channel>
      ) : (
        <div className="room-and-maps">
          <RoomPanel {...props} />
          <div>{pictures}</div>
        </div>
      )}
      <People positions={result.positions} source={ASSUMED.tracker} />
      {responder in result.responders && (
        <>
          <Correlator {...own} />
          <Leakage {...props} />
          {maps && hasBurst(props) && <BeamCir {...own} maps={maps} />}
          <Responders {...own} />
          <Exchange {...own} />
        </>
      )}
    </>
  );
}

export const view: LabView<Props> = {
  Main,
  Extra: () => <OpenData label="Open a Q-D channel" about="The qdOutput.json of NIST's ray tracer" />,
  lists: { ...roomLists, devices: placed((_, position) => <b>{deviceName(position)}</b>) },
};

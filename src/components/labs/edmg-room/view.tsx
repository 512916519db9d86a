import { memo } from 'react';
import type { Point } from '../../../engine/channel/room';
import { indices } from '../../../engine/core/collections';
import { isOutline } from '../../../engine/core/lab';
import { count } from '../../../engine/core/words';
import { LAST_FRAME } from '../../../engine/edmg/room/lab';
import type { outline } from '../../../engine/edmg/room/outline';
import type { run } from '../../../engine/edmg/room/run';
import { ASSUMED } from '../../../engine/edmg/room/sources';
import { setView } from '../../../state/actions';
import { useViewIndex } from '../../../state/selection';
import { Segmented } from '../../controls/choice';
import { stationColor } from '../../views/canvas/palette';
import { Figures, Legend, Panel, type Figure } from '../../views/panel';
import { IsPending, useWhole } from '../../views/pending';
import { Player } from '../../views/player';
import { RoomView } from '../../views/room';
import { AccuracyKey } from '../../views/room-found';
import { duration, fixed } from '../../views/units';
import { lateFigures, roomClass } from '../awaiting';
import type { LabView, ViewProps } from '../lab-view';
import { OpenData } from '../open-data';
import { locatedFigure, placed, roomLists } from '../room-lists';
import { People } from '../room-people';
import { Channel, fileFigure, hasBurst } from './channel';
import { Exchange } from './exchange';
import { BeamCir, DelayBeam, RangeDoppler } from './maps';
import { Correlator, Leakage, Responders } from './sync';

export type Props = ViewProps<typeof run>;
type OutlineProps = ViewProps<typeof outline>;

interface Shown {
  own: Props | OutlineProps;
  /** The same if that is whole, and otherwise the last whole outcome. */
  whole?: Props;
}

const isOfFile = ({ own, whole }: Shown) =>
  whole ? whole.result.file !== null : (own as OutlineProps).plot.isOfFile;

function heardFigures(props: Props): Figure[] {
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
    {
      label: 'One instance',
      value: duration(result.exchangeNs, 0),
      note: 'Requests to reports',
      source: ASSUMED.exchange,
    },
  ];
}

function figuresOf({ own, whole }: Shown): Figure[] {
  const { metresPerTap, txTimeNs, beams } = own.result;
  const labels = [isOfFile({ own, whole }) ? 'Paths' : 'Located', 'Locked to Sync', 'One instance'];
  const [found, locked, instance] = lateFigures(whole && heardFigures(whole), isOutline(own), labels);
  return [
    found,
    locked,
    { label: 'One tap', value: `${fixed(100 * metresPerTap, 1)} cm`, note: 'Of path length' },
    { label: 'TXTIME', value: duration(txTimeNs), note: `With ${count(beams, 'swept beam')}` },
    instance,
  ];
}

const deviceName = (position: number) => (position ? `STA ${position}` : 'Initiator');

const ellipsesOf = ({ config: { devices }, result }: Props) =>
  result.responders.flatMap(({ station, detections, breathers }) =>
    [...detections, ...breathers].map(({ pathM }) => ({
      rangeM: pathM / 2,
      foci: [devices[0], devices[station]] as [Point, Point],
      color: stationColor(station),
    })),
  );

function RoomPanel({ own, whole }: Shown) {
  const { config, result, plot } = own;
  const { devices } = config;
  return (
    <Panel
      title="Room"
      source={ASSUMED.room}
      hint="Drag anything."
      className={roomClass(isOutline(own))}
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
        lobes={plot.lobes.map(({ station, outline }) => ({
          outline,
          color: station ? stationColor(station) : 'faint',
        }))}
        positions={whole?.result.positions ?? []}
        accuracy={whole?.plot.accuracy}
        ellipses={whole ? ellipsesOf(whole) : []}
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
      <PickResponder responders={Math.max(0, devices.length - 1)} />
    </Panel>
  );
}

function PickResponder({ responders }: { responders: number }) {
  const responder = useViewIndex('responder', responders);
  const options = indices(responders).map((value) => ({
    value,
    label: responders > 5 ? `${value + 1}` : deviceName(value + 1),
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

// These are drawn again only for a new whole outcome, and not for each outline of a drag.
const Pictures = memo(function Pictures(props: Props) {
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
  if (!result.file) return pictures;
  return (
    <Channel {...own} file={result.file} picker={<PickResponder responders={result.responders.length} />}>
      {pictures}
    </Channel>
  );
});

const Details = memo(function Details(props: Props) {
  const { result, plot } = props;
  const responder = useViewIndex('responder', result.responders.length);
  const maps = plot.responders.at(responder)?.maps;
  const own = { ...props, responder };
  return (
    <>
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
});

function Main(own: Props | OutlineProps) {
  const whole = useWhole<Props>(own);
  const pictures = <IsPending value={isOutline(own)}>{whole && <Pictures {...whole} />}</IsPending>;
  return (
    <>
      <Figures figures={figuresOf({ own, whole })} />
      {isOfFile({ own, whole }) ? (
        pictures
      ) : (
        <div className="room-and-maps">
          <RoomPanel {...{ own, whole }} />
          <div>{pictures}</div>
        </div>
      )}
      <IsPending value={isOutline(own)}>{whole && <Details {...whole} />}</IsPending>
    </>
  );
}

export const view: LabView<Props | OutlineProps> = {
  Main,
  Extra: () => <OpenData label="Open a Q-D channel" about="The qdOutput.json of NIST's ray tracer" />,
  lists: { ...roomLists, devices: placed((_, position) => <b>{deviceName(position)}</b>) },
};

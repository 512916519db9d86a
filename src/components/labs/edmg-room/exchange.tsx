import { citation } from '../../../engine/core/source';
import { count } from '../../../engine/core/words';
import { ASSUMED } from '../../../engine/edmg/room/sources';
import { setView } from '../../../state/actions';
import { select, useSelected } from '../../../state/selection';
import { Inspect } from '../../views/inspect';
import { Legend, Panel } from '../../views/panel';
import { SequenceChart, type Arrow } from '../../views/sequence-chart';
import { duration, fixed, signed } from '../../views/units';
import { WordPanel } from '../../views/word/word-panel';
import type { Props } from './view';

type Message = Props['result']['messages'][number];

const nameOf = (device: number) => (device ? `STA ${device}` : 'Initiator');
const stationOf = ({ from, to }: Message) => from || to[0];

function factsOf(message: Message, { responders }: Props['result']) {
  const { phyConfig, detections = [], breathers = [], rxVector } = responders[stationOf(message) - 1] ?? {};
  const listed = (values?: object | null) =>
    Object.entries(values ?? {})
      .map(([name, value]) => `${name} = ${value}`)
      .join(', ') || 'None';
  return {
    Starts: duration(message.startNs),
    Lasts: duration(message.durationNs),
    ...(message.name === 'Sensing PPDU'
      ? { 'RXVECTOR at STA 1': listed(rxVector) }
      : { Body: count(message.octets, 'octet') }),
    ...(message.name === 'Request' && { PHYCONFIG: listed(phyConfig) }),
    ...(message.name === 'Report' &&
      Object.fromEntries(
        detections.map(({ excessM, pathRateMps, beam }, n) => [
          `Echo ${n + 1}`,
          `${fixed(excessM, 2)} m past the direct path, ${signed(pathRateMps, 2)} m/s, beam ${fixed(beam, 1)}`,
        ]),
      )),
    ...(message.name === 'Report' &&
      Object.fromEntries(
        breathers.map(({ pathM, perMin }, n) => [
          `Breather ${n + 1}`,
          `${fixed(perMin, 1)} a minute, on a path of ${fixed(pathM, 2)} m`,
        ]),
      )),
  };
}

export function Exchange({ result, plot, responder }: Props & { responder: number }) {
  const selected = useSelected('message');
  const message = selected === undefined ? undefined : result.messages.at(Number(selected));
  const rows = result.messages.map(({ name, from, to, startNs }, n): Arrow => ({
    id: String(n),
    from: nameOf(from),
    to: to.map(nameOf),
    label: name,
    time: `${fixed(startNs / 1000, 1)} µs`,
    color: name === 'Sensing PPDU' ? 'sensing' : name === 'Poll' || name === 'Report' ? 'payload' : 'header',
    isMinor: false,
    isDashed: false,
    isLost: false,
  }));
  const pick = (id: string) => {
    if (result.messages[Number(id)].name !== 'Sensing PPDU')
      setView({ responder: String(stationOf(result.messages[Number(id)]) - 1) });
    select('message', id);
  };
  const lanes = [0, ...result.responders.map(({ station }) => station)]
    .map(nameOf)
    .map((id) => ({ id, title: id }));
  return (
    <>
      <Panel title="The last instance of the burst" source={ASSUMED.exchange} hint="Click a message.">
        <SequenceChart {...{ lanes, rows, selected }} onSelect={pick} />
        <Legend
          entries={[
            ['Setup', 'header', 'line'],
            ['Sensing', 'sensing', 'line'],
            ['Reporting', 'payload', 'line'],
          ]}
          isOfExport
        />
      </Panel>
      {message && (
        <Inspect
          title={message.name}
          facts={factsOf(message, result)}
          citation={citation(ASSUMED.exchange)}
        />
      )}
      <WordPanel
        name="request"
        title={`The request to STA ${responder + 1}`}
        word={plot.responders[responder].request}
      />
    </>
  );
}

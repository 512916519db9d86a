import { memo } from 'react';
import { isOutline } from '../../../engine/core/lab';
import { count } from '../../../engine/core/words';
import type { Capabilities } from '../../../engine/uwb/session/capabilities';
import type { SessionConfig } from '../../../engine/uwb/session/lab';
import type { outlineOfConfig } from '../../../engine/uwb/session/outline';
import type { run } from '../../../engine/uwb/session/run';
import { ASSUMED } from '../../../engine/uwb/session/sources';
import { RSTU_NS } from '../../../engine/uwb/units';
import { change, setView } from '../../../state/actions';
import { select, useSelected, useViewIndex, useViewValue } from '../../../state/selection';
import { Segmented } from '../../controls/choice';
import { useConfigValue } from '../../controls/control';
import { Figures, Legend, Panel, type Figure, type LegendEntry } from '../../views/panel';
import { IsPending, useWhole } from '../../views/pending';
import { SequenceChart, type Arrow, type Note } from '../../views/sequence-chart';
import { duration, fixed } from '../../views/units';
import { WordPanel } from '../../views/word/word-panel';
import { lateFigures } from '../awaiting';
import type { LabView, ViewProps } from '../lab-view';
import { Agreements, TargetTable } from './agreements';
import { describeChanges, detailOf, MessageInspector } from './message';
import { PHASE_COLORS } from './phases';
import './session.css';
import { SlotGrid } from './slot-grid';

export type Props = ViewProps<typeof run>;
type OutlineProps = ViewProps<typeof outlineOfConfig>;
export type Message = Props['result']['messages'][number];

const timeOf = (rstu: number) => `${fixed((rstu * RSTU_NS) / 1e6, 1)} ms`;
const percent = (share: number) => `${fixed(100 * share, 2)} %`;

function rowsOf({ result: { messages, states }, plot }: Props): (Arrow | Note)[] {
  const notesAfter = (n: number) =>
    states
      .filter(({ after }) => after === n)
      .map(({ device, state, atRstu, problem }) => ({
        lane: device,
        label: state,
        time: timeOf(atRstu),
        isProblem: problem !== undefined,
      }));
  const arrows = messages.map((message, n): Arrow => {
    const { id, from, to, name, startRstu, phase, isAck, inBand, dropped } = message;
    const detail = detailOf(message, plot.words[n]);
    return {
      id,
      from,
      to,
      label: detail ? `${name}: ${detail}` : name,
      time: timeOf(startRstu),
      color: PHASE_COLORS[phase],
      isMinor: isAck,
      isDashed: !inBand,
      isLost: dropped,
    };
  });
  return [...notesAfter(0), ...arrows.flatMap((arrow, n) => [arrow, ...notesAfter(n + 1)])];
}

/** The encoded fields of the open message. It stays open while one of its fields is selected. */
function MessageBits({ message, words }: { message: Message; words: Props['plot']['words'][number] }) {
  const shown = useViewIndex('word', words.length);
  if (message.processed) return <TargetTable reports={message.processed} />;
  if (!words.length)
    return <p className="bar muted">{message.name} has no field that the draft lays out in bits.</p>;
  const options = words.map((_, value) => ({ value, label: `${value + 1}` }));
  const tools = words.length > 1 && (
    <Segmented
      label={message.phase === 'control' ? 'Responder' : 'Report'}
      options={options}
      value={shown}
      onChange={(value) => setView({ word: String(value) })}
    />
  );
  return (
    <WordPanel
      name="bits"
      title={words[shown].variant}
      word={words[shown]}
      tools={tools}
      fields={words[shown].fields.filter(
        ({ group }) => !group || !/antenna [2-4]|Segment ([2-9]|1\d)/.test(group),
      )}
    />
  );
}

/** It is drawn again only for a new whole outcome, and not for each outline of a drag. */
const Session = memo(function Session(props: Props) {
  const { config, result, plot } = props;
  const picked = useSelected('message');
  const kept = useViewValue('message');
  const open = result.messages.findIndex(({ id }) => id === (picked ?? kept));
  const message = result.messages[open] as Message | undefined;
  const legend: LegendEntry[] = Object.entries(PHASE_COLORS).map(([phase, color]) => [
    phase[0].toUpperCase() + phase.slice(1),
    color,
    'line',
  ]);
  return (
    <>
      <Panel title="Messages" hint="Click one to open its bits, or to drop it.">
        <SequenceChart
          key={config.scenario}
          lanes={result.devices.map(({ id, title }) => ({
            id,
            title: /\d/.test(id) ? `${title.split(' ')[0]} ${id}` : `${title} ${id}`,
          }))}
          rows={rowsOf(props)}
          selected={message?.id}
          onSelect={openMessage}
        />
        <Legend entries={[...legend, ['Out of band', 'faint', 'dashed'], ['Dropped', 'error', 'cross']]} />
      </Panel>
      {message && <MessageBits message={message} words={plot.words[open]} />}
      {message && picked && <MessageInspector message={message} dropped={config.dropped} />}
      <SlotGrid {...props} selected={message?.id} onSelect={openMessage} />
      <Agreements {...props} />
      <Panel title="Time on the air">
        <table className="table">
          <thead>
            <tr>
              <th>Device</th>
              <th className="amount">Airtime</th>
              <th className="amount">Duty cycle</th>
            </tr>
          </thead>
          <tbody>
            {result.devices.map(({ id, title, airtimeNs, dutyCycle }) => (
              <tr key={id}>
                <th>{title}</th>
                <td className="amount">{duration(airtimeNs)}</td>
                <td className="amount">{percent(dutyCycle)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </Panel>
    </>
  );
});

const figuresOf = ({ result }: Props): Figure[] => [
  {
    label: 'CIRs delivered',
    value: `${result.cirsDelivered} of ${result.cirsExpected}`,
    note: 'Of those that were scheduled',
  },
  {
    label: 'Airtime',
    value: duration(result.airtimeNs),
    note: 'Of the whole session',
    source: ASSUMED.frames,
  },
  { label: 'Duty cycle', value: percent(result.dutyCycle), note: 'Of the blocks that measure' },
];

function Main(own: Props | OutlineProps) {
  const whole = useWhole<Props>(own);
  const { blockRstu } = own.result;
  return (
    <>
      <Figures
        figures={[
          ...lateFigures(whole && figuresOf(whole), isOutline(own), [
            'CIRs delivered',
            'Airtime',
            'Duty cycle',
          ]),
          { label: 'Block', value: duration(blockRstu * RSTU_NS), note: `${fixed(blockRstu)} RSTU` },
        ]}
      />
      <IsPending value={isOutline(own)}>{whole && <Session {...whole} />}</IsPending>
    </>
  );
}

function openMessage(id: string): void {
  setView({ message: id });
  select('message', id);
}

function Dropped() {
  const dropped = useConfigValue<string[]>('dropped');
  if (!dropped.length) return <p className="muted">None. Click a message to drop it.</p>;
  return (
    <button className="button" onClick={() => change({ dropped: [] })}>
      Deliver {dropped.length > 1 ? `all ${dropped.length}` : 'it'} again
    </button>
  );
}

const OPTIONS = [
  'optionalPackets',
  'optionalWindows',
  'processes',
  'stitches',
  'outOfBand',
  'bothRoles',
] as const;

function ResponderSummary({ responder, position }: { responder: Capabilities; position: number }) {
  const isBistatic = useConfigValue<string>('scenario').startsWith('bi');
  const { longestBitmap, listening, preferred } = responder;
  const lacks = OPTIONS.filter((key) => !responder[key]).length;
  const facts = [
    listening ? `up to ${longestBitmap} taps` : 'switched off',
    lacks && `lacks ${count(lacks, 'option')}`,
    preferred && 'preferred',
  ];
  return (
    <>
      <b>R{position + 1}</b>
      <span className="muted">
        {isBistatic && position ? 'not invited' : facts.filter(Boolean).join(', ')}
      </span>
    </>
  );
}

const responderSummary = (responder: Capabilities, position: number) => (
  <ResponderSummary responder={responder} position={position} />
);

const updateSummary = ({ measurement, ...changes }: SessionConfig['updates'][number]) => (
  <>
    <b>From {measurement}</b>
    <span className="muted">{describeChanges(changes) || 'nothing changes'}</span>
  </>
);

export const view: LabView<Props | OutlineProps> = {
  Main,
  controls: { dropped: Dropped },
  lists: { responders: { summary: responderSummary }, updates: { summary: updateSummary } },
};

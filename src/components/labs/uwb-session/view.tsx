import { citation } from '../../../engine/core/source';
import { count } from '../../../engine/core/words';
import type { SessionConfig } from '../../../engine/uwb/session/lab';
import type { run } from '../../../engine/uwb/session/run';
import { ASSUMED } from '../../../engine/uwb/session/sources';
import { RSTU_NS } from '../../../engine/uwb/units';
import { change, setView } from '../../../state/actions';
import { select, useSelected, useViewIndex, useViewValue } from '../../../state/selection';
import { Segmented } from '../../controls/choice';
import { useConfigValue } from '../../controls/control';
import { Inspect } from '../../views/inspect';
import { Figures, Legend, Panel, type LegendEntry } from '../../views/panel';
import { SequenceChart, type Arrow, type Note } from '../../views/sequence-chart';
import { duration, fixed } from '../../views/units';
import { WordPanel } from '../../views/word/word-panel';
import type { LabView, ViewProps } from '../lab-view';
import { PHASE_COLORS } from './phases';
import './session.css';
import { SlotGrid } from './slot-grid';

export type Props = ViewProps<typeof run>;
type Message = Props['result']['messages'][number];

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
  const arrows = messages.map(
    ({ id, from, to, name, params, startRstu, phase, isAck, inBand, dropped }, n): Arrow => {
      const status =
        params.status ??
        plot.words[n][0]?.fields
          .find((field) => field.name === 'sbpStatusCode')
          ?.meaning.toLowerCase()
          .replace(/.*suggested.*/, 'suggests changes');
      return {
        id,
        from,
        to,
        label: status ? `${name}: ${status}` : name,
        time: timeOf(startRstu),
        color: PHASE_COLORS[phase],
        isMinor: isAck,
        isDashed: !inBand,
        isLost: dropped,
      };
    },
  );
  return [...notesAfter(0), ...arrows.flatMap((arrow, n) => [arrow, ...notesAfter(n + 1)])];
}

function MessageInspector({ message, dropped }: { message: Message; dropped: string[] }) {
  const { id, name, from, to, startRstu, slots, octets, airtimeNs, inBand, params } = message;
  const facts = {
    From: `${from} to ${to.join(', ')}`,
    Starts: `${fixed(startRstu)} RSTU`,
    Size: octets ? count(octets, 'octet') : undefined,
    Airtime: inBand
      ? `${duration(airtimeNs)}${slots ? `, in ${count(slots, 'slot')}` : ''}`
      : 'None: out of band',
    ...Object.fromEntries(Object.entries(params).map(([key, value]) => [key, String(value)])),
  };
  return (
    <Inspect title={name} facts={facts} citation={citation(ASSUMED.frames)}>
      <button
        className="button"
        onClick={() =>
          change({ dropped: message.dropped ? dropped.filter((other) => other !== id) : [...dropped, id] })
        }
      >
        {message.dropped ? 'Deliver this message' : 'Drop this message'}
      </button>
    </Inspect>
  );
}

/** The encoded fields of the open message. It stays open while one of its fields is selected. */
function MessageBits({ message, words }: { message: Message; words: Props['plot']['words'][number] }) {
  const shown = useViewIndex('word', words.length);
  if (!words.length)
    return <p className="bar muted">{message.name} has no field that the draft lays out in bits.</p>;
  const options = words.map((_, value) => ({ value, label: `${value + 1}` }));
  const tools = words.length > 1 && (
    <Segmented
      label="Report"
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
      fields={words[shown].fields.filter(({ group }) => !group || !/antenna [2-4]/.test(group))}
    />
  );
}

function Main(props: Props) {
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
      <Figures
        figures={[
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
          {
            label: 'Block',
            value: duration(result.blockRstu * RSTU_NS),
            note: `${fixed(result.blockRstu)} RSTU`,
          },
        ]}
      />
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

const responderSummary = (
  { longestBitmap, listening, preferred }: SessionConfig['responders'][number],
  position: number,
) => (
  <>
    <b>R{position + 1}</b>
    <span className="muted">
      {[listening ? `up to ${longestBitmap} taps` : 'switched off', preferred && 'preferred']
        .filter(Boolean)
        .join(', ')}
    </span>
  </>
);

export const view: LabView<Props> = {
  Main,
  controls: { dropped: Dropped },
  lists: { responders: { summary: responderSummary } },
};

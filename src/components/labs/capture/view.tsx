import { count } from '../../../engine/core/words';
import type { run } from '../../../engine/wifi/labs/capture/run';
import { RADIOTAP_TITLES, type RadiotapKey } from '../../../engine/wifi/spec/radiotap/titles';
import { change } from '../../../state/actions';
import { useStore } from '../../../state/store';
import { useConfigValue } from '../../controls/control';
import { numberOf, TextInput } from '../../controls/text-input';
import { later } from '../../shell/later';
import { Figures, type Figure } from '../../views/panel';
import { fixed } from '../../views/units';
import { WordPanel } from '../../views/word/word-panel';
import type { LabView, ViewProps } from '../lab-view';
import { OpenData } from '../open-data';
import { Airtime } from './airtime';
import './capture.css';
import { Devices } from './devices';
import { Elements } from './elements';
import { FrameList } from './frame-list';

export type Props = ViewProps<typeof run>;

/** The code that draws plots is a tenth of the lab's, so the tables do not wait for it. */
const TriggerTones = later(() => import('./trigger-tones'));

const FCS = { ok: 'FCS correct', bad: 'FCS wrong', zero: 'FCS not computed', absent: 'No FCS' };

function figuresOf({ frameCount, container, durationS, frame }: Props['result']): Figure[] {
  const whole = {
    label: 'Capture',
    value: count(frameCount, 'frame'),
    note: `${container}, ${durationS < 1 ? `${fixed(1000 * durationS, 1)} ms` : `${fixed(durationS, 1)} s`}`,
  };
  if (!frame) return [whole];
  const { number, type, length, fcs, phy, bandwidthMhz, mcs, bssColor, radiotap } = frame;
  const known = (...parts: unknown[]) => parts.filter(Boolean).join(', ');
  return [
    whole,
    {
      label: `Frame ${number}`,
      value: type,
      note: `${count(length, 'octet')}, ${FCS[fcs]}`,
      tone: fcs === 'bad' ? 'error' : undefined,
    },
    {
      label: 'PPDU',
      value: phy ?? 'Unknown',
      note: known(
        bandwidthMhz && `${bandwidthMhz} MHz`,
        mcs !== null && `MCS ${mcs}`,
        bssColor !== null && `BSS color ${bssColor}`,
        phy === 'non-HT' && `${radiotap?.rateMbps} Mb/s`,
      ),
    },
    {
      label: 'Channel',
      value: radiotap?.frequencyMhz ? `${radiotap.frequencyMhz} MHz` : 'Unknown',
      note: known(
        radiotap?.centreChannel && `Centre channel ${radiotap.centreChannel}`,
        typeof radiotap?.signalDbm === 'number' && `${fixed(radiotap.signalDbm)} dBm`,
      ),
    },
  ];
}

function Main(props: Props) {
  const { radiotap, mac } = props.plot;
  return (
    <>
      <Figures figures={figuresOf(props.result)} />
      <FrameList {...props} />
      {mac && <WordPanel name="mac" title={mac.variant} word={mac} />}
      <Elements {...props} />
      {props.plot.tones && <TriggerTones {...props} />}
      {(Object.keys(radiotap) as RadiotapKey[]).map((key) => {
        const word = radiotap[key];
        // Radiotap has room for far more than any receiver reports, so its own fields show only what is known.
        const fields =
          word?.format === 'radiotap' ? word.fields.filter(({ role }) => role !== 'opaque') : undefined;
        const hidden = word && fields ? word.fields.length - fields.length : 0;
        const hint =
          word &&
          (fields
            ? hidden
              ? `${count(hidden, 'unknown field')} left out`
              : ''
            : `${word.variant}${word.bits.includes('?') ? '; ? is a bit that the capture does not know' : ''}`);
        return (
          word && (
            <WordPanel
              key={key}
              name={key}
              title={`${RADIOTAP_TITLES[key]} from radiotap`}
              {...{ word, fields, hint }}
            />
          )
        );
      })}
      <Airtime {...props} />
      <Devices {...props} />
    </>
  );
}

const useShown = () =>
  useStore((state) =>
    state.shown?.lab === 'capture' ? (state.shown.outcome as ReturnType<typeof run>) : undefined,
  );

function FrameNumber() {
  const given = useConfigValue<number>('frame');
  const shown = useShown()?.result.frame?.number ?? given;
  return (
    <TextInput label="Frame" value={String(shown)} onCommit={(text) => change({ frame: numberOf(text) })} />
  );
}

function Filter() {
  const filter = useConfigValue<string>('filter');
  return (
    <TextInput
      label="Filter"
      className="mono"
      placeholder="trigger, or: eht mcs>=7"
      value={filter}
      onCommit={(text) => change({ filter: text.trim() })}
    />
  );
}

function Extra() {
  const [shown, filter] = [useShown(), useConfigValue<string>('filter')];
  return (
    <>
      <OpenData label="Open a capture" about="A pcap or pcapng file with 802.11 frames" />
      <ul className="type-counts" aria-label="Frames by type">
        {shown?.result.types.map(({ type, frames }, n) => {
          const own = shown.plot.typeFilters[n];
          return (
            <li key={type}>
              <button
                aria-pressed={filter === own}
                onClick={() => change({ filter: filter === own ? '' : own })}
              >
                {type} <span className="muted">{fixed(frames)}</span>
              </button>
            </li>
          );
        })}
      </ul>
    </>
  );
}

export const view: LabView<Props> = { Main, Extra, controls: { filter: Filter, frame: FrameNumber } };

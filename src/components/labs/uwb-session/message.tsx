import type { Decoded } from '../../../engine/bits/format';
import type { Param } from '../../../engine/core/param';
import { citation } from '../../../engine/core/source';
import { count } from '../../../engine/core/words';
import { params as settings } from '../../../engine/uwb/session/lab';
import { ASSUMED } from '../../../engine/uwb/session/sources';
import { change } from '../../../state/actions';
import { Inspect } from '../../views/inspect';
import { duration, fixed } from '../../views/units';
import type { Message } from './view';

const settingOf = (key: string) => (settings as Record<string, Param | undefined>)[key];

function shown(key: string, value: unknown): string {
  const control = settingOf(key)?.control;
  const option = control?.kind === 'choice' ? control.options.find((one) => one.value === value) : undefined;
  if (option) return option.label;
  return typeof value === 'boolean' ? ['No', 'Yes'][Number(value)] : [value].flat().join(', ');
}

const labelOf = (key: string) => settingOf(key)?.label ?? key[0].toUpperCase() + key.slice(1);

export const describeChanges = (changes: object) =>
  Object.entries(changes)
    .filter(([, value]) => value !== null)
    .map(([key, value]) => `${labelOf(key).toLowerCase()} ${shown(key, value)}`)
    .join(', ');

function carriersOf({ signal }: Message): string | undefined {
  const [first, ...others] = signal?.centersMhz ?? [];
  return first ? `${[first, ...others.slice(-1)].join(' to ')} MHz` : undefined;
}

/** What the sequence chart says after a message's name. */
export function detailOf(message: Message, words: Decoded[]): string | undefined {
  const { status, transmissions } = message.params;
  if (status) return String(status);
  if (message.signal) return carriersOf(message);
  if (message.processed) return count(message.processed.flatMap(({ targets }) => targets).length, 'target');
  if (transmissions) return `carrier ${transmissions}`.replace(/ (?=\d+ to)/, 's ');
  return words[0]?.fields
    .find((field) => field.name === 'sbpStatusCode')
    ?.meaning.toLowerCase()
    .replace(/.*suggested.*/, 'suggests changes');
}

export function MessageInspector({ message, dropped }: { message: Message; dropped: string[] }) {
  const { id, name, from, to, startRstu, slots, octets, airtimeNs, inBand, params, signal } = message;
  const { codeIndex, psr, sfd, ssr, segments } = signal ?? {};
  const named = Object.entries({ ...params, ...(signal && { codeIndex, psr, sfd, ssr, segments }) });
  const facts = {
    From: `${from} to ${to.join(', ')}`,
    Starts: `${fixed(startRstu)} RSTU`,
    Size: octets ? count(octets, 'octet') : undefined,
    Airtime: inBand
      ? `${duration(airtimeNs)}${slots ? `, in ${count(slots, 'slot')}` : ''}`
      : 'None: out of band',
    Carrier: carriersOf(message),
    // An SBP report's `from` names the responders, not its sender.
    ...Object.fromEntries(
      named.map(([key, value]) => [key === 'from' ? 'Reports of' : labelOf(key), shown(key, value)]),
    ),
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

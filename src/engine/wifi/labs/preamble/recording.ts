import { decode } from '../../../bits/decode';
import { parseInput } from '../../../bits/input';
import { sameJson, sum } from '../../../core/collections';
import { error, info, type Finding } from '../../../core/finding';
import { InputError, isInputError, messageOf } from '../../../core/input-error';
import { finish, within, type Work } from '../../../core/work';
import type { Recording } from '../../../files/iq/recording';
import { conditioned } from '../../rx/dc';
import { Fewest } from '../../rx/fewest';
import { dataObjections, limitNotes, ruleObjections } from '../../rx/objections';
import type { Sighting } from '../../rx/reading';
import { receivePpdu, Triggers, type Received } from '../../rx/receive';
import { scanning, scanOf } from '../../rx/scan';
import { ASSUMED } from '../../rx/sources';
import { summarize } from '../../rx/summary';
import { isTriggerBased } from '../../rx/vector-of';
import { bytesOfWord } from '../../spec/frames/build';
import { TRIGGER } from '../../spec/trigger/format';
import { overviewOf, pictureOf } from '../picture';
import { configOf, MAX_CARRIED_OCTETS } from './config-of';
import { listRecording, shownIn } from './listing';
import type { PreambleConfig } from './params';

/** Of all the PSDUs that the entries' configs carry, so that a long recording's result stays small. */
const MAX_OCTETS_IN_CONFIGS = 2 ** 21;

const psduOctetsIn = ({ data }: Received) =>
  sum(data?.users.map(({ reception }) => reception?.psdu.length ?? 0) ?? []);

/** An entry of `ppdus`. `room` is for the PSDUs in its config. */
export function entryOf(recording: Recording, received: Received, room = MAX_CARRIED_OCTETS) {
  const carriesPsdus = psduOctetsIn(received) <= Math.min(room, MAX_CARRIED_OCTETS);
  return {
    ...summarize(recording, received),
    config: received.data ? configOf(received.data, carriesPsdus) : null,
  };
}

export type PpduEntry = ReturnType<typeof entryOf>;

function givenTrigger(text: string): { bytes?: Uint8Array; findings: Finding[] } {
  if (!text.trim()) return { findings: [] };
  try {
    const word = decode(TRIGGER, parseInput(TRIGGER, text, /^[01\s]{190,}$/.test(text) ? 'bits' : 'hex'));
    // Simulators write zeros for the FCS.
    const fault = word.findings.find(
      ({ severity, path }) =>
        severity === 'error' &&
        (path === 'frameControl' || (path === 'fcs' && word.values.fcs) || !word.values.variant),
    );
    if (fault) throw new InputError(fault.message);
    return { bytes: bytesOfWord(word), findings: [] };
  } catch (thrown) {
    if (!isInputError(thrown)) throw thrown;
    const fix = { label: 'Clear it', patch: { trigger: '' } };
    return {
      findings: [
        error('trigger', `The Trigger cannot be read. ${messageOf(thrown)}`, ASSUMED.dataReceiver, fix),
      ],
    };
  }
}

/** What a user may know of a recording's TB PPDUs. */
type Given = Pick<PreambleConfig, 'trigger' | 'primary'>;

/** Decodes the payloads of a recording's PPDUs, which it is given in their order. */
class Decoder {
  readonly findings = new Fewest();
  readonly triggers: Triggers;
  private room = MAX_OCTETS_IN_CONFIGS;
  private number = 0;

  constructor(
    private readonly recording: Recording,
    readonly given: Given,
  ) {
    const { bytes, findings } = givenTrigger(given.trigger);
    this.triggers = new Triggers(bytes);
    this.findings.add(findings);
  }

  receive = (sighting: Sighting) =>
    receivePpdu(this.recording, sighting, this.triggers.before(sighting), this.given.primary);

  /** Takes in the next PPDU, and gives its entry. */
  enter(received: Received): PpduEntry {
    const entry = entryOf(this.recording, received, this.room);
    const where = [`ppdus.${this.number}`, `PPDU ${++this.number}: `] as const;
    this.findings.add([
      ...ruleObjections(received, ...where),
      ...dataObjections(received, ...where),
      ...limitNotes(entry, ...where),
    ]);
    this.room -= psduOctetsIn(received);
    this.triggers.note(received);
    return entry;
  }
}

/** How far a recording's payloads are decoded. Only the entries are kept, and not the PSDUs. */
interface Decoding {
  decoder: Decoder;
  entries: PpduEntry[];
  /** By PPDU: the Trigger that it was read with. */
  answered: Map<number, Uint8Array>;
}

const decodings = new WeakMap<Recording, Decoding>();

/** Work that is dropped goes on from the last whole PPDU. */
function* decodeAll(recording: Recording, { trigger, primary }: Given): Work<Decoding> {
  const given = { trigger, primary };
  let decoding = decodings.get(recording);
  if (!decoding || !sameJson(decoding.decoder.given, given)) {
    decoding = { decoder: new Decoder(recording, given), entries: [], answered: new Map() };
    decodings.set(recording, decoding);
  }
  const { decoder, entries, answered } = decoding;
  const { sightings, ppdus } = scanOf(recording);
  for (let n = entries.length; n < ppdus.length; n = entries.length) {
    const trigger = decoder.triggers.before(sightings[n]);
    const received = yield* within(n / ppdus.length, (n + 1) / ppdus.length, decoder.receive(sightings[n]));
    // Another run may have got there in between.
    if (n < entries.length) continue;
    entries.push(decoder.enter(received));
    if (trigger && isTriggerBased(received.reading)) answered.set(n, trigger);
    yield (n + 1) / ppdus.length;
  }
  return decoding;
}

/** Each entry of `ppdus`, and then the findings. It keeps none of them, so a recording may have any number. */
export function* entriesOf(recording: Recording, given: Given): Generator<PpduEntry, Finding[]> {
  const [decoder, all] = [new Decoder(recording, given), scanning(recording)];
  let next = all.next();
  for (; !next.done; next = all.next()) yield decoder.enter(finish(decoder.receive(next.value[0])));
  return [...next.value, ...decoder.findings.list];
}

function* described(recording: Recording, given: Given) {
  const { entries, decoder } = yield* decodeAll(recording, given);
  const listed = listRecording(recording);
  return { ...listed, ppdus: [...entries], findings: [...listed.findings, ...decoder.findings.list] };
}

export const describeRecording = (
  recording: Recording,
  { trigger = '', primary = null }: Partial<Given> = {},
) => finish(described(recording, { trigger, primary }));

/** By recording: the PPDU that was last shown, and what it was read with. */
const lastShown = new WeakMap<Recording, { key: string; received?: Received }>();

const keyOf = ({ ppduNumber, trigger, primary }: PreambleConfig) => [ppduNumber, trigger, primary].join();

export function shownPpdu(config: PreambleConfig, recording: Recording) {
  if (lastShown.get(recording)?.key !== keyOf(config)) finish(inspect(config, recording));
  const received = lastShown.get(recording)?.received;
  const carriesPsdus = received !== undefined && psduOctetsIn(received) <= MAX_CARRIED_OCTETS;
  return { number: shownIn(recording, config) + 1, received, carriesPsdus };
}

export function* inspect(config: PreambleConfig, recording: Recording) {
  const { findings, ...result } = yield* within(0, 0.98, described(recording, config));
  const shown = shownIn(recording, config);
  const sighting = scanOf(recording).sightings.at(shown);
  const received =
    sighting &&
    (yield* within(
      0.98,
      1,
      receivePpdu(recording, sighting, decodings.get(recording)?.answered.get(shown), config.primary),
    ));
  lastShown.set(recording, { key: keyOf(config), received });
  const plot = {
    kind: 'recording' as const,
    shown,
    overview: overviewOf(conditioned(recording)),
    picture: received ? pictureOf(recording, received) : null,
    /** That of the PPDU that is shown, with its PSDUs even where its entry had no room for them. */
    config: received ? entryOf(recording, received).config : null,
  };
  if (config.ppduNumber > Math.max(1, shown + 1))
    findings.push(
      info(
        'ppduNumber',
        `The recording has no PPDU ${config.ppduNumber}, so its last is shown.`,
        ASSUMED.receiver,
      ),
    );
  return { result, plot, findings };
}

/** Each PPDU in turn, decoded afresh. What is wrong with their data is added to `findings` on the way. */
export function* eachPpdu(recording: Recording, given: Given, findings: Finding[] = []): Generator<Received> {
  const { bytes, findings: unread } = givenTrigger(given.trigger);
  const triggers = new Triggers(bytes);
  const found = new Fewest();
  found.add(unread);
  for (const [n, sighting] of scanOf(recording).sightings.entries()) {
    const received = finish(receivePpdu(recording, sighting, triggers.before(sighting), given.primary));
    triggers.note(received);
    found.add(dataObjections(received, `ppdus.${n}`, `PPDU ${n + 1}: `));
    yield received;
  }
  findings.push(...found.list);
}

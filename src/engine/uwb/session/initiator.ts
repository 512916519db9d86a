import { indices, sameJson } from '../../core/collections';
import type { Inbox, Process } from '../../core/processes';
import { SENSING_CONTROL } from '../ies/sensing-control';
import { reportBits } from '../profile/size';
import { hasControlFields } from '../profile/window';
import { blockRstu, controlFrame, INITIATOR, responderName } from './control';
import { valuesOf, wordOf } from './messages';
import type { Network, Received } from './network';
import { partOfRound, sensingPacket, signalOf } from './packet';
import { planRound, type Turn } from './plan';
import { namedTerms, sensingControl, sharedPart, termsIn, termsOf, type Terms } from './terms';
import { updated } from './updates';

/** A link is one device's packets or its reports. */
export interface Round {
  block: number;
  slots: number;
  links: number;
  heard: number;
}

/** Whether a report is what these terms ask for, as far as its bits tell. */
function isAsAgreed(terms: Terms, { covers }: Turn, { words: [word] }: Received): boolean {
  if (!word || terms.resultFormat === 'processed') return !word && terms.resultFormat === 'processed';
  if (hasControlFields(terms) && valuesOf(word).bitmapOffset !== terms.offset) return false;
  return terms.bitmapMode === 2 || word.bits.length === reportBits(terms, { carriers: covers.length });
}

/** What every scenario's initiator can do. */
export class Initiator {
  /** The responders that have accepted, with their terms as it knows them. */
  readonly members = new Map<string, Terms>();
  /** The same, as they were when setup ended. */
  agreements = new Map<string, Terms>();
  readonly rounds: Round[] = [];
  /** What it asks for. The shared part follows what responders have accepted. */
  own: Terms;
  private readonly inbox: Inbox<Received>;
  /** Those that it has not heard from since an update. */
  private unconfirmed: string[] = [];

  constructor(private readonly net: Network) {
    this.inbox = net.listen(INITIATOR);
    this.own = termsOf(net.config);
  }

  take(isWanted: (frame: Received) => boolean, deadline?: number) {
    return this.inbox.take(isWanted, deadline);
  }

  /** Asks a responder to join, and asks again if it prefers something else. */
  *setUp(name: string, wish = this.own): Process {
    const { net } = this;
    const { retries, slotRstu, acceptsChanges } = net.config;
    const word = wordOf(SENSING_CONTROL, sensingControl(net.config, wish));
    const asked = termsIn(wish, valuesOf(word));
    const isAcked = yield* net.send(INITIATOR, name, {
      kind: 'setup-request',
      params: namedTerms(asked),
      words: [word],
    });
    // The answer may come even if the Ack was lost, and may itself need every retry.
    const answer = yield* this.take(
      ({ kind, from }) => kind === 'setup-response' && from === name,
      net.clock.now + (2 * retries + 2) * slotRstu,
    );
    if (answer?.params.status === 'accept') {
      this.own = { ...this.own, ...sharedPart(asked) };
      return void this.members.set(name, asked);
    }
    if (answer && acceptsChanges)
      return yield* this.setUp(name, termsIn(asked, valuesOf(answer.words[0]), answer.params));
    this.members.delete(name);
    if (answer)
      net.enter(INITIATOR, `Rejected by ${name}`, `was rejected by ${name}, and goes on without it`);
    else
      net.enter(
        INITIATOR,
        `No answer from ${name}`,
        `got no ${isAcked ? 'response' : 'Ack'} from ${name}, and goes on without it`,
      );
  }

  /** Asks again those that accepted a packet or carriers which a later one turned down. */
  *endSetup(): Process {
    const isBehind = ([, terms]: [string, Terms]) => !sameJson(sharedPart(terms), sharedPart(this.own));
    for (let member; (member = [...this.members].find(isBehind));)
      yield* this.setUp(member[0], { ...member[1], ...sharedPart(this.own) });
    this.agreements = new Map(this.members);
  }

  /** Takes the updates of a measurement, and tells whether its control frame carries the terms. */
  private update(measurement: number): boolean {
    const { updates, repeatsUpdates } = this.net.config;
    const before = [...this.members];
    for (const change of updates.filter((one) => one.measurement === measurement)) {
      this.own = updated(this.own, change);
      for (const [name, terms] of this.members) this.members.set(name, updated(terms, change));
    }
    if (sameJson(before, [...this.members])) return repeatsUpdates && this.unconfirmed.length > 0;
    this.unconfirmed = [...this.members.keys()];
    return true;
  }

  /** One measurement, from 1, in the first round of the next free block. Gives the frames of each whole link. */
  *measure(measurement: number): Process<Received[][]> {
    const { net, members } = this;
    const { config, clock } = net;
    const hasTerms = this.update(measurement);
    const { turns, slots, audience } = planRound(config, this.own, members);
    const roundSlots = Math.max(config.slotsPerRound, slots);
    const start = net.reserve(roundSlots * config.slotRstu, blockRstu(config));
    const block = start / blockRstu(config);

    yield* clock.until(start);
    const fields = hasTerms ? [...members.values()].map((terms) => sensingControl(config, terms)) : [];
    if (members.size)
      net.broadcast(INITIATOR, [...members.keys()], controlFrame(block, [...members.keys()], turns, fields));
    for (const { slot, covers } of turns.filter(({ device }) => device === INITIATOR)) {
      yield* clock.until(start + slot * config.slotRstu);
      net.broadcast(INITIATOR, audience, sensingPacket(this.own, block, covers));
    }
    // A report out of band takes a slot of time too.
    const deadline = start + Math.max(roundSlots, 3, turns[turns.length - 1].slot + 1) * config.slotRstu;
    const awaited = turns.filter(({ device }) => device !== INITIATOR || audience.includes(INITIATOR));
    return yield* this.collect(awaited, { block, slots }, deadline);
  }

  private *collect(
    turns: Turn[],
    round: Pick<Round, 'block' | 'slots'>,
    deadline: number,
  ): Process<Received[][]> {
    const { net, own } = this;
    const links = new Map<string, { device: string; frames: (Received | undefined)[] }>();
    const unlike = new Set<string>();
    for (const turn of turns) {
      const { device, kind, covers } = turn;
      const part = partOfRound(own, round.block, covers);
      const signal = kind === 'sensing' ? signalOf(own, covers) : undefined;
      const frame = yield* this.take(
        (one) => one.from === device && sameJson(one.params, part) && sameJson(one.signal, signal),
        deadline,
      );
      const isUnlike =
        frame && kind === 'report' && !isAsAgreed(this.members.get(device) ?? own, turn, frame);
      if (isUnlike) unlike.add(device);
      const key = `${device} ${kind}`;
      links.set(key, { device, frames: [...(links.get(key)?.frames ?? []), isUnlike ? undefined : frame] });
    }
    const whole = [...links.values()].filter(({ frames }) => frames.every(Boolean));
    const missing = new Set(
      [...links.values()].filter((link) => !whole.includes(link)).map(({ device }) => device),
    );
    this.unconfirmed = this.unconfirmed.filter((name) => missing.has(name));
    this.rounds.push({ ...round, links: links.size, heard: whole.length });
    const why = unlike.size
      ? `: ${[...unlike].join(', ')} reported with other parameters than it expects`
      : '';
    const problem = `has no CIR of ${[...missing].join(', ')} in block ${round.block}${why}`;
    net.enter(INITIATOR, `${whole.length} of ${links.size} CIRs`, missing.size ? problem : undefined);
    return whole.map(({ frames }) => frames as Received[]);
  }

  *terminate(): Process {
    const names = [...this.members.keys()];
    this.members.clear();
    for (const name of names)
      yield* this.net.send(INITIATOR, name, { kind: 'termination', params: {}, words: [] });
    this.net.enter(INITIATOR, 'Idle');
  }
}

/** A session that the initiator runs for itself. */
export function* ownSession(net: Network, initiator: Initiator, invited: number): Process {
  for (const position of indices(invited)) yield* initiator.setUp(responderName(position));
  yield* initiator.endSetup();
  if (net.config.scenario !== 'mono' && !initiator.members.size)
    return net.enter(INITIATOR, 'No session', 'has no responder, so there is no session');
  for (let n = 1; n <= net.config.blocks; n++) yield* initiator.measure(n);
  yield* initiator.terminate();
}

import { indices } from '../../core/collections';
import type { Inbox, Process } from '../../core/processes';
import { SENSING_CONTROL } from '../ies/sensing-control';
import {
  bitmapLengthIn,
  blockRstu,
  INITIATOR,
  responderName,
  respondersTransmit,
  sensingControl,
} from './control';
import type { SessionConfig } from './lab';
import { valuesOf, wordOf } from './messages';
import type { Network, Received } from './network';

/** The slots from 0 that a round needs: control, the sensing packets, and the reports in band. */
export function slotsNeeded(config: SessionConfig, responders: number): number {
  if (config.scenario === 'mono') return 2;
  if (respondersTransmit(config)) return 1 + responders;
  return 2 + (config.reportBand === 'in' ? responders * config.reportSlots : 0);
}

/** What every scenario's initiator can do. It keeps the responders that have accepted. */
export class Initiator {
  readonly members: string[] = [];
  /** For each round: its block, and the responders whose CIR or report it brought. */
  readonly rounds: { block: number; scheduled: string[]; heard: string[] }[] = [];
  /** What each responder has accepted. */
  readonly bitmapLengths = new Map<string, number>();
  private readonly inbox: Inbox<Received>;

  constructor(private readonly net: Network) {
    this.inbox = net.listen(INITIATOR);
  }

  take(isWanted: (frame: Received) => boolean, deadline?: number) {
    return this.inbox.take(isWanted, deadline);
  }

  /** Asks a responder to join, and asks again if it prefers something else. */
  *setUp(name: string, bitmapLength: number): Process {
    const { net } = this;
    const { retries, slotRstu, acceptsChanges, reportBand } = net.config;
    const words = [wordOf(SENSING_CONTROL, sensingControl(net.config, bitmapLength))];
    const isAcked = yield* net.send(INITIATOR, name, {
      kind: 'setup-request',
      params: { reports: reportBand === 'in' ? 'in band' : 'out of band' },
      words,
    });
    // The answer may come even if the Ack was lost, and may itself need every retry.
    const answer = yield* this.take(
      ({ kind, from }) => kind === 'setup-response' && from === name,
      net.clock.now + (2 * retries + 2) * slotRstu,
    );
    if (!answer)
      return net.enter(
        INITIATOR,
        `No answer from ${name}`,
        `got no ${isAcked ? 'response' : 'Ack'} from ${name}, and goes on without it`,
      );
    if (answer.params.status === 'accept') {
      this.bitmapLengths.set(name, bitmapLength);
      return void this.members.push(name);
    }
    if (acceptsChanges) return yield* this.setUp(name, bitmapLengthIn(valuesOf(answer.words[0])));
    net.enter(INITIATOR, `Rejected by ${name}`, `was rejected by ${name}, and goes on without it`);
  }

  /** One measurement, in the first round of the next free block. Gives the frames that the responders sent. */
  *measure(): Process<Received[]> {
    const { net, members } = this;
    const { config, clock } = net;
    const { slotRstu, reportSlots, reportBand } = config;
    const roundRstu = Math.max(config.slotsPerRound, slotsNeeded(config, members.length)) * slotRstu;
    const start = net.reserve(roundRstu, blockRstu(config));
    const block = start / blockRstu(config);
    const slotOf = (n: number) =>
      respondersTransmit(config) ? 1 + n : 2 + (reportBand === 'in' ? n * reportSlots : 0);

    yield* clock.until(start);
    const schedule = Object.fromEntries(members.map((name, n) => [`slot of ${name}`, slotOf(n)]));
    if (members.length)
      net.broadcast(INITIATOR, [...members], { kind: 'control', params: { block, ...schedule }, words: [] });
    yield* clock.until(start + slotRstu);
    if (!respondersTransmit(config))
      net.broadcast(INITIATOR, members.length ? [...members] : [INITIATOR], {
        kind: 'sens',
        params: { block },
        words: [],
      });

    const expected = Math.max(1, members.length);
    const frames: Received[] = [];
    const isOfRound = ({ kind, params }: Received) =>
      (kind === 'sens' || kind === 'report') && params.block === block;
    const deadline = start + Math.max(roundRstu, 3 * slotRstu);
    for (let frame; frames.length < expected && (frame = yield* this.take(isOfRound, deadline));)
      frames.push(frame);
    const heard = frames.map(({ from }) => from);
    const scheduled = members.length ? [...members] : [INITIATOR];
    const missing = scheduled.filter((name) => !heard.includes(name));
    this.rounds.push({ block, scheduled, heard });
    net.enter(
      INITIATOR,
      `${heard.length} of ${expected} CIRs`,
      missing.length ? `has no CIR of ${missing.join(', ')} in block ${block}` : undefined,
    );
    return frames;
  }

  *terminate(): Process {
    for (const name of this.members.splice(0))
      yield* this.net.send(INITIATOR, name, { kind: 'termination', params: {}, words: [] });
    this.net.enter(INITIATOR, 'Idle');
  }
}

/** A session that the initiator runs for itself. */
export function* ownSession(net: Network, initiator: Initiator): Process {
  const { scenario, responders, bitmapLength, blocks } = net.config;
  const invited =
    scenario === 'mono' ? 0 : Math.min(responders.length, scenario.startsWith('bi') ? 1 : Infinity);
  for (const position of indices(invited)) yield* initiator.setUp(responderName(position), bitmapLength);
  if (scenario !== 'mono' && !initiator.members.length)
    return net.enter(INITIATOR, 'No session', 'has no responder, so there is no session');
  for (let n = 0; n < blocks; n++) yield* initiator.measure();
  yield* initiator.terminate();
}

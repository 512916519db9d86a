import { sameJson } from '../../core/collections';
import type { Inbox, Process } from '../../core/processes';
import { SENSING_CONTROL } from '../ies/sensing-control';
import type { Capabilities } from './capabilities';
import { addressOf, blockRstu, INITIATOR, RSTU_PER_MS, slotsIn, updateFor } from './control';
import { valuesOf, wordOf } from './messages';
import type { Network, Received } from './network';
import { partOfRound, sensingPacket, signalOf } from './packet';
import { dutiesOf, sequenceOf } from './plan';
import { reporter } from './reporting';
import {
  canMeet,
  defaultTerms,
  differingParts,
  namedTerms,
  preferredTerms,
  sensingControl,
  termsIn,
  type Terms,
} from './terms';

/** Idle, then in a session from an accepted request until a termination or a long silence. */
export class Responder {
  private terms?: Terms;
  private readonly report = reporter();

  constructor(
    private readonly net: Network,
    private readonly name: string,
    private readonly inbox: Inbox<Received>,
    private readonly can: Capabilities,
  ) {}

  *run(): Process {
    const { net, name } = this;
    const silenceRstu = Math.max(4 * blockRstu(net.config), 256 * RSTU_PER_MS);
    const isForMe = ({ kind }: Received) =>
      kind === 'setup-request' || kind === 'control' || kind === 'termination';
    for (;;) {
      const frame = yield* this.inbox.take(isForMe, this.terms ? net.clock.now + silenceRstu : Infinity);
      if (frame?.kind === 'control') {
        yield* this.follow(frame);
      } else if (frame?.kind === 'setup-request') {
        this.answer(frame);
      } else {
        this.terms = undefined;
        if (frame) net.enter(name, 'Idle');
        else net.enter(name, 'Timed out', 'heard nothing more from the initiator, and ended its session');
      }
    }
  }

  private answer({ words, params }: Received): void {
    const { net, name, can } = this;
    const asked = termsIn(defaultTerms(net.config), valuesOf(words[0]), params);
    const preferred = preferredTerms(asked, can);
    this.terms = canMeet(asked, can) ? asked : undefined;
    const [part, ...others] = differingParts(asked, preferred);
    net.enter(
      name,
      this.terms ? 'In session' : others.length ? 'Prefers other terms' : `Prefers another ${part}`,
    );
    const response = this.terms
      ? { params: { status: 'accept' }, words: [] }
      : {
          params: { status: 'reject', ...namedTerms(preferred) },
          words: [wordOf(SENSING_CONTROL, sensingControl(net.config, preferred))],
        };
    // It goes on listening while its answer waits for a slot or an Ack.
    net.clock.spawn(net.send(name, INITIATOR, { kind: 'setup-response', ...response }));
  }

  /** Takes the update that a control frame may carry, and plays its part in the round that it opens. */
  private *follow(control: Received): Process {
    const { net, name } = this;
    const slots = slotsIn(control, name);
    if (!this.terms || !slots.length) return;
    const update = updateFor(control, name);
    const terms = update ? termsIn(this.terms, valuesOf(update)) : this.terms;
    if (!sameJson(terms, this.terms)) net.enter(name, 'Updated');
    this.terms = terms;
    if (!canMeet(terms, this.can))
      return net.enter(
        name,
        'Cannot follow',
        'does not support the updated parameters, and sits out the round',
      );
    const duties = dutiesOf(terms);
    if (duties.length !== slots.length)
      return net.enter(
        name,
        'Cannot follow',
        'is given slots that do not fit its parameters, and sits out the round',
      );

    const block = Number(control.params.block);
    for (const [n, { kind, covers }] of duties.entries()) {
      const start = block * blockRstu(net.config) + slots[n] * net.config.slotRstu;
      if (kind === 'report') {
        yield* this.reportAt(start, terms, block, covers);
      } else {
        yield* net.clock.until(start);
        net.broadcast(name, [INITIATOR], sensingPacket(terms, block, covers));
      }
    }
  }

  /** It receives only the packets that it expects, on the carriers where it expects them, and needs all of them. */
  private *reportAt(start: number, terms: Terms, block: number, covers: number[]): Process {
    const { net, name } = this;
    for (const packet of sequenceOf(terms)) {
      if (packet.kind !== 'sensing' || !covers.includes(packet.covers[0])) continue;
      const expected = signalOf(terms, packet.covers);
      const isExpected = ({ params, signal }: Received) =>
        params.block === block && sameJson(signal, expected);
      if (!(yield* this.inbox.take(isExpected, start))) return net.enter(name, 'Nothing to report');
    }
    yield* net.clock.until(start);
    const content = this.report(terms, covers, start / (1000 * RSTU_PER_MS), start + addressOf(name));
    const params = partOfRound(terms, block, covers);
    net.broadcast(name, [INITIATOR], { kind: 'report', params, ...content }, terms.reportBand === 'in');
  }
}

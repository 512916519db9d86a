import { indices } from '../../core/collections';
import type { Process } from '../../core/processes';
import { AX, BN, motion } from '../../wifi/spec/sources';
import { mayAnswer, solicit } from '../core/control';
import type { Device } from '../core/device';
import type { Txop } from '../core/hooks';
import { planWith } from '../core/plan';
import { equalShares, MOST_USERS_IN_CHANNEL, tbReply } from '../core/ppdus';
import type { Radio } from '../core/radio';
import { why, type Says } from '../core/trace';
import { countOf, SIFS_US } from '../core/units';
import { pull, uplinkQueues, whereSent, type Grant } from '../core/uplink';
import type { World } from '../core/world';

const POLL_INTERVAL_US = 4000;
const MAX_POLLED = 36;

/** The most that the Queue Size of QoS Control can say. */
export const BASELINE_OCTETS = 2_147_328;

/** A client with more than this waits for one that has less than half as much. */
const LARGE_OCTETS = 1_000_000;

const POLLS = why(AX.at('26.5.5'), 'The AP asks its clients how much they have to send.');
const GRANTS = why(AX.at('26.5.2'), 'The AP gives RUs to clients that reported a backlog.');

const REPORTS = why(
  BN.at('Motions #257 and #13'),
  'Its backlog is past what QoS Control can say, so it reports the rest beside that.',
);
const GRANTS_AWAY = why(
  motion(128),
  'The AP gives RUs on the NPCA primary channel. The Trigger says so, and its RUs count from there.',
);

/** The least TXOP that is worth a Trigger. */
export const TRIGGERING_US = 500;

/** `onEnhanced` is set if reports go on past what QoS Control can say, and `isAlways` if no client contends. */
export const reporting = () => ({ onEnhanced: undefined as (() => void) | undefined, isAlways: false });

function reportOf(world: World, client: Radio): Says {
  const octets = uplinkQueues(client).reduce((sum, queue) => sum + queue.octets, 0);
  const queueSize = Math.min(octets, BASELINE_OCTETS);
  const { onEnhanced } = world.share(reporting);
  if (!onEnhanced || octets === queueSize || !client.device.isUhr || !client.device.ap.isUhr)
    return { queueSize };
  onEnhanced();
  client.note('Enhanced BSR', REPORTS, { enhancedBsr: octets - queueSize });
  return { queueSize, enhancedBsr: octets - queueSize };
}

/** What an AP knows of its clients' backlogs, and how it triggers them. */
export class Scheduler {
  /** In the order in which they were last served. */
  private readonly known = new Map<Radio, number>();
  pollAt = 0;
  private polled = 0;

  constructor(
    private readonly world: World,
    private readonly ap: Device,
    private readonly onTriggered: () => void,
  ) {}

  get knowsOfAny(): boolean {
    return this.known.size > 0;
  }

  private learn(reports: ReadonlyMap<Radio, Says>): void {
    for (const [client, { queueSize, enhancedBsr = 0 }] of reports) {
      this.known.delete(client);
      if (queueSize) this.known.set(client, Number(queueSize) + Number(enhancedBsr));
    }
  }

  private grants(): Grant[] {
    const least = Math.min(...this.known.values());
    return [...this.known].flatMap(([client, octets]) =>
      octets > Math.max(LARGE_OCTETS, 2 * least) ? [] : [{ client, octets }],
    );
  }

  private *poll(txop: Txop): Process {
    const { world, known } = this;
    const { radio } = txop;
    this.pollAt = world.now + POLL_INTERVAL_US;
    const senders = new Set(
      world.flows.flatMap(({ queue }) => (queue.to === this.ap ? queue.from.radios[0] : [])),
    );
    for (const client of known.keys()) if (!senders.has(client)) known.delete(client);
    const { channels } = planWith(world, txop, radio, undefined, true);
    const unknown = [...senders].filter((client) => !known.has(client));
    const count = Math.min(unknown.length, MAX_POLLED, MOST_USERS_IN_CHANNEL * countOf(channels));
    const to = indices(count).map(() => unknown[this.polled++ % unknown.length]);
    if (!to.length) return;
    const answerOf = (client: Radio) =>
      mayAnswer(world, client) ? { name: 'QoS Null' as const, says: reportOf(world, client) } : undefined;
    const given = {
      name: 'BSRP',
      to,
      reply: tbReply(equalShares(channels, to.length)),
      why: POLLS,
      says: whereSent(radio),
    };
    this.learn(yield* solicit(world, { radio, channels }, given, answerOf));
    yield world.now + SIFS_US;
  }

  /** One TXOP: a poll if it is time, and then Triggers while any client has something. */
  *run(txop: Txop): Process<boolean> {
    const { world } = this;
    const { channel, primary } = txop.radio;
    if (world.now >= this.pollAt) yield* this.poll(txop);
    for (;;) {
      const reports = yield* pull(
        world,
        txop,
        this.grants(),
        channel === primary ? GRANTS : GRANTS_AWAY,
        (client) => reportOf(world, client),
      );
      if (!reports) return true;
      if (!reports.size) this.known.clear();
      if (!reports.size) return false;
      this.onTriggered();
      this.learn(reports);
      yield world.now + SIFS_US;
    }
  }
}

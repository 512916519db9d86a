import type { Process } from '../../core/processes';
import { AX } from '../../wifi/spec/sources';
import { inTxop, mayAnswer, solicit } from '../core/control';
import type { Feature, Txop } from '../core/hooks';
import { equalShares, MOST_USERS_IN_CHANNEL, tbReply } from '../core/ppdus';
import type { Radio } from '../core/radio';
import { why, type Says } from '../core/trace';
import { BE, countOf, NEVER, SIFS_US } from '../core/units';
import { pull, uplinkQueues, type Grant } from '../core/uplink';
import type { Device, World } from '../core/world';

const POLL_INTERVAL_US = 4000;
const MAX_POLLED = 36;

/** The most that the Queue Size of QoS Control can say. */
export const BASELINE_OCTETS = 2_147_328;

/** A client with more than this waits for one that has less than half as much. */
const LARGE_OCTETS = 1_000_000;

const POLLS = why(AX.at('26.5.5'), 'The AP asks its clients how much they have to send.');
const GRANTS = why(AX.at('26.5.2'), 'The AP gives RUs to clients that reported a backlog.');

const reporting = () => ({ isEnhanced: false });

function reportOf(world: World, client: Radio): Says {
  const octets = uplinkQueues(client).reduce((sum, queue) => sum + queue.octets, 0);
  const queueSize = Math.min(octets, BASELINE_OCTETS);
  const isEnhanced = world.share(reporting).isEnhanced && client.device.isUhr && client.device.ap.isUhr;
  return { queueSize, ...(isEnhanced && octets > queueSize && { enhancedBsr: octets - queueSize }) };
}

function* schedule(world: World, ap: Device): Process {
  const [radio] = ap.radios;
  /** In the order in which they were last served. */
  const known = new Map<Radio, number>();
  const learn = (reports: Map<Radio, Says>) => {
    for (const [client, { queueSize, enhancedBsr = 0 }] of reports) {
      known.delete(client);
      if (queueSize) known.set(client, Number(queueSize) + Number(enhancedBsr));
    }
  };
  const grants = (): Grant[] => {
    const least = Math.min(...known.values());
    return [...known].flatMap(([client, octets]) =>
      octets > Math.max(LARGE_OCTETS, 2 * least) ? [] : [{ client, octets }],
    );
  };
  let pollAt = 0;
  function* run(txop: Txop): Process<boolean> {
    if (world.now >= pollAt) {
      pollAt = world.now + POLL_INTERVAL_US;
      const senders = new Set(
        world.flows.flatMap(({ queue }) => (queue.to === ap ? queue.from.radios[0] : [])),
      );
      const most = Math.min(MAX_POLLED, MOST_USERS_IN_CHANNEL * countOf(txop.channels));
      const to = [...senders].filter((client) => !known.has(client)).slice(0, most);
      for (const client of known.keys()) if (!senders.has(client)) known.delete(client);
      if (to.length) {
        const answerOf = (client: Radio) =>
          mayAnswer(world, client) ? { name: 'QoS Null' as const, says: reportOf(world, client) } : undefined;
        const reply = tbReply(equalShares(txop.channels, to.length));
        learn(yield* solicit(world, txop, { name: 'BSRP', to, reply, why: POLLS }, answerOf));
        yield world.now + SIFS_US;
      }
    }
    for (;;) {
      const reports = yield* pull(world, txop, grants(), GRANTS, (client) => reportOf(world, client));
      if (!reports) return true;
      if (!reports.size) known.clear();
      if (!reports.size) return false;
      learn(reports);
      yield world.now + SIFS_US;
    }
  }
  for (;;) {
    yield* inTxop(radio, BE, radio, 500, run);
    if (!known.size) yield pollAt;
  }
}

/** Uplink by Trigger frames, on the first link. */
export const triggered: Feature = (world) => {
  if (world.flows.some(({ spec }) => spec.direction === 'up'))
    for (const ap of world.aps) world.clock.spawn(schedule(world, ap));
  return {
    shape(plan) {
      if (plan.queue?.to.isAp) plan.from = NEVER;
    },
  };
};

/** Reports go on past what QoS Control can say. */
export const enhancedBsr: Feature = (world) => {
  world.share(reporting).isEnhanced = true;
  return {};
};

import type { Process } from '../../core/processes';
import { BASE } from '../../wifi/spec/sources';
import { BLOCK_ACK } from '../sources';
import { inTxop, solicit } from './control';
import { marksOf } from './data';
import type { Plan, Txop } from './hooks';
import { persist } from './management';
import { answerOctetsOf, reservedUs } from './plan';
import { controlUs } from './ppdus';
import type { Packet, Queue } from './queue';
import type { Radio } from './radio';
import { why, type Why } from './trace';
import { SIFS_US } from './units';
import type { World } from './world';

const SKIPS = why(
  BASE.at('10.25.6.8'),
  'It gave packets up at the retry limit, and tells the receiver not to wait for them.',
);
const ASKS = why(
  BLOCK_ACK,
  'No BlockAck came for its last A-MPDU, so it asks what arrived before it sends that again.',
);

export const REQUEST_TRIES = 8;
const REQUEST_US = controlUs(24);

const replyUsOf = (world: World) => controlUs(answerOctetsOf(world, 2, false));

/** A BlockAckReq and its answer, each with the SIFS after it. */
export const requestUsOf = (world: World) => REQUEST_US + replyUsOf(world) + 2 * SIFS_US;

/** The receiver stops waiting for what is before the sender's window, and says what it has of the rest. */
function* sendRequest(
  world: World,
  txop: Pick<Txop, 'radio' | 'channels'>,
  peer: Radio,
  queue: Queue,
  reason: Why,
  navUs: number,
): Process<boolean> {
  const { windowStart, reorder, tid } = queue;
  const says = { tid, firstSn: windowStart % 4096 };
  const given = {
    name: 'BlockAckReq',
    to: [peer],
    durationUs: REQUEST_US,
    reply: { us: replyUsOf(world) },
    navUs,
    why: reason,
    says,
  };
  const arrived: Packet[] = [];
  const answers = yield* solicit(world, txop, given, () => {
    reorder.moveTo(windowStart);
    const { packets, numbered } = queue;
    for (let n = 0; n < numbered; n++) if (packets.at(n).isReceived) arrived.push(packets.at(n));
    return {
      name: 'BlockAck',
      says: world.trace?.isOpen
        ? { ...says, acknowledged: arrived.length, bitmap: marksOf(arrived, windowStart) }
        : undefined,
    };
  });
  if (!answers.size) return false;
  queue.requestsLeft = 0;
  if (!arrived.length) return true;
  // Another link may have taken some meanwhile.
  const sent = queue.packets.take(queue.numbered);
  const done = arrived.filter((packet) => sent.includes(packet));
  queue.packets.putFirst(sent.filter((packet) => !done.includes(packet)));
  for (const packet of done) packet.flow.finish(packet);
  return true;
}

/** At the start of a TXOP, after a BlockAck was missed. It returns whether an answer came. */
export function askWhatArrived(world: World, plan: Plan): Process<boolean> {
  const queue = plan.queue as Queue;
  queue.requestsLeft--;
  const navUs = reservedUs(plan, world.now + requestUsOf(world) - SIFS_US, 0);
  return sendRequest(
    world,
    { radio: plan.txop.radio, channels: plan.channels },
    plan.peer,
    queue,
    ASKS,
    navUs,
  );
}

/** So that the receiver passes up what lies behind packets that were given up. */
export function* moveWindow(world: World, queue: Queue): Process {
  if (world.settings.maxMpdus === 1) return queue.reorder.moveTo(queue.windowStart);
  if (queue.owedRequests++) return;
  const [radio, peer] = [queue.from.radios[0], queue.to.radios[0]];
  function* skip(): Process<boolean> {
    const owed = queue.owedRequests;
    const isDue = queue.isOpen && queue.to === peer.device;
    if (isDue && !(yield* sendRequest(world, { radio, channels: 1 << radio.channel }, peer, queue, SKIPS, 0)))
      return false;
    queue.owedRequests -= owed;
    return true;
  }
  while (queue.owedRequests)
    yield* persist(world, () => inTxop(radio, queue.ac, peer, requestUsOf(world), skip));
}

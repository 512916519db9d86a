import type { Process } from '../../core/processes';
import { ACKNOWLEDGMENT, EDCA } from '../sources';
import type { Extras, Ppdu } from './air';
import type { Plan } from './hooks';
import { mcsOfRate, NEEDED_SINR } from './phy';
import { MPDU_OVERHEAD, PLAIN_OVERHEAD, plainAckUs } from './plan';
import { BLOCK_ACK_US, nonHtUs, type Shape } from './ppdus';
import type { Radio } from './radio';
import { why, type Says, type Why } from './trace';
import type { Packet, Queue } from './traffic';
import { ACS, SIFS_US, TIMEOUT_US } from './units';
import type { World } from './world';

const MAX_MPDUS = 256;
const RETRY_LIMIT = 7;

const WON = why(EDCA, 'Its backoff ended, and it holds the TXOP.');
const ANSWER = why(ACKNOWLEDGMENT, 'It answers data after SIFS, and says what arrived.');

/** The packets for one receiver in one PPDU. */
export interface Load {
  plan: Plan;
  packets: Packet[];
  octets: number;
  mcs: number;
  /** If no other user made the PPDU longer. */
  durationUs: number;
  /** How many of them arrived in this PPDU, and which did not. */
  arrived: number;
  missed: Packet[] | undefined;
}

/** The longest PPDU that leaves room for what follows it: by default, SIFS and a BlockAck. */
export const roomUs = (world: World, { until, txop, maxPpduUs }: Plan, afterUs = SIFS_US + BLOCK_ACK_US) =>
  Math.min(maxPpduUs, Math.min(until, txop.until) - world.clock.now - afterUs);

/** Takes as many packets as fit for one user of so long a PPDU, and at least `least`. */
export function load(
  world: World,
  plan: Plan,
  shape: Shape,
  user: number,
  maxUs: number,
  least = 0,
): Load | undefined {
  const queue = plan.queue as Queue;
  const { mcs } = shape.vector.users[user];
  const room = world.plainMbps ? 0 : shape.octetsIn(maxUs, user);
  let [count, octets] = [0, 0];
  for (const most = Math.min(MAX_MPDUS, queue.packets.length); count < most; count++) {
    const more = queue.packets[count].flow.spec.octets + (world.plainMbps ? PLAIN_OVERHEAD : MPDU_OVERHEAD);
    if (count >= least && octets + more > room) break;
    octets += more;
  }
  if (!count || !queue.isOpen) return undefined;
  const packets = queue.packets.splice(0, count);
  queue.inFlight.push(packets);
  for (const packet of packets) {
    if (packet.sn < 0) packet.sn = packet.flow.nextSn++;
    for (const hook of world.hooks.onSend) hook(packet);
  }
  const durationUs = world.plainMbps ? nonHtUs(octets, world.plainMbps) : shape.usOf(octets, user);
  return {
    plan,
    packets,
    octets,
    mcs: world.plainMbps ? mcsOfRate(world.plainMbps) : mcs,
    durationUs,
    arrived: 0,
    missed: undefined,
  };
}

const nonHtAnswerUs = ({ plainMbps }: World) => (plainMbps ? plainAckUs(plainMbps) : BLOCK_ACK_US);

export interface DataOptions extends Extras {
  durationUs?: number;
  /** Of the BlockAcks, if they come in a TB PPDU. */
  answerUs?: number;
  navUs?: number;
  why?: Why;
  says?: Says;
}

function describe(world: World, loads: Load[]): Says {
  const [{ plan, packets }] = loads;
  const each = (key: 'mcs' | 'octets') =>
    loads.length > 1 ? loads.map((one) => one[key]).join(', ') : loads[0][key];
  const rate: Says = world.plainMbps ? { rateMbps: world.plainMbps } : { mcs: each('mcs') };
  const { ac, tid } = plan.queue as Queue;
  const mpdus = loads.reduce((sum, one) => sum + one.packets.length, 0);
  return {
    ac: ACS[ac],
    tid,
    mpdus,
    octets: each('octets'),
    firstSn: packets[0].sn % 4096,
    retry: packets[0].tries > 0,
    ...rate,
  };
}

/** One PPDU from the radio of the loads' plans. */
export function sendData(world: World, loads: Load[], options?: DataOptions): Ppdu {
  let [channels, durationUs] = [0, 0];
  for (const one of loads) {
    channels |= one.plan.channels;
    durationUs = Math.max(durationUs, one.durationUs);
  }
  const frame = {
    name: 'Data',
    kind: 'data' as const,
    to: loads.map(({ plan }) => plan.peer),
    channels,
    durationUs: options?.durationUs ?? durationUs,
    navUs: options?.navUs ?? SIFS_US + (options?.answerUs ?? nonHtAnswerUs(world)),
    headerMcs: world.plainMbps ? loads[0].mcs : 0,
    why: options?.why ?? WON,
    says: world.trace?.isOpen ? { ...describe(world, loads), ...options?.says } : options?.says,
  };
  return world.air.send(loads[0].plan.txop.radio, frame, options);
}

/** At the PPDU's end, the receiver takes each MPDU whose share of the time had the SINR for it. */
export function land(world: World, ppdu: Ppdu, one: Load): void {
  const { air } = world;
  const { packets, mcs, plan } = one;
  const { peer, channels } = plan;
  const isFollowed =
    air.followed(ppdu, peer) &&
    !peer.isLow &&
    air.sinr(ppdu, peer, channels, ppdu.start, ppdu.start + 20) >= NEEDED_SINR[0];
  const isClear = isFollowed && air.sinr(ppdu, peer, channels, ppdu.start, ppdu.end) >= NEEDED_SINR[mcs];
  const stepUs = one.durationUs / packets.length;
  for (let n = 0; n < packets.length; n++) {
    const start = ppdu.start + n * stepUs;
    if (
      isClear ||
      (isFollowed && air.sinr(ppdu, peer, channels, start, start + stepUs) >= NEEDED_SINR[mcs])
    ) {
      packets[n].flow.receive(packets[n]);
      one.arrived++;
    } else (one.missed ??= []).push(packets[n]);
  }
  if (one.missed && ppdu.event) {
    ppdu.event.isLost = true;
    ppdu.event.says = {
      ...ppdu.event.says,
      mpdusLost: Number(ppdu.event.says?.mpdusLost ?? 0) + one.missed.length,
    };
  }
}

/** The sender retries what was not acknowledged, up to the retry limit. */
export function settle(world: World, { plan, packets, missed }: Load, isAnswered: boolean): void {
  const queue = plan.queue as Queue;
  queue.inFlight.splice(queue.inFlight.indexOf(packets), 1);
  const failed = isAnswered ? missed : packets;
  const again = failed?.filter((packet) => ++packet.tries <= RETRY_LIMIT || world.plainMbps);
  if (again?.length) {
    queue.packets.unshift(...again);
    for (const radio of queue.from.radios) radio.contend(queue.ac, true);
  }
  const kept = again && new Set(again);
  for (const packet of packets) if (!kept?.has(packet)) packet.flow.finish(packet);
}

/** What a responder adds to an answer. Undefined if no feature adds anything. */
export function feedbackOf(world: World, responder: Radio, solicitor: Ppdu): Says | undefined {
  if (!world.hooks.answer.length) return undefined;
  const says: Says = {};
  for (const hook of world.hooks.answer) hook(responder, says, solicitor);
  return Object.keys(says).length ? says : undefined;
}

/** What a BlockAck says of a load, for the trace. */
export function scoreOf({ plan, packets, arrived, missed }: Load): Says {
  const first = Math.min(...packets.map(({ sn }) => sn));
  const marks: number[] = [];
  for (const packet of packets) {
    if (missed?.includes(packet)) continue;
    while (marks.length < packet.sn - first) marks.push(0);
    marks[packet.sn - first] = 1;
  }
  const bitmap = marks.slice(0, MAX_MPDUS).join('');
  return { tid: (plan.queue as Queue).tid, firstSn: first % 4096, acknowledged: arrived, bitmap };
}

function sendAnswer(world: World, ppdu: Ppdu, one: Load, durationUs: number, extras?: Extras): Ppdu {
  const { plan } = one;
  const feedback = feedbackOf(world, plan.peer, ppdu);
  const frame = {
    name: world.plainMbps ? 'Ack' : feedback ? 'Multi-STA BlockAck' : 'BlockAck',
    kind: 'control' as const,
    to: [ppdu.from],
    channels: plan.channels,
    durationUs,
    navUs: 0,
    headerMcs: 0,
    why: ANSWER,
    says: world.trace?.isOpen ? { ...scoreOf(one), ...feedback } : feedback,
  };
  return world.air.send(plan.peer, frame, extras);
}

/** From SIFS after a PPDU that has landed, to the end of its BlockAcks or the timeout. It returns whether any came. */
export function* acknowledge(
  world: World,
  ppdu: Ppdu,
  loads: Load[],
  answerUs = nonHtAnswerUs(world),
): Process<boolean> {
  const extras = loads.length > 1 ? { together: { isClean: true } } : undefined;
  const answers = loads.map((one) =>
    one.arrived ? sendAnswer(world, ppdu, one, answerUs, extras) : undefined,
  );
  yield world.clock.now + (answers.some((answer) => answer?.isSent) ? answerUs : TIMEOUT_US - SIFS_US);
  let isAnswered = false;
  for (let n = 0; n < loads.length; n++) {
    const answer = answers[n];
    const isRead = !!answer && world.air.reached(answer, ppdu.from);
    if (isRead) for (const hook of world.hooks.answered) hook(ppdu.from, answer.from, answer.says ?? {});
    settle(world, loads[n], isRead);
    isAnswered ||= isRead;
  }
  return isAnswered;
}

/** A PPDU and its BlockAcks. */
export function* deliver(world: World, loads: Load[], options?: DataOptions): Process<boolean> {
  const ppdu = sendData(world, loads, options);
  yield ppdu.end;
  for (const one of loads) land(world, ppdu, one);
  yield ppdu.end + SIFS_US;
  return yield* acknowledge(world, ppdu, loads, options?.answerUs);
}

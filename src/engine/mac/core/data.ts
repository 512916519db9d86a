import type { Process } from '../../core/processes';
import { dbOfPower } from '../../dsp/decibel';
import { ACKNOWLEDGMENT } from '../sources';
import type { Air, Extras, Ppdu, Together } from './air';
import { curveOf } from './error-curves';
import { callEach, type Beam, type Plan, type Txop } from './hooks';
import { answerMbpsOf, curveOfRate, PREAMBLE_SINR, TX_MW } from './phy';
import { answerOctetsOf, answerUsOf, fitOf, reservedUs } from './plan';
import { CONTROL_MBPS, nonHtUs, PlannedShape, type Rate, type Shape } from './ppdus';
import type { Packet, Queue } from './queue';
import type { Radio } from './radio';
import { asNonHt, why, type Says, type Sent, type TraceEvent, type Why } from './trace';
import { ACS, SIFS_US, TIMEOUT_US, type Channels } from './units';
import { moveWindow, REQUEST_TRIES } from './window';
import type { World } from './world';

const ANSWER = why(ACKNOWLEDGMENT, 'It answers data after SIFS, and says what arrived.');

const SIG_CURVE = curveOf(0, 'bcc');
const SIG_OCTETS = 10;

/** A trace follows every packet of a PPDU that has no more. */
const FEW_MPDUS = 8;

/** The packets for one receiver in one PPDU. */
export interface Load extends Rate, Beam {
  plan: Plan;
  shape: Shape;
  /** Its position in the shape. */
  user: number;
  packets: Packet[];
  octets: number;
  /** If no other user made the PPDU longer. */
  durationUs: number;
  ppdu: Ppdu | undefined;
  /** How many of them arrived in this PPDU, and which did not. */
  arrived: number;
  missed: Packet[] | undefined;
}

function isFirstOfFlow(packets: Packet[], position: number): boolean {
  for (let n = position - 1; n >= 0; n--) if (packets[n].flow === packets[position].flow) return false;
  return true;
}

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
  const { mcs, streams } = shape.users[user];
  const { count, octets } = fitOf(world, queue, shape.octetsIn(maxUs, user), least);
  if (!count || !queue.isOpen) return undefined;
  const packets = queue.take(count);
  const keys = queue.from.keysFor(queue.to);
  const { onSend } = world.hooks;
  for (let n = 0; n < count; n++) {
    const packet = packets[n];
    if (packet.sn < 0) queue.number(packet, keys);
    if (count <= FEW_MPDUS || isFirstOfFlow(packets, n)) packet.isFollowed = true;
    callEach(onSend, packet);
  }
  const durationUs = shape.usOf(octets, user);
  return {
    plan,
    shape,
    user,
    packets,
    octets,
    mcs,
    streams,
    gain: 1 / streams,
    leak: 0,
    durationUs,
    ppdu: undefined,
    arrived: 0,
    missed: undefined,
  };
}

export interface DataOptions extends Extras {
  /** Of the PPDU, if that is more than those of its users. */
  channels?: Channels;
  durationUs?: number;
  /** Of the BlockAcks, if they come in a TB PPDU. */
  answerUs?: number;
  navUs?: number;
  why?: Why;
  says?: Says;
}

function describe({ format }: World, loads: Load[]): Says {
  const [{ plan, packets }] = loads;
  const each = (key: 'mcs' | 'octets' | 'streams') =>
    loads.length > 1 ? loads.map((one) => one[key]).join(', ') : loads[0][key];
  const { ac, tid } = plan.queue as Queue;
  const says: Says = {
    ac: ACS[ac],
    tid,
    mpdus: loads.reduce((sum, one) => sum + one.packets.length, 0),
    octets: each('octets'),
    firstSn: packets[0].sn % 4096,
    retry: packets[0].tries > 0,
  };
  if (format.name === 'non-ht') says.rateMbps = format.rateMbps;
  else [says.mcs, says.streams] = [each('mcs'), each('streams')];
  if (plan.txop.mw < TX_MW) says.powerDbm = Math.round(dbOfPower(plan.txop.mw));
  return says;
}

const sentOf = ({ format }: World, loads: Load[]): Sent => ({
  format: format.name,
  ...(format.name === 'non-ht' && { rateMbps: format.rateMbps }),
  vector: loads[0].shape instanceof PlannedShape ? loads[0].shape.vector : undefined,
  octets: Object.fromEntries(loads.map(({ user, octets }) => [user, octets])),
});

/** One PPDU from the radio of the loads' plans. */
export function sendData(world: World, loads: Load[], options?: DataOptions): Ppdu {
  const { format } = world;
  const { plan, mcs, packets, octets } = loads[0];
  let channels = options?.channels ?? 0;
  let durationUs = options?.durationUs ?? 0;
  const to = new Array<Radio>(loads.length);
  for (let n = 0; n < loads.length; n++) {
    channels |= loads[n].plan.channels;
    durationUs = Math.max(durationUs, loads[n].durationUs);
    to[n] = loads[n].plan.peer;
  }
  const answerUs = options?.answerUs ?? answerUsOf(world, mcs, packets.length);
  // A sender that keeps failing must not keep others out with reservations that it never uses.
  const isUnsure = packets[0].tries > 0 && !plan.txop.lastSent;
  const hasSig = format.name === 'uhr' || format.name === 'he';
  const frame = {
    name: 'Data',
    kind: 'data' as const,
    to,
    channels,
    durationUs,
    navUs:
      options?.navUs ??
      (isUnsure ? SIFS_US + answerUs : reservedUs(plan, world.clock.now + durationUs, SIFS_US + answerUs)),
    curve: hasSig ? SIG_CURVE : format.curveOf(mcs),
    octets: hasSig ? SIG_OCTETS : octets / packets.length,
    hasSig,
    why: options?.why ?? plan.txop.why,
    says: world.trace?.isOpen ? Object.assign(describe(world, loads), options?.says) : options?.says,
    sent: world.trace?.isOpen ? sentOf(world, loads) : undefined,
  };
  const ppdu = world.air.send(plan.txop.radio, frame, options);
  for (let n = 0; n < loads.length; n++) loads[n].ppdu = ppdu;
  return ppdu;
}

const sinrIn = (air: Air, ppdu: Ppdu, { plan, gain, leak }: Load, start: number, end: number) =>
  gain / (1 / air.sinr(ppdu, plan.peer, plan.channels, start, end) + leak);

/** At the PPDU's end, the receiver takes each MPDU with the chance that the SINR of its share of the time gives it. */
export function land(world: World, ppdu: Ppdu, one: Load): void {
  const { air } = world;
  const { packets, plan } = one;
  const { peer, channels, txop } = plan;
  const { from, to, reorder } = plan.queue as Queue;
  const curve = world.format.curveOf(one.mcs);
  const isFollowed =
    air.followed(ppdu, peer) &&
    !peer.isLow &&
    air.sinr(ppdu, peer, channels, ppdu.start, ppdu.start + 20) >= PREAMBLE_SINR;
  const worst = sinrIn(air, ppdu, one, ppdu.start, ppdu.end);
  const isEven = !ppdu.overlaps && !peer.jammed;
  // The MAC acknowledges an MPDU before it tries the key.
  const hasKey = from.keysFor(to).tk === to.keysFor(from).tk;
  const stepUs = one.durationUs / packets.length;
  for (let n = 0; n < packets.length; n++) {
    const packet = packets[n];
    let arrives = isFollowed;
    if (arrives && worst < curve.clearSinr) {
      const sinr = isEven
        ? worst
        : sinrIn(air, ppdu, one, ppdu.start + n * stepUs, ppdu.start + (n + 1) * stepUs);
      arrives = world.random() >= curve.errorRate(sinr, packet.flow.mpduOctets);
    }
    if (!arrives) {
      (one.missed ??= []).push(packet);
      continue;
    }
    one.arrived++;
    if (!packet.isReceived) packet.arrival = ppdu.event;
    if (hasKey) reorder.receive(packet);
  }
  if (air.followed(ppdu, peer) && !ppdu.forbidsReuse)
    txop.radio
      .interferenceAt(peer, txop.mw)
      .add(
        ppdu.overlaps ? air.riseOf(ppdu, peer, channels, ppdu.start + world.random() * one.durationUs) : 1,
      );
  if (one.missed && ppdu.event) {
    ppdu.event.isLost = true;
    ppdu.event.says = {
      ...ppdu.event.says,
      ...(isFollowed &&
        worst > 0 && {
          sinrDb: Math.round(dbOfPower(worst)),
          neededDb: Math.round(dbOfPower(curve.sinrAt(0.1, 1500))),
        }),
      mpdusLost: Number(ppdu.event.says?.mpdusLost ?? 0) + one.missed.length,
    };
  }
}

/** The sender retries what was not acknowledged, up to the retry limit. */
export function settle(world: World, { plan, packets, missed, ppdu }: Load, isAnswered: boolean): void {
  const queue = plan.queue as Queue;
  const { inFlight } = queue;
  // The last takes its place.
  inFlight[inFlight.indexOf(packets)] = inFlight[inFlight.length - 1];
  inFlight.pop();
  const failed = isAnswered ? missed : packets;
  const event = ppdu?.event;
  if (isAnswered) queue.lastSent = event;
  queue.requestsLeft = !isAnswered && packets.length > 1 && world.settings.asksAfterLoss ? REQUEST_TRIES : 0;
  if (failed) retry(world, queue, packets, failed, event);
  else for (let n = 0; n < packets.length; n++) packets[n].flow.finish(packets[n]);
  if (queue.packets.length) queue.from.contend(queue.ac, true);
}

function retry(world: World, queue: Queue, packets: Packet[], failed: Packet[], event?: TraceEvent): void {
  const { retryLimit } = world.settings;
  let givenUp = 0;
  for (let n = 0; n < failed.length; n++) {
    if (++failed[n].tries > retryLimit) givenUp++;
    if (event) (failed[n].failures ??= []).push(event);
  }
  const again = givenUp ? failed.filter(({ tries }) => tries <= retryLimit) : failed;
  if (again.length) queue.putBack(again);
  // Both lists are in the order of their SNs.
  for (let n = 0, kept = 0; n < packets.length; n++)
    if (kept < again.length && packets[n] === again[kept]) kept++;
    else packets[n].flow.finish(packets[n]);
  if (givenUp) world.clock.spawn(moveWindow(world, queue));
}

/** What a responder adds to an answer. Undefined if no feature adds anything. */
export function feedbackOf(world: World, responder: Radio, solicitor: Ppdu): Says | undefined {
  if (!world.hooks.answer.length) return undefined;
  const says: Says = {};
  for (const hook of world.hooks.answer) hook(responder, says, solicitor);
  return Object.keys(says).length ? says : undefined;
}

/** The bitmap of some packets in order, from an SN. */
export const marksOf = (packets: Packet[], first: number) =>
  packets.reduce((marks, { sn }) => `${marks.padEnd(sn - first, '0')}1`, '');

/** What a BlockAck says of a load, for the trace. */
export function scoreOf({ plan, packets, arrived, missed }: Load): Says {
  const first = packets[0].sn;
  const isWhole = !missed && packets[packets.length - 1].sn - first === packets.length - 1;
  const bitmap = isWhole
    ? '1'.repeat(packets.length)
    : marksOf(
        packets.filter((packet) => !missed?.includes(packet)),
        first,
      );
  return { tid: (plan.queue as Queue).tid, firstSn: first % 4096, acknowledged: arrived, bitmap };
}

/** SIFS after a PPDU has landed. Undefined if nothing of the load arrived. */
export function sendAnswer(
  world: World,
  ppdu: Ppdu,
  one: Load,
  tbUs?: number,
  together?: Together,
): Ppdu | undefined {
  if (!one.arrived) return undefined;
  const { plan, mcs, packets } = one;
  const feedback = feedbackOf(world, plan.peer, ppdu);
  const octets = answerOctetsOf(world, packets.length, !!feedback);
  const durationUs = tbUs ?? nonHtUs(octets, answerMbpsOf(mcs));
  const frame = {
    name: feedback ? 'Multi-STA BlockAck' : packets.length === 1 && !tbUs ? 'Ack' : 'BlockAck',
    kind: 'control' as const,
    to: [ppdu.from],
    channels: plan.channels,
    durationUs,
    navUs: Math.max(0, ppdu.end + ppdu.navUs - world.clock.now - durationUs),
    curve: curveOfRate(tbUs ? CONTROL_MBPS : answerMbpsOf(mcs)),
    octets,
    hasSig: false,
    why: ANSWER,
    says: world.trace?.isOpen ? Object.assign(scoreOf(one), feedback) : feedback,
    sent: world.trace?.isOpen && !tbUs ? { ...asNonHt(answerMbpsOf(mcs)), octets: { 0: octets } } : undefined,
  };
  // The preamble of a TB PPDU lies on the primary channel too, so that the AP finds it.
  const isHome = (plan.peer.band >> plan.peer.channel) & 1;
  return world.air.send(
    plan.peer,
    frame,
    together && { together, preamble: plan.channels | (isHome ? 1 << plan.peer.channel : 0) },
  );
}

/** At the start of an answer: up to when its sender waits. */
export const waitFor = (world: World, answer: Ppdu | undefined) =>
  answer?.isSent ? answer.end : world.clock.now + TIMEOUT_US - SIFS_US;

/** After that wait. It returns whether the answer came. */
export function takeAnswer(world: World, ppdu: Ppdu, one: Load, answer: Ppdu | undefined): boolean {
  const { answered } = world.hooks;
  const isRead = !!answer && world.air.reached(answer, ppdu.from);
  if (isRead)
    for (let n = 0; n < answered.length; n++) answered[n](ppdu.from, answer.from, answer.says ?? {});
  settle(world, one, isRead);
  return isRead;
}

/**
 * From SIFS after a PPDU that has landed, to the end of its BlockAcks or the timeout. They come in a TB PPDU if its length
 * is given. It returns whether any came.
 */
export function* acknowledge(world: World, ppdu: Ppdu, loads: Load[], tbUs?: number): Process<boolean> {
  const together = tbUs ? { isClean: true } : undefined;
  const answers = loads.map((one) => sendAnswer(world, ppdu, one, tbUs, together));
  yield waitFor(
    world,
    answers.find((answer) => answer?.isSent),
  );
  return loads.map((one, n) => takeAnswer(world, ppdu, one, answers[n])).includes(true);
}

/** Marks that a TXOP has carried a PPDU of data. */
export function carried(world: World, txop: Txop): void {
  txop.isUnderWay = true;
  if (txop.isSingle) txop.until = world.clock.now;
}

/** A PPDU and its BlockAcks. */
export function* deliver(world: World, loads: Load[], options?: DataOptions): Process<boolean> {
  const ppdu = sendData(world, loads, options);
  yield ppdu.end;
  for (const one of loads) land(world, ppdu, one);
  yield ppdu.end + SIFS_US;
  const isAnswered = yield* acknowledge(world, ppdu, loads, options?.answerUs);
  if (isAnswered) carried(world, loads[0].plan.txop);
  return isAnswered;
}

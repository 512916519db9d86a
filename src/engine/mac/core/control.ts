import type { Process } from '../../core/processes';
import { ASSUMED, NAV } from '../sources';
import type { Extras, Frame, Ppdu } from './air';
import { feedbackOf } from './data';
import type { InitialControl, Plan, Txop } from './hooks';
import { icfUs, replyTo } from './plan';
import { CTS_US, NON_HT_BLOCK_ACK, nonHtUs, triggerUs, type Reply } from './ppdus';
import type { Radio } from './radio';
import { why, type Says, type Why } from './trace';
import { SIFS_US, SLOT_US, TIMEOUT_US, VO, type Channels } from './units';
import type { World } from './world';

const MANAGEMENT_US = nonHtUs(80, 6);
const MANAGEMENT_TRIES = 8;

const SOLICITED = why(ASSUMED.frames, 'It answers the frame before it after SIFS.');

type Given = Pick<Frame, 'name' | 'to' | 'why'> & Partial<Frame>;

/** By default it is a Trigger frame on the TXOP's channels. */
export const sendControl = (
  world: World,
  { radio, channels }: Pick<Txop, 'radio' | 'channels'>,
  given: Given,
  extras?: Extras,
) =>
  world.air.send(
    radio,
    { kind: 'control', channels, durationUs: triggerUs(given.to.length), navUs: 0, headerMcs: 0, ...given },
    extras,
  );

/** What a frame says of the PPDU that is to answer it. */
export const askingFor = ({ us, mcs }: Reply): Says => ({ answerUs: us, ...(mcs !== undefined && { mcs }) });

export interface Answer {
  name: 'CTS' | 'Multi-STA BlockAck' | 'QoS Null' | 'Beamforming report';
  channels?: Channels;
  says?: Says;
}

/**
 * Sends a frame and collects the answers, which come together after SIFS. `answerOf` is asked at the frame's end, for
 * each receiver that read it. `navUs` is what is reserved after the answers.
 */
export function* solicit(
  world: World,
  txop: Pick<Txop, 'radio' | 'channels'>,
  given: Given & { reply?: Reply; whyAnswered?: Why },
  answerOf: (peer: Radio, request: Ppdu) => Answer | undefined,
): Process<Map<Radio, Says>> {
  const { air } = world;
  const { navUs = 0, reply = NON_HT_BLOCK_ACK, whyAnswered = SOLICITED } = given;
  const answerUs = reply.us;
  const says = world.trace?.isOpen ? { ...given.says, ...askingFor(reply) } : given.says;
  const request = sendControl(world, txop, { ...given, says, navUs: SIFS_US + answerUs + navUs });
  yield request.end;
  const ready = request.to.flatMap((peer) => {
    const answer = air.reached(request, peer) && answerOf(peer, request);
    return answer ? [{ peer, answer }] : [];
  });
  yield request.end + SIFS_US;
  const extras = { together: { isClean: true } };
  const answers = ready.map(({ peer, answer: { channels = txop.channels, ...answer } }) =>
    sendControl(
      world,
      { radio: peer, channels },
      { ...answer, to: [txop.radio], durationUs: answerUs, navUs, why: whyAnswered },
      extras,
    ),
  );
  const isSilent = !answers.some(({ isSent }) => isSent);
  if (isSilent)
    world.clock.at(request.end + 2 * SIFS_US + answerUs + 2 * SLOT_US + 20, () => resetNavs(world, request));
  yield request.end + (isSilent ? TIMEOUT_US : SIFS_US + answerUs);
  const read = answers.filter((answer) => air.reached(answer, txop.radio));
  for (const { from, says = {} } of read)
    for (const hook of world.hooks.answered) hook(txop.radio, from, says);
  return new Map(read.map(({ from, says = {} }) => [from, says]));
}

const UNANSWERED = why(NAV, 'Nothing followed the frame that set its NAV, so it resets it.');

function resetNavs(world: World, request: Ppdu): void {
  for (const radio of request.strongAt) {
    if (
      radio.navBy !== request ||
      radio.heard !== request ||
      radio.locked ||
      radio.nav[radio.channel] <= world.now
    )
      continue;
    radio.clearNav();
    radio.note('NAV reset', UNANSWERED);
  }
}

/** A station does not answer while a NAV from outside its BSS runs, unless that NAV only protects a contention. */
export const mayAnswer = (world: World, { nav, channel, navBy, device }: Radio) =>
  nav[channel] <= world.now || navBy?.from.device.ap === device.ap || !!navBy?.says?.opensContention;

export function release(world: World, txop: Txop, keep: Radio[] = []): void {
  for (const radio of txop.engaged)
    if (!keep.includes(radio)) for (const hook of world.hooks.release) hook(radio);
  txop.engaged = txop.engaged.filter((radio) => keep.includes(radio));
}

/** An initial control frame and its answers. It returns the plans whose peers answered. */
export function* open(
  world: World,
  plans: Plan[],
  icf: InitialControl,
  navUs: number,
  onRead?: (plan: Plan) => void,
): Process<Plan[]> {
  const [{ txop }] = plans;
  const channels = plans.reduce((all, plan) => all | plan.channels, 0);
  const given = {
    name: icf.name,
    to: plans.map(({ peer }) => peer),
    durationUs: icfUs(icf, plans.length),
    reply: replyTo(icf, plans),
    navUs,
    why: icf.why,
    says: { ...icf.says, ...(icf.paddingUs > 0 && { paddingUs: icf.paddingUs, intermediateFcs: true }) },
  };
  const answers = yield* solicit(world, { radio: txop.radio, channels }, given, (peer, request) => {
    const plan = plans[request.to.indexOf(peer)];
    if (!mayAnswer(world, peer)) return undefined;
    if (!txop.engaged.includes(peer)) {
      txop.engaged.push(peer);
      for (const hook of world.hooks.engage) hook(peer, request);
    }
    onRead?.(plan);
    if (icf.name !== 'BSRP') return { name: 'CTS', channels: plan.channels };
    return { name: 'Multi-STA BlockAck', channels: plan.channels, says: feedbackOf(world, peer, request) };
  });
  return plans.filter(({ peer }) => answers.has(peer));
}

/** Waits for a TXOP and runs `act` in it. It returns whether that succeeded. */
export function* inTxop(
  radio: Radio,
  ac: number,
  peer: Radio,
  needsUs: number,
  act: (txop: Txop) => Process<boolean>,
): Process<boolean> {
  let succeeded = false;
  yield (wake) => {
    function* run(txop: Txop): Process<boolean> {
      succeeded = yield* act(txop);
      wake();
      return succeeded;
    }
    radio.jobs.push({ ac, peer, needsUs, run });
    radio.contend(ac, true);
  };
  return succeeded;
}

function sendManagement(
  world: World,
  from: Radio,
  to: Radio[],
  name: string,
  reason: Why,
  says?: Says,
): Ppdu {
  const navUs = to.length ? SIFS_US + CTS_US : 0;
  const frame = {
    name,
    to,
    channels: 1 << from.channel,
    durationUs: MANAGEMENT_US,
    navUs,
    headerMcs: 0,
    why: reason,
    says,
  };
  return world.air.send(from, { kind: 'management', ...frame });
}

/** A management frame, retried until it is acknowledged. It returns whether it was. */
export function* tell(
  world: World,
  from: Radio,
  to: Radio,
  name: string,
  reason: Why,
  says?: Says,
): Process<boolean> {
  function* attempt(): Process<boolean> {
    const frame = sendManagement(world, from, [to], name, reason, says);
    yield frame.end;
    const isRead = world.air.reached(frame, to);
    yield frame.end + (isRead ? SIFS_US : TIMEOUT_US);
    if (!isRead) return false;
    const ack = sendControl(
      world,
      { radio: to, channels: frame.channels },
      { name: 'Ack', to: [from], durationUs: CTS_US, why: SOLICITED },
    );
    yield ack.end;
    return world.air.reached(ack, from);
  }
  for (let tries = 0; tries < MANAGEMENT_TRIES; tries++)
    if (yield* inTxop(from, VO, to, MANAGEMENT_US + SIFS_US + CTS_US, attempt)) return true;
  return false;
}

export type Line = [name: string, reason: Why, says?: Says];

/** Management frames from the two in turn. It stops at the first that does not get through. */
export function* converse(world: World, first: Radio, second: Radio, ...lines: Line[]): Process<boolean> {
  for (const [n, line] of lines.entries())
    if (!(yield* tell(world, n % 2 ? second : first, n % 2 ? first : second, ...line))) return false;
  return true;
}

/** A management frame to all. It returns the radios that read it. */
export function* announce(world: World, from: Radio, ...[name, reason, says]: Line): Process<Radio[]> {
  let readers: Radio[] = [];
  yield* inTxop(from, VO, from, MANAGEMENT_US, function* () {
    const frame = sendManagement(world, from, [], name, reason, says);
    yield frame.end;
    readers = frame.strongAt.filter((radio) => world.air.reached(frame, radio));
    return true;
  });
  return readers;
}

/** SIFS after the last PPDU that a radio sent or heard. */
export const afterSifs = ({ sendsUntil, heard }: Radio) => Math.max(sendsUntil, heard?.end ?? 0) + SIFS_US;

/** Waits until a radio neither sends, receives nor holds a TXOP. */
export function* whenFree(world: World, radio: Radio): Process {
  while (radio.isEngaged || radio.locked?.to.includes(radio)) yield world.now + 2 * SIFS_US;
}

/** Takes a client's radio to another primary channel and band. */
export function* moveTo(
  world: World,
  radio: Radio,
  channel: number,
  band: Channels,
  takesUs: number,
  reason: Why,
): Process {
  yield* whenFree(world, radio);
  const turnOn = radio.turnOff('Switching', reason);
  yield world.now + takesUs;
  [radio.primary, radio.band] = [channel, band];
  world.air.tune(radio, channel);
  turnOn();
}

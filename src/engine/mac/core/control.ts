import type { Process } from '../../core/processes';
import { ASSUMED, NAV } from '../sources';
import type { Extras, Frame, Ppdu } from './air';
import { feedbackOf } from './data';
import type { Curve } from './error-curves';
import type { InitialControl, Plan, Txop } from './hooks';
import { freshNavs } from './nav';
import { curveOfRate } from './phy';
import { icfUs, replyTo } from './plan';
import { ANSWER_OCTETS, CONTROL_MBPS, NON_HT_BLOCK_ACK, triggerUs, type Reply } from './ppdus';
import type { Radio } from './radio';
import { asNonHt, why, type Says, type Why } from './trace';
import { SIFS_US, SLOT_US, TIMEOUT_US, widestAround, widestIn, type Channels } from './units';
import type { World } from './world';

const CONTROL_CURVE = curveOfRate(CONTROL_MBPS);
const AS_CONTROL = asNonHt(CONTROL_MBPS);

export const SOLICITED = why(ASSUMED.frames, 'It answers the frame before it after SIFS.');

type Given = Pick<Frame, 'name' | 'to' | 'why'> &
  Partial<Pick<Frame, 'durationUs' | 'navUs' | 'curve' | 'says'>>;

/** Every frame has all its keys in one order, which keeps the medium's code quick. */
function controlFrame(given: Given, channels: Channels, isAnswer = false): Frame {
  // Other answers may be TB PPDUs, of which only the length is planned.
  const isNonHt = !given.curve && (isAnswer ? given.name === 'CTS' : given.name !== 'NDP');
  return {
    name: given.name,
    kind: 'control',
    to: given.to,
    channels,
    durationUs: given.durationUs ?? triggerUs(given.to.length),
    navUs: given.navUs ?? 0,
    curve: given.curve ?? CONTROL_CURVE,
    octets: ANSWER_OCTETS,
    hasSig: false,
    why: given.why,
    says: given.says,
    sent: isNonHt ? AS_CONTROL : undefined,
  };
}

/** By default it is a Trigger frame on the TXOP's channels. */
export const sendControl = (
  world: World,
  { radio, channels }: Pick<Txop, 'radio' | 'channels'>,
  given: Given,
  extras?: Extras,
) => world.air.send(radio, controlFrame(given, channels), extras);

/** What a frame says of the PPDU that is to answer it. */
export const askingFor = ({ us, mcs }: Reply): Says => ({ answerUs: us, ...(mcs !== undefined && { mcs }) });

export interface Answer {
  name:
    | 'CTS'
    | 'BlockAck'
    | 'Multi-STA BlockAck'
    | `${'Co-BF' | 'Co-SR' | 'Sounding'} Response`
    | 'QoS Null'
    | 'Beamforming report';
  curve?: Curve;
  why?: Why;
  channels?: Channels;
  says?: Says;
}

/** What each responder said. */
export type Answers = ReadonlyMap<Radio, Says>;

type Request = Given & { reply?: Reply; whyAnswered?: Why; overhear?(answer: Ppdu): void };

/** `ready` has an entry for each receiver of the request. It returns those that went on the air. */
function sendAnswers(
  world: World,
  txop: Pick<Txop, 'radio' | 'channels'>,
  { navUs = 0, reply = NON_HT_BLOCK_ACK, whyAnswered = SOLICITED }: Request,
  request: Ppdu,
  ready: (Answer | undefined)[],
): Ppdu[] {
  const to = [txop.radio];
  const extras = { together: { isClean: true } };
  const answers: Ppdu[] = [];
  for (let n = 0; n < ready.length; n++) {
    const one = ready[n];
    if (!one) continue;
    const peer = request.to[n];
    const { name, channels = peer.usable(txop.channels), curve, why: reason = whyAnswered, says } = one;
    const given = { name, to, durationUs: reply.us, navUs, curve, why: reason, says };
    const answer = world.air.send(peer, controlFrame(given, channels, true), extras);
    if (answer.isSent) answers.push(answer);
  }
  return answers;
}

const NO_ANSWERS: Answers = new Map();

function readAnswers(world: World, radio: Radio, given: Request, answers: Ppdu[]): Answers {
  if (!answers.length) return NO_ANSWERS;
  const read = new Map<Radio, Says>();
  for (const answer of answers) {
    given.overhear?.(answer);
    if (!world.air.reached(answer, radio)) continue;
    const { from, says = {} } = answer;
    for (const hook of world.hooks.answered) hook(radio, from, says);
    read.set(from, says);
  }
  return read;
}

/**
 * Sends a frame and collects the answers, which come together after SIFS. `answerOf` is asked at the frame's end, for
 * each receiver that read it. `navUs` is what is reserved after the answers.
 */
export function* solicit(
  world: World,
  txop: Pick<Txop, 'radio' | 'channels'>,
  given: Request,
  answerOf: (peer: Radio, request: Ppdu) => Answer | undefined,
): Process<Answers> {
  const { air } = world;
  const { navUs = 0, reply = NON_HT_BLOCK_ACK } = given;
  const answerUs = reply.us;
  const frame = controlFrame(given, txop.channels);
  frame.navUs = SIFS_US + answerUs + navUs;
  if (world.trace?.isOpen) frame.says = { ...given.says, ...askingFor(reply) };
  const request = air.send(txop.radio, frame);
  yield request.end;
  const ready = request.to.map((peer) => (air.reached(request, peer) ? answerOf(peer, request) : undefined));
  yield request.end + SIFS_US;
  const answers = sendAnswers(world, txop, given, request, ready);
  if (!answers.length && navUs)
    world.clock.at(request.end + 2 * SIFS_US + answerUs + 2 * SLOT_US + 20, () => resetNavs(world, request));
  yield request.end + (answers.length ? SIFS_US + answerUs : TIMEOUT_US);
  return readAnswers(world, txop.radio, given, answers);
}

const UNANSWERED = why(NAV, 'Nothing followed the frame that set its NAV, so it resets it.');

function resetNavs(world: World, request: Ppdu): void {
  for (const radio of request.strongAt) {
    const nav = radio.navFor(request);
    if (nav.by !== request.serial || !radio.hasJustHeard(request) || radio.lockedOn || nav.until <= world.now)
      continue;
    radio.pause();
    nav.clear(world.now);
    radio.resume();
    radio.note('NAV reset', UNANSWERED);
  }
}

/** A station does not answer while a NAV from outside its BSS runs, unless that NAV only protects a contention. */
export const mayAnswer = (world: World, { navs: { other } }: Radio) =>
  other.until <= world.now || other.opensContention;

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

  let cleared = channels;
  const answers = yield* solicit(world, { radio: txop.radio, channels }, given, (peer, request) => {
    const plan = plans[request.to.indexOf(peer)];
    if (!mayAnswer(world, peer)) return undefined;
    if (!txop.engaged.includes(peer)) {
      txop.engaged.push(peer);
      for (const hook of world.hooks.engage) hook(peer, request);
    }
    onRead?.(plan);
    // Dynamic bandwidth: the CTS goes only on the channels that are idle at its sender.
    if (icf.name === 'RTS')
      cleared = widestAround(
        channels & world.air.idleBand(peer, request.start),
        peer.channel,
        peer.punctured,
      );
    if (icf.name === 'RTS') return { name: 'CTS', channels: cleared };
    if (icf.name === 'MU-RTS') return { name: 'CTS', channels: plan.channels };
    return { name: 'Multi-STA BlockAck', channels: plan.channels, says: feedbackOf(world, peer, request) };
  });
  if (cleared !== channels && answers.size) {
    txop.widest = cleared;
    txop.channels = widestIn(cleared, txop.radio.channel);
  }
  return plans.filter(({ peer }) => answers.has(peer));
}

/** Waits for a TXOP and runs `act` in it. It returns whether that succeeded. */
export function* inTxop(
  radio: Radio,
  ac: number,
  peer: Radio,
  needsUs: number,
  act: (txop: Txop) => Process<boolean>,
  hasData = false,
): Process<boolean> {
  let succeeded = false;
  yield (wake) => {
    function* run(txop: Txop): Process<boolean> {
      succeeded = yield* act(txop);
      wake();
      return succeeded;
    }
    radio.jobs.push({ ac, peer, hasData, needsUs, run });
    radio.contend(ac, true);
  };
  return succeeded;
}

/** SIFS after the last PPDU that a radio sent or heard. */
export const afterSifs = ({ sendsUntil, heardUntil }: Radio) => Math.max(sendsUntil, heardUntil) + SIFS_US;

/** Waits until a radio neither sends, receives nor holds a TXOP. */
export function* whenFree(world: World, radio: Radio): Process {
  while (radio.isEngaged || world.air.receivedBy(radio)?.to.includes(radio)) yield world.now + 2 * SIFS_US;
}

/** Takes a radio to another primary channel and band. */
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
  radio.navs = freshNavs();
  world.air.tune(radio, channel);
  turnOn();
}

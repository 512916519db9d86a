import type { Process } from '../../core/processes';
import { AX } from '../../wifi/spec/sources';
import { mayAnswer, open, sendControl } from './control';
import { carried, land, load, scoreOf, sendData, settle, type Load } from './data';
import type { Plan, Txop } from './hooks';
import { TX_MW } from './phy';
import { allows, firstOctetsOf, mcsAt, openingUs, planWith, txopFor } from './plan';
import { BLOCK_ACK_US, equalShares, triggerUs, type Shape } from './ppdus';
import type { Queue } from './queue';
import type { Radio } from './radio';
import { why, type Says, type Why } from './trace';
import { blockOf, countOf, NEVER, partsOf, SIFS_US, TIMEOUT_US, type Channels } from './units';
import type { World } from './world';

const TRIGGERED = why(
  AX.at('26.5.2'),
  'It answers the Trigger after SIFS, on its RU and for the length that it gave.',
);
const ANSWER = why(AX.at('26.4.2'), 'One Multi-STA BlockAck answers all the TB PPDUs.');

/** A client that the AP means to trigger, and how much it believes that client has. */
export interface Grant {
  client: Radio;
  octets: number;
}

/** A client's queues to its AP that hold something, the most urgent first. */
export const uplinkQueues = ({ device }: Radio): Queue[] =>
  device.queues
    .toReversed()
    .flatMap((queues) => queues.filter(({ to, isReady }) => to === device.ap && isReady));

const LEAST_US = 120;
const MOST_USERS = 4;

/** Motion #128: a Trigger says that it is on the NPCA primary channel, from which its RUs then count. */
export const whereSent = ({ channel, primary }: Radio): Says =>
  channel === primary ? {} : { onNpcaPrimary: true };

function respond(
  world: World,
  ap: Radio,
  client: Radio,
  channels: Channels,
  shape: Shape,
  user: number,
  durationUs: number,
): Load | undefined {
  const [queue] = uplinkQueues(client);
  if (!queue || !mayAnswer(world, client)) return undefined;
  const txop = txopFor(client, queue.ac, channels, world.now, NEVER);
  const plan = {
    txop,
    peer: ap,
    queue,
    hasData: true,
    from: 0,
    until: NEVER,
    channels,
    streams: client.device.streams,
    maxMcs: world.format.maxMcs,
    maxPpduUs: durationUs,
    icf: undefined,
  };
  return load(world, plan, shape, user, durationUs);
}

/** For the trace: the first client's score, and the TID, first number and bitmap of each later one that lost any. */
function scoresOf([first, ...others]: Load[]): Says {
  const says = scoreOf(first);
  for (const one of others.filter(({ missed }) => missed)) {
    const { tid, firstSn, bitmap } = scoreOf(one);
    says[`bitmap${one.plan.txop.radio.device.aid}`] = [tid, firstSn, bitmap].join();
  }
  return says;
}

type Candidate = Grant & { plan: Plan };

/** So many clients on equal parts of a block, the first among them. Undefined unless each has a part in its band, and time for a packet. */
function tryOn(
  world: World,
  txop: Txop,
  able: Candidate[],
  block: Channels,
  users: number,
  aroundUs: number,
) {
  const { air, settings, format } = world;
  const { radio } = txop;
  const rus = partsOf(block, users);
  const seated = new Array<Candidate | undefined>(users).fill(undefined);
  for (const one of able.slice(0, users).sort((a, b) => countOf(a.plan.channels) - countOf(b.plan.channels)))
    seated[rus.findIndex((ru, n) => !seated[n] && !(ru & ~one.plan.channels))] = one;
  const chosen = seated.flatMap((one) => one ?? []);
  const isSensed = ({ client }: Candidate) => air.senses(radio.device, client.device, block);
  if (chosen.length < users || (countOf(block) > 1 && !chosen.every(isSensed))) return undefined;
  const rates = chosen.map(({ client, plan }, n) => {
    const sinr = air.snr(client.device, radio.device, rus[n]) / plan.streams;
    return { mcs: mcsAt(world, plan, sinr, client.interferenceAt(radio, TX_MW)), streams: plan.streams };
  });
  const shape = format.tb(equalShares(block, users), rates);
  const waking = chosen.flatMap(({ plan }) => (plan.icf ? plan : []));
  const leftUs =
    Math.min(txop.until, ...chosen.map(({ plan }) => plan.until)) -
    world.now -
    openingUs(waking.at(0)?.icf, waking) -
    aroundUs;
  // The AP knows how long a client's packets are. One of them may overrun the longest PPDU.
  const packetUs = chosen.map(({ client }, n) =>
    shape.usOf(Math.max(0, ...uplinkQueues(client).map((queue) => firstOctetsOf(queue))), n),
  );
  if (Math.max(LEAST_US, ...packetUs) > leftUs) return undefined;
  const mostUs = Math.min(settings.ppduLimitUs, leftUs);
  const durationUs = Math.max(
    ...packetUs,
    ...chosen.map(({ octets }, n) => shape.usWithin(mostUs, Math.ceil(1.1 * octets) + 100, n)),
  );
  return { block, chosen, rus, rates, shape, waking, durationUs };
}

/** The widest block, and on it the most clients, that the next in turn can be part of. */
function seatingOf(world: World, txop: Txop, able: Candidate[], aroundUs: number) {
  const widest = able.slice(0, MOST_USERS).reduce((all, { plan }) => all | plan.channels, 0);
  for (let count = countOf(widest); count >= 1; count /= 2)
    for (
      let users = Math.min(count, 2 ** Math.floor(Math.log2(able.length)), MOST_USERS);
      users >= 1;
      users /= 2
    ) {
      const seating = tryOn(world, txop, able, blockOf(txop.radio.channel, count), users, aroundUs);
      if (seating) return seating;
    }
  return undefined;
}

/**
 * An initial control frame for those who need one, a Basic Trigger, the TB PPDUs, and a Multi-STA BlockAck.
 * `reportOf` is what a client says beside its data.
 * It returns those reports, or undefined if there is no time or nobody to trigger.
 */
export function* pull(
  world: World,
  txop: Txop,
  wanted: Grant[],
  reason: Why,
  reportOf: (client: Radio) => Says = () => ({}),
): Process<Map<Radio, Says> | undefined> {
  const { air } = world;
  const { radio } = txop;
  const aroundUs = triggerUs(4) + 2 * SIFS_US + BLOCK_ACK_US;
  const able = wanted
    .map((grant) => ({ ...grant, plan: planWith(world, txop, grant.client, undefined, true) }))
    .filter(({ plan }) => allows(world, plan, aroundUs + LEAST_US));
  const seating = seatingOf(world, txop, able, aroundUs);
  if (!seating) return undefined;
  const { block, chosen, rus, rates, shape, waking, durationUs } = seating;
  const icf = waking.at(0)?.icf;

  const woken = icf ? yield* open(world, waking, icf, SIFS_US + aroundUs + durationUs) : [];
  if (icf && !woken.length) return new Map();
  if (icf) yield world.now + SIFS_US;

  const to = chosen.map(({ client }) => client);
  const navUs = SIFS_US + BLOCK_ACK_US;
  const given = {
    name: 'Basic Trigger',
    to,
    navUs: SIFS_US + durationUs + navUs,
    why: reason,
    says: {
      ppduUs: durationUs,
      mcs: rates.map(({ mcs }) => mcs).join(),
      streams: rates.map(({ streams }) => streams).join(),
      ...whereSent(radio),
    },
  };
  const trigger = sendControl(world, { radio, channels: block }, given);
  yield trigger.end;
  const hasRead = chosen.map(
    ({ client, plan }) => air.reached(trigger, client) && (!plan.icf || woken.includes(plan)),
  );
  yield trigger.end + SIFS_US;
  const together = { isClean: true };
  const sent = to.flatMap((client, n) => {
    const one = hasRead[n] && respond(world, radio, client, rus[n], shape, n, durationUs);
    if (!one) return [];
    const says = reportOf(client);
    // The preamble lies on all the channels of the Trigger, so that the AP finds it on its primary one.
    return {
      one,
      says,
      ppdu: sendData(world, [one], { together, durationUs, navUs, why: TRIGGERED, says, preamble: block }),
    };
  });
  yield trigger.end + (sent.length ? SIFS_US + durationUs : TIMEOUT_US);
  for (const { ppdu, one } of sent) land(world, ppdu, one);
  const heard = sent.filter(({ one }) => one.arrived);
  let answered: Radio[] = [];
  if (heard.length) {
    yield world.now + SIFS_US;
    const senders = heard.map(({ ppdu }) => ppdu.from);
    const says = world.trace?.isOpen ? scoresOf(heard.map(({ one }) => one)) : undefined;
    const answer = sendControl(
      world,
      { radio, channels: block },
      { name: 'Multi-STA BlockAck', to: senders, durationUs: BLOCK_ACK_US, why: ANSWER, says },
    );
    yield answer.end;
    answered = senders.filter((client) => air.reached(answer, client));
  }
  for (const { ppdu, one } of sent) settle(world, one, answered.includes(ppdu.from));
  if (heard.length) carried(world, txop);
  return new Map(heard.map(({ ppdu, says }) => [ppdu.from, says]));
}

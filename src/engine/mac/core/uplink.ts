import type { Process } from '../../core/processes';
import { AX } from '../../wifi/spec/sources';
import { mayAnswer, open, sendControl } from './control';
import { land, load, scoreOf, sendData, settle, type Load } from './data';
import type { Txop } from './hooks';
import { MAX_MCS, mcsFor } from './phy';
import { allows, openingUs, planWith, txopFor } from './plan';
import { BLOCK_ACK_US, equalShares, tbShape, triggerUs, type Shape } from './ppdus';
import type { Radio } from './radio';
import { why, type Says, type Why } from './trace';
import type { Queue } from './traffic';
import { countOf, NEVER, partsOf, SIFS_US, TIMEOUT_US, type Channels } from './units';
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
    .flatMap((queues) =>
      queues.filter(({ to, isOpen, packets }) => to === device.ap && isOpen && packets.length),
    );

const LEAST_US = 120;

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
    maxMcs: MAX_MCS,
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
  const { air, settings } = world;
  const { radio } = txop;
  const aroundUs = triggerUs(4) + 2 * SIFS_US + BLOCK_ACK_US;
  const able = wanted
    .map((grant) => ({ ...grant, plan: planWith(world, txop, grant.client, undefined, true) }))
    .filter(({ plan }) => allows(world, plan, aroundUs + LEAST_US));
  const block = able.reduce((all, { plan }) => all & plan.channels, txop.channels);
  const chosen = able.slice(0, Math.min(countOf(block), 2 ** Math.floor(Math.log2(able.length)), 4));
  const rus = partsOf(block, chosen.length);
  const mcss = chosen.map(({ client, plan }, n) =>
    Math.min(plan.maxMcs, mcsFor(air.snr(client.device, radio.device, rus[n]))),
  );
  const waking = chosen.flatMap(({ plan }) => (plan.icf ? plan : []));
  const icf = waking.at(0)?.icf;
  const wakingUs = openingUs(icf, waking);
  const roomUs =
    Math.min(txop.until, ...chosen.map(({ plan }) => plan.until)) - world.now - wakingUs - aroundUs;
  if (!chosen.length || roomUs < LEAST_US) return undefined;
  const shape = tbShape(equalShares(block, chosen.length), mcss);
  const mostUs = Math.min(settings.ppduLimitUs, roomUs);
  const durationUs = Math.max(
    ...chosen.map(({ octets }, n) => shape.usWithin(mostUs, Math.ceil(1.1 * octets) + 100, n)),
  );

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
    says: { ppduUs: durationUs, mcs: mcss.join() },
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
  return new Map(heard.map(({ ppdu, says }) => [ppdu.from, says]));
}

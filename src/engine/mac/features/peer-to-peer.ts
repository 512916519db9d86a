import type { Process } from '../../core/processes';
import { BASE, motion } from '../../wifi/spec/sources';
import { converse, inTxop, moveTo } from '../core/control';
import type { Feature, Txop } from '../core/hooks';
import { lend } from '../core/lend';
import { why } from '../core/trace';
import { blockOf, countOf, lowestOf, VO, type Channels } from '../core/units';
import type { Device, World } from '../core/world';

const MOST_US = 1000;
const DS_US = 2000;
const SWITCH_US = 256;

const SHARES = why(
  motion(184),
  'The AP shares its TXOP with the clients that have peer-to-peer traffic, one after another.',
);
const RETURNS = why(motion(184), 'It has sent to its peer, and gives the rest of the time back.');
const RECOMMENDS = why(BASE.at('11.21.15'), 'The AP recommends an off-channel for peer-to-peer traffic.');
const AGREES = why(motion(184), 'The APs agree on one off-channel that none of them uses.');

const peerFlows = (world: World) => world.flows.filter(({ spec }) => spec.direction === 'peer');

export const txopSharing: Feature = (world) => {
  const asking = new Set<Device>();
  const waitingAt = (ap: Device) =>
    peerFlows(world).filter(
      ({ client, queue }) =>
        client.ap === ap &&
        ap.isUhr &&
        client.isUhr &&
        queue.packets.length &&
        client.radios[0].primary === ap.radios[0].primary,
    );

  function* share(txop: Txop): Process<boolean> {
    for (const { client, ac } of waitingAt(txop.radio.device))
      if (
        (yield* lend(world, txop, {
          to: client.radios[0],
          ac,
          mostUs: MOST_US,
          why: SHARES,
          whyReturned: RETURNS,
        })) === undefined
      ) {
        txop.until = world.now;
        break;
      }
    return true;
  }

  function* contend(ap: Device): Process {
    yield* inTxop(ap.radios[0], VO, ap.radios[0], MOST_US, share);
    asking.delete(ap);
  }

  return {
    onArrival({ flow: { client, spec } }) {
      if (spec.direction !== 'peer' || asking.has(client.ap) || !waitingAt(client.ap).length) return;
      asking.add(client.ap);
      world.clock.start(contend(client.ap));
    },
    afterExchange: ({ txop }) => (txop.radio.device.isAp && !txop.radio.link ? share(txop) : undefined),
  };
};

const recommending = () => ({ isCoordinated: false });

/** Clients whose only traffic is with each other leave the channel of their AP. */
export const offChannel: Feature = (world) => {
  function* advise(client: Device): Process {
    const { radios, ap } = client;
    const isCoordinated = world.share(recommending).isCoordinated && ap.isUhr;
    const taken = world.aps.reduce(
      (all, other): Channels =>
        other === ap || (isCoordinated && other.isUhr) ? all | other.radios[0].band : all,
      0,
    );
    const band = [0, 4, 8, 12].map((channel) => blockOf(channel, 4)).find((block) => !(block & taken));
    if (!band) return;
    if (isCoordinated) yield DS_US;
    const says = { channel: lowestOf(band) };
    if (isCoordinated) ap.radios[0].note('Agreed', AGREES, says);
    while (
      !(yield* converse(
        world,
        radios[0],
        ap.radios[0],
        ['Channel Usage Request', RECOMMENDS],
        ['Channel Usage Response', RECOMMENDS, says],
      ))
    )
      yield world.now + DS_US;
    yield* moveTo(
      world,
      radios[0],
      says.channel,
      blockOf(says.channel, Math.min(4, countOf(radios[0].band))),
      SWITCH_US,
      RECOMMENDS,
    );
  }
  const isFree = (client: Device) =>
    !client.client?.speedMps &&
    world.flows.every(({ client: own, spec }) => own !== client || spec.direction === 'peer');
  const pairs = peerFlows(world).map(({ queue: { from, to } }) => [from, to]);
  for (const client of new Set(
    pairs.filter(([from, to]) => isFree(from) && isFree(to) && from.ap === to.ap).flat(),
  ))
    world.clock.spawn(advise(client));
  return {};
};

export const coordinatedChannel: Feature = (world) => {
  world.share(recommending).isCoordinated = true;
  return {};
};

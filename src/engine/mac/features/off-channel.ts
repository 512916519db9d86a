import type { Process } from '../../core/processes';
import { BASE, motion } from '../../wifi/spec/sources';
import { moveTo } from '../core/control';
import type { Device } from '../core/device';
import type { Feature } from '../core/hooks';
import { converse, request, type Line } from '../core/management';
import { why } from '../core/trace';
import { blockOf, countOf, DS_US, lowestOf, SWITCH_US, type Channels } from '../core/units';
import { peerFlows } from './txop-sharing';

const RECOMMENDS = why(BASE.at('11.21.15'), 'The AP recommends an off-channel for peer-to-peer traffic.');
const VISITS = why(
  motion(184),
  "The AP goes to a neighbour's primary channel to talk to it, and then comes back.",
);
const PROPOSES = why(motion(184), 'It proposes an off-channel that both APs would recommend.');
const ANSWERS = why(motion(184), 'It accepts, or rejects a channel of its own band and names that band.');

const BLOCKS = [0, 4, 8, 12].map((channel) => blockOf(channel, 4));
const freeOf = (taken: Channels) => BLOCKS.find((block) => !(block & taken));

/** `agree` is set if APs coordinate. It gives the band that one is to recommend. */
const recommending = () => ({
  agree: undefined as ((ap: Device) => Process<Channels | undefined>) | undefined,
});

/** Clients whose only traffic is with each other leave the channel of their AP. */
export const offChannel: Feature = (world, firing) => {
  firing.unless(
    'no two clients of one AP that stand still have traffic only with each other',
    'no 80 MHz is free',
  );
  function* move({ radios: [radio] }: Device, band: Channels): Process {
    const channel = lowestOf(band);
    yield* request(
      world,
      radio,
      ['Channel Usage Request', RECOMMENDS],
      ['Channel Usage Response', RECOMMENDS, { channel }],
    );
    yield* moveTo(
      world,
      radio,
      channel,
      blockOf(channel, Math.min(4, countOf(radio.band))),
      SWITCH_US,
      RECOMMENDS,
    );
    firing.fire();
  }
  function* advise(ap: Device, clients: Device[]): Process {
    const { agree } = world.share(recommending);
    const band = agree ? yield* agree(ap) : freeOf(ap.radios[0].band);
    if (band) for (const client of clients) world.clock.spawn(move(client, band));
  }
  const isFree = (client: Device) =>
    !client.client?.speedMps &&
    world.flows.every(({ client: own, spec }) => own !== client || spec.direction === 'peer');
  const pairs = peerFlows(world).map(({ queue: { from, to } }) => [from, to]);
  const peers = [
    ...new Set(pairs.filter(([from, to]) => isFree(from) && isFree(to) && from.ap === to.ap).flat()),
  ];
  for (const ap of world.aps) {
    const clients = peers.filter((client) => client.ap === ap);
    if (firing.meets(1, clients.length)) world.clock.spawn(advise(ap, clients));
  }
  return {};
};

/** An AP asks each Wi-Fi 8 neighbour whose Beacons it senses, on that one's channel. */
export const coordinatedChannel: Feature = (world, firing) => {
  firing.unless('no Wi-Fi 8 AP with peers to send off has a Wi-Fi 8 neighbour', 'no neighbour answered');
  world.share(recommending).agree = function* (ap) {
    const [radio] = ap.radios;
    const { primary, band } = radio;
    const isNeighbour = (other: Device) =>
      other !== ap && ap.isUhr && other.isUhr && world.air.senses(ap, other);
    let taken = band;
    // APs that both ask must not be away at once.
    yield world.now + ap.index * 3 * DS_US;
    for (const {
      radios: [other],
      bss,
    } of world.aps.filter(isNeighbour)) {
      const proposed = freeOf(taken);
      if (!proposed || !bss) break;
      firing.meets(1);
      const own = blockOf(bss.channel, bss.bandwidth / 20);
      if (radio.primary !== bss.channel)
        yield* moveTo(world, radio, bss.channel, 1 << bss.channel, SWITCH_US, VISITS);
      const answer = { accepts: !(proposed & own), channel: lowestOf(own), bandwidthMhz: bss.bandwidth };
      const lines: Line[] = [
        ['Channel Coordination Request', PROPOSES, { channel: lowestOf(proposed) }],
        ['Channel Coordination Response', ANSWERS, answer],
      ];
      if (firing.meets(2, yield* converse(world, radio, other, ...lines))) taken |= own;
    }
    if (radio.primary !== primary || radio.band !== band)
      yield* moveTo(world, radio, primary, band, SWITCH_US, VISITS);
    return freeOf(taken);
  };
  return {};
};

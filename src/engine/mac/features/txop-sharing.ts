import type { Process } from '../../core/processes';
import { BE_BASE, motion } from '../../wifi/spec/sources';
import { inTxop } from '../core/control';
import type { Device } from '../core/device';
import type { Feature, Txop } from '../core/hooks';
import { lend } from '../core/lend';
import { why } from '../core/trace';
import { VO } from '../core/units';
import type { World } from '../core/world';

const MOST_US = 1000;
const MOST_PEERS = 8;

const TXS = BE_BASE.at('35.2.1.2');

const ALONE = {
  why: why(TXS, 'The AP gives a part of its TXOP to one client that has peer-to-peer traffic.'),
  whySent: why(TXS, 'Its AP won the medium, and has given it a part of that TXOP.'),
  whyReturned: why(TXS, 'It has sent to its peer, and gives the rest of the time back.'),
};
const TOGETHER = {
  why: why(
    motion(184),
    'One frame gives a part of the TXOP to several clients that have peer-to-peer traffic.',
  ),
  whySent: why(
    motion(184),
    'Its AP won the medium, and has given a part of that TXOP to it and other peers.',
  ),
  whyReturned: why(motion(184), 'It has sent to its peer, and passes the rest of the time on.'),
};

/** `onGroup` is set if Wi-Fi 8 clients may share one allocation. */
const sharing = () => ({ onGroup: undefined as (() => void) | undefined });

export const peerFlows = (world: World) => world.flows.filter(({ spec }) => spec.direction === 'peer');

/** Triggered TXOP sharing: an MU-RTS TXS for each client. */
export const txs: Feature = (world, firing) => {
  firing.unless("no flow between peers had packets on its AP's channel", 'no TXOP had time to give away');
  const asking = new Set<Device>();
  const flows = peerFlows(world);
  const waitingAt = (ap: Device) =>
    flows
      .filter(
        ({ client, queue }) =>
          client.ap === ap && queue.isReady && client.radios[0].primary === ap.radios[0].primary,
      )
      .sort((a, b) => a.queue.packets.at(0).bornAt - b.queue.packets.at(0).bornAt)
      .map(({ client, ac }) => ({ radio: client.radios[0], ac }))
      .filter(({ radio }, n, all) => all.findIndex((other) => other.radio === radio) === n);

  function* share(txop: Txop): Process<boolean> {
    const { device } = txop.radio;
    const { onGroup } = world.share(sharing);
    const waiting = waitingAt(device);
    const able =
      onGroup && device.isUhr ? waiting.filter(({ radio }) => radio.device.isUhr).slice(0, MOST_PEERS) : [];
    const group = able.length > 1 ? able : [];
    for (const to of [group, ...waiting.filter((one) => !group.includes(one)).map((one) => [one])].filter(
      ({ length }) => length,
    )) {
      const usedUs = yield* lend(world, txop, {
        to,
        mostUs: MOST_US * to.length,
        mustReturn: true,
        ...(to === group ? TOGETHER : ALONE),
      });
      if (firing.meets(2, usedUs !== 0) && to === group) onGroup?.();
      if (usedUs !== undefined) continue;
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
      if (spec.direction !== 'peer' || asking.has(client.ap) || !firing.meets(1, waitingAt(client.ap).length))
        return;
      asking.add(client.ap);
      world.clock.start(contend(client.ap));
    },
    afterExchange: ({ txop }) => (txop.radio.device.isAp && !txop.radio.link ? share(txop) : undefined),
  };
};

export const groupSharing: Feature = (world, firing) => {
  firing.unless('no two Wi-Fi 8 clients of one Wi-Fi 8 AP had packets for their peers at once');
  world.share(sharing).onGroup = () => firing.fire();
  return {};
};

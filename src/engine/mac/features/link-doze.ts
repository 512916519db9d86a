import type { Process } from '../../core/processes';
import { motion } from '../../wifi/spec/sources';
import { whenFree } from '../core/control';
import type { Device } from '../core/device';
import type { Feature } from '../core/hooks';
import { tell } from '../core/management';
import { why } from '../core/trace';
import { NEVER } from '../core/units';
import type { World } from '../core/world';
import { MULTI_LINK } from '../sources';

const DOZES = why(MULTI_LINK, 'The AP has no more data for it, so its second link dozes.');
const TELLS = why(
  MULTI_LINK,
  'A change of power mode must be sent on the link that it is about, so it has to win that medium first.',
);
const CROSSES = why(motion(10), "A BlockAck on either link carries the second link's power mode.");

/** How a client tells its AP that the second link is awake or not. It returns whether the AP has learnt it. */
const signalling = (world: World) => ({
  signal: (client: Device, isAwake: boolean): Process<boolean> =>
    tell(world, client.radios[1], client.ap.radios[1], 'QoS Null', TELLS, {
      powerManagement: Number(!isAwake),
    }),
});

/** A client wakes its second link when the More Data bit says that a backlog waits, and lets it doze after that. */
export const linkDoze: Feature = (world, firing) => {
  firing.unless('no client has two links');
  const states = new Map<Device, { wants: boolean; isKnownAwake: boolean; notice?: () => void }>();
  function* manage(client: Device): Process {
    const state = { wants: false, isKnownAwake: false, notice: undefined as (() => void) | undefined };
    const change = function* (wants: boolean): Process {
      while (state.wants !== wants) yield (wake) => (state.notice = wake);
    };
    states.set(client, state);
    firing.fire();
    for (const radio = client.radios[1]; ;) {
      const wake = radio.turnOff('Doze', DOZES);
      yield* change(true);
      wake();
      state.isKnownAwake = yield* world.share(signalling).signal(client, true);
      client.ap.stir();
      do yield* change(false);
      while (!(yield* world.share(signalling).signal(client, false)));
      state.isKnownAwake = false;
      yield world.now + 1;
      yield* whenFree(world, radio);
    }
  }
  for (const client of world.clients)
    if (client.client?.links === 'two' && client.radios.length > 1) world.clock.start(manage(client));
  return {
    shape(plan) {
      if (plan.peer.link && states.get(plan.peer.device)?.isKnownAwake === false) plan.from = NEVER;
    },
    onEnd(ppdu) {
      for (const radio of ppdu.isData ? ppdu.to : []) {
        const state = states.get(radio.device);
        if (!state || !radio.hasJustHeard(ppdu)) continue;
        const { notice } = state;
        state.wants = ppdu.from.device.queues
          .flat()
          .some(({ to, packets }) => to === radio.device && packets.length);
        state.notice = undefined;
        notice?.();
      }
    },
  };
};

export const crossLink: Feature = (world, firing) => {
  firing.unless('no Wi-Fi 8 client with two links had a backlog that woke its second one');
  const pending = new Map<Device, { isAwake: boolean; done(): void }>();
  const shared = world.share(signalling);
  const plain = shared.signal;
  shared.signal = function* (client, isAwake) {
    if (!client.isUhr || !client.ap.isUhr) return yield* plain(client, isAwake);
    yield (done) => pending.set(client, { isAwake, done });
    return true;
  };
  return {
    answer(responder, says) {
      const change = pending.get(responder.device);
      if (!change) return;
      says.secondLinkAwake = change.isAwake;
      firing.fire();
      responder.note('Power mode', CROSSES, says);
    },
    answered(_, { device }, { secondLinkAwake }) {
      const change = pending.get(device);
      if (change?.isAwake !== secondLinkAwake) return;
      pending.delete(device);
      change?.done();
    },
  };
};

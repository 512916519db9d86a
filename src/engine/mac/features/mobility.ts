import { mod } from '../../core/collections';
import type { Process } from '../../core/processes';
import { powerOfDb } from '../../dsp/decibel';
import type { Device } from '../core/device';
import type { Feature } from '../core/hooks';
import { FLOOR } from '../lab/floor';
import { reassociate, transitionFast } from './association';

const STEP_US = 5000;
const STRONGER_BY = powerOfDb(3);

/** `plain` is the way without an SMD, and `transition` the best that there is. */
export const roaming = () => ({
  plain: reassociate,
  transition: undefined as typeof reassociate | undefined,
});

/** Clients walk along x, turn at the edges of the floor, and change to a stronger AP. It is there with any features. */
export const mobility: Feature = (world) => {
  function* walk(client: Device, speedMps: number): Process {
    for (const start = client.x; ; yield world.now + STEP_US) {
      client.x = FLOOR.x - Math.abs(mod(start + (speedMps * world.now) / 1e6, 2 * FLOOR.x) - FLOOR.x);
      world.air.place(client);
    }
  }
  function* roam(client: Device): Process {
    const gain = (ap: Device) => world.air.gain(ap, client);
    for (;;) {
      yield world.now + STEP_US;
      const best = world.aps.reduce((a, b) => (gain(b) > gain(a) ? b : a));
      const { plain, transition = plain } = world.share(roaming);
      if (gain(best) > STRONGER_BY * gain(client.ap)) yield* transition(world, client, best);
    }
  }
  for (const client of world.clients) {
    if (!client.client?.speedMps) continue;
    world.clock.spawn(walk(client, client.client.speedMps));
    world.clock.spawn(roam(client));
  }
  return {};
};

export const NO_ROAM = 'no client that moves came to where another AP is 3 dB stronger';

export const fastTransition: Feature = (world, firing) => {
  firing.unless(NO_ROAM);
  world.share(roaming).plain = function* (_, client, target) {
    firing.fire();
    yield* transitionFast(world, client, target);
  };
  return {};
};

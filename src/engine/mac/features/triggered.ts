import type { Process } from '../../core/processes';
import { inTxop } from '../core/control';
import type { Device } from '../core/device';
import type { Feature, Firing } from '../core/hooks';
import { BE, NEVER } from '../core/units';
import type { World } from '../core/world';
import { BASELINE_OCTETS, reporting, Scheduler, TRIGGERING_US } from './scheduler';

function* schedule(world: World, ap: Device, firing: Firing): Process {
  const [radio] = ap.radios;
  const scheduler = new Scheduler(world, ap, () => firing.fire());
  for (;;) {
    yield* inTxop(radio, BE, radio, TRIGGERING_US, (txop) => scheduler.run(txop), true);
    if (!scheduler.knowsOfAny) yield scheduler.pollAt;
  }
}

/** Uplink by Trigger frames, on the first link. */
export const triggered: Feature = (world, firing) => {
  firing.unless('there is no uplink flow', 'no client answered a Trigger');
  world.share(reporting).isAlways = true;
  if (
    firing.meets(
      1,
      world.flows.some(({ spec }) => spec.direction === 'up'),
    )
  )
    for (const ap of world.aps) world.clock.spawn(schedule(world, ap, firing));
  return {
    shape(plan) {
      if (plan.queue?.to.isAp) plan.from = NEVER;
    },
  };
};

/** Reports go on past what QoS Control can say. */
export const enhancedBsr: Feature = (world, firing) => {
  firing.unless(
    `no Wi-Fi 8 client had more than ${BASELINE_OCTETS.toLocaleString('en-US')} octets to report`,
  );
  world.share(reporting).onEnhanced = () => firing.fire();
  return {};
};

import { requireIcf, type Feature } from '../core/hooks';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import { NEVER, SECOND_LINK } from '../core/units';
import { EMLSR } from '../sources';

const WAKES = why(
  EMLSR,
  'An eMLSR client listens on both links. This frame, and its padding, bring its one full radio here.',
);
const ELSEWHERE = why(EMLSR, "The client's one full radio is on the other link.");

const isEmlsr = ({ device }: Radio) => device.client?.links === 'emlsr' && device.radios.length > 1;

/** A second link for every AP, and for the clients that have one. Both links draw on the same queues. */
export const multiLink: Feature = (world, firing) => {
  firing.unless('no client has a second link', 'no data went on one');
  firing.meets(
    1,
    world.clients.some(({ client }) => client?.links !== 'one'),
  );
  for (const device of world.devices)
    if (device.client?.links !== 'one')
      world.addRadio(
        device,
        SECOND_LINK.channel,
        Math.min(SECOND_LINK.bandwidth, device.client?.bandwidth ?? Infinity),
      );
  const restorers = new Map<Radio, () => void>();
  return {
    shape(plan) {
      if (!isEmlsr(plan.peer) || !plan.hasData) return;
      requireIcf(plan, { name: 'MU-RTS', paddingUs: world.settings.paddingUs, why: WAKES });
      // The sender is the other end of the exchange on the other link, so it knows of it.
      if (restorers.has(plan.peer.device.radios[1 - plan.peer.link])) plan.from = NEVER;
    },
    onStart: ({ from, isData }) => void firing.meets(2, isData && from.link),
    engage(radio) {
      const other = radio.device.radios[1 - radio.link];
      if (isEmlsr(radio) && !radio.off && !other.isEngaged && !restorers.has(radio))
        restorers.set(radio, other.turnOff('Unavailable', ELSEWHERE));
    },
    release(radio) {
      const restore = restorers.get(radio);
      if (!restore) return;
      restorers.delete(radio);
      world.clock.at(world.now + world.settings.paddingUs, () => {
        restore();
        radio.device.stir();
        for (const { queue } of world.flows) if (queue.to === radio.device) queue.from.stir();
      });
    },
  };
};

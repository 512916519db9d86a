import type { Process } from '../../core/processes';
import { BASE } from '../../wifi/spec/sources';
import type { Feature } from '../core/hooks';
import { announce } from '../core/management';
import type { Radio } from '../core/radio';
import { stretchAt } from '../core/sleeper';
import { why, type Says } from '../core/trace';
import { BEACON_INTERVAL_US } from '../core/units';
import { MAX_APS } from '../lab/topology';

const FIRST_US = 2000;
/** With the elements of Wi-Fi 7. */
const OCTETS = 240;

const BEACONS = why(
  BASE.at('11.1.3'),
  'An AP sends a Beacon in each beacon interval, as soon after its time as the medium allows.',
);

/** The APs' times are spread over the interval. It is there with any features. */
export const beacons: Feature = (world) => {
  function* send(radio: Radio): Process {
    const firstUs = world.startUs + FIRST_US + (radio.device.index * BEACON_INTERVAL_US) / MAX_APS;
    for (;;) {
      yield stretchAt({ firstUs, periodUs: BEACON_INTERVAL_US, lengthUs: 0 }, world.now)[0];
      const says: Says = {};
      const extras = world.hooks.beacon.flatMap((hook) => hook(radio, says) ?? []);
      if (!world.settings.beacons && !extras.length) continue;
      const readers = yield* announce(world, radio, 'Beacon', extras.at(0)?.why ?? BEACONS, {
        ...says,
        octets: OCTETS,
      });
      for (const { onRead } of extras) onRead(readers.filter(({ device }) => device.ap === radio.device));
    }
  }
  for (const radio of world.radios) if (radio.device.isAp) world.clock.spawn(send(radio));
  return {};
};

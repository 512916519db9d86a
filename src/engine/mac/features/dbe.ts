import { sum } from '../../core/collections';
import { motion } from '../../wifi/spec/sources';
import type { Feature } from '../core/hooks';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import { blockOf, countOf } from '../core/units';

const BUSY_PACKETS = 64;

const TELLS = why(
  motion(334),
  'A change of bandwidth is announced for several beacon intervals before it happens.',
);
const CHANGES = why(
  motion(334),
  'The announced bandwidth now holds, around the same primary channel. Legacy clients keep theirs.',
);

interface Change {
  bandwidth: number;
  count: number;
  told: Set<Radio>;
}

export const dbe: Feature = (world, firing) => {
  firing.unless(
    'no Wi-Fi 8 BSS is narrower than the expanded bandwidth',
    `no more than ${BUSY_PACKETS} packets waited at a Beacon`,
    'the run ended within the notice',
  );
  const { dbeBandwidth, dbeBeacons } = world.settings;
  const changes = new Map<Radio, Change>();

  function apply(radio: Radio, { bandwidth, told }: Change): void {
    for (const one of [radio, ...told]) {
      if (one.device.ap !== radio.device) continue;
      one.charge();
      one.band = blockOf(one.primary, Math.min(bandwidth, one.device.client?.bandwidth ?? Infinity) / 20);
      one.note(`${20 * countOf(one.band)} MHz`, CHANGES);
    }
    changes.delete(radio);
    firing.fire();
  }

  return {
    beacon(radio, says) {
      const { isUhr, bss, queues } = radio.device;
      if (!bss || !firing.meets(1, isUhr && !radio.link && dbeBandwidth > bss.bandwidth)) return undefined;
      const due = changes.get(radio);
      if (due && !--due.count) apply(radio, due);
      const waiting = sum(queues.flat().map(({ packets }) => packets.length));
      const bandwidth = waiting > BUSY_PACKETS ? dbeBandwidth : waiting ? undefined : bss.bandwidth;
      if (bandwidth && bandwidth !== 20 * countOf(radio.band) && !changes.has(radio))
        changes.set(radio, { bandwidth, count: dbeBeacons, told: new Set() });
      const change = changes.get(radio);
      if (!change) return undefined;
      firing.meets(2);
      Object.assign(says, { dbeBandwidthMhz: change.bandwidth, inBeacons: change.count });
      return {
        why: TELLS,
        onRead: (clients) => clients.forEach((one) => one.device.isUhr && change.told.add(one)),
      };
    },
  };
};

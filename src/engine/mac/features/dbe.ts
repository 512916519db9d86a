import type { Process } from '../../core/processes';
import { motion } from '../../wifi/spec/sources';
import { announce } from '../core/control';
import type { Feature } from '../core/hooks';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import { BEACON_INTERVAL_US, blockOf, countOf } from '../core/units';
import type { Device, World } from '../core/world';

const BUSY_PACKETS = 64;
const FIRST_BEACON_US = 2000;

const TELLS = why(
  motion(334),
  'A change of bandwidth is announced for several beacon intervals before it happens.',
);
const CHANGES = why(
  motion(334),
  'The announced bandwidth now holds, around the same primary channel. Legacy clients keep theirs.',
);

function* adapt(world: World, ap: Device): Process {
  const { dbeBandwidth, dbeBeacons } = world.settings;
  const [radio] = ap.radios;
  const own = 20 * countOf(radio.band);
  let change: { bandwidth: number; count: number; told: Set<Radio> } | undefined;
  for (let at = world.startUs + FIRST_BEACON_US; ; at += BEACON_INTERVAL_US) {
    yield at;
    if (change && !--change.count) {
      for (const one of [radio, ...change.told]) {
        one.charge();
        one.band = blockOf(
          one.primary,
          Math.min(change.bandwidth, one.device.client?.bandwidth ?? Infinity) / 20,
        );
        one.note(`${20 * countOf(one.band)} MHz`, CHANGES);
      }
      change = undefined;
    }
    const waiting = ap.queues.flat().reduce((sum, { packets }) => sum + packets.length, 0);
    const bandwidth = waiting > BUSY_PACKETS ? Math.max(own, dbeBandwidth) : waiting ? undefined : own;
    if (bandwidth && bandwidth !== 20 * countOf(radio.band))
      change ??= { bandwidth, count: dbeBeacons, told: new Set() };
    if (!change) continue;
    const readers = yield* announce(world, radio, 'Beacon', TELLS, {
      dbeBandwidthMhz: change.bandwidth,
      inBeacons: change.count,
    });
    for (const reader of readers) if (reader.device.ap === ap && reader.device.isUhr) change.told.add(reader);
  }
}

export const dbe: Feature = (world) => {
  for (const ap of world.aps) if (ap.isUhr) world.clock.spawn(adapt(world, ap));
  return {};
};

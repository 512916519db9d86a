import type { Process } from '../../core/processes';
import { BN, motion } from '../../wifi/spec/sources';
import type { Device } from '../core/device';
import type { Feature } from '../core/hooks';
import { announce } from '../core/management';
import type { Radio } from '../core/radio';
import { Sleeper } from '../core/sleeper';
import { why } from '../core/trace';
import { ASSUMED } from '../sources';

const ADVERTISES = why(
  BN.at('Motions #161 and #49'),
  'A broadcast TWT with ID 0 and Responder PM 1 says when the AP is awake.',
);
const DOZES = why(motion(161), 'The AP is outside its service period.');
const CANNOT = why(motion(150), 'A legacy client would not know that the AP is away, so it stays awake.');
const ROAMERS = why(
  ASSUMED.roaming,
  'A client that roams here would not know its schedule, so it stays awake.',
);

export const apPowerSave: Feature = (world, firing) => {
  firing.unless(
    'every AP is a legacy one or has a legacy client',
    'a client moves',
    'a client never read the schedule',
  );
  const sleepers = new Map<Radio, Sleeper>();
  function* save(ap: Device): Process {
    const [radio] = ap.radios;
    const { wakeIntervalMs, awakePercent } = world.settings;
    const untold = new Set(world.clientsOf(ap).map(({ radios }) => radios[0]));
    if ([...untold].some(({ device }) => !device.isUhr)) return radio.note('Stays awake', CANNOT);
    firing.meets(1);
    if (world.devices.some(({ client }) => client?.speedMps)) return radio.note('Stays awake', ROAMERS);
    firing.meets(2);
    for (; untold.size; yield world.now + 1000)
      for (const reader of yield* announce(world, radio, 'Beacon', ADVERTISES, {
        broadcastTwtId: 0,
        responderPm: 1,
        wakeIntervalMs,
        awakePercent,
      }))
        untold.delete(reader);
    firing.fire();
    sleepers.set(radio, new Sleeper(world, radio, 0, DOZES));
  }
  for (const ap of world.aps) if (ap.isUhr) world.clock.spawn(save(ap));
  return { shape: (plan) => sleepers.get(plan.peer)?.keepOut(plan) };
};

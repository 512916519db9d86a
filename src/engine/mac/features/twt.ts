import type { Process } from '../../core/processes';
import { AX, motion } from '../../wifi/spec/sources';
import { whenFree } from '../core/control';
import type { Feature, Firing } from '../core/hooks';
import { request, tell } from '../core/management';
import type { Radio } from '../core/radio';
import { Sleeper, stretchAt } from '../core/sleeper';
import { why } from '../core/trace';
import { uplinkQueues } from '../core/uplink';
import type { World } from '../core/world';

const LOOK_US = 200;

const SETS_UP = why(AX.at('26.8.2'), 'It agrees on service periods with its AP.');
const DOZES = why(AX.at('26.8.5'), 'It is outside its service period.');
const HAS_NONE = why(motion(31), 'It tells the AP that it has nothing more to send in this service period.');
const ENDS = why(AX.at('26.8.5'), 'Neither has anything left, so the AP ends the service period early.');

const agreements = () => ({
  sleepers: new Map<Radio, Sleeper>(),
  onAgreed: [] as ((sleeper: Sleeper) => void)[],
});

/** Individual TWT, on the first link. The clients' service periods are spread over the interval. */
export const twt: Feature = (world, firing) => {
  firing.unless('no client agreed on service periods');
  const { sleepers, onAgreed } = world.share(agreements);
  const { wakeIntervalMs, awakePercent } = world.settings;
  function* setUp(radio: Radio, offsetUs: number): Process {
    const says = { wakeIntervalMs, awakePercent };
    yield* request(world, radio, ['TWT Setup', SETS_UP, says], ['TWT Setup', SETS_UP, says]);
    const sleeper = new Sleeper(world, radio, offsetUs, DOZES);
    sleepers.set(radio, sleeper);
    firing.fire();
    for (const listener of onAgreed) listener(sleeper);
  }
  world.clients.forEach(({ radios }, n, all) =>
    world.clock.spawn(setUp(radios[0], Math.floor((1000 * wakeIntervalMs * n) / all.length))),
  );
  return { shape: (plan) => sleepers.get(plan.peer)?.keepOut(plan) };
};

function* endEarly(world: World, sleeper: Sleeper, firing: Firing): Process {
  const { radio, sleeps } = sleeper;
  const hasDownlink = () =>
    world.flows.some(
      ({ queue }) => queue.to === radio.device && queue.packets.length + queue.inFlight.length,
    );
  for (;;) {
    yield stretchAt(sleeps, world.now)[1];
    const [end] = stretchAt(sleeps, world.now);
    const [ap] = radio.device.ap.radios;
    // A frame that waited into the next service period says nothing about that one.
    const isOn = () => world.now + 2 * LOOK_US < end;
    while (isOn() && uplinkQueues(radio).length) yield world.now + LOOK_US;
    if (!isOn() || !(yield* tell(world, radio, ap, 'QoS Null', HAS_NONE, { noPendingTraffic: true })))
      continue;
    while (isOn() && hasDownlink()) yield world.now + LOOK_US;
    if (!isOn() || !(yield* tell(world, ap, radio, 'QoS Null', ENDS, { eosp: true }))) continue;
    yield* whenFree(world, radio);
    if (firing.meets(2, isOn())) sleeper.doze(ENDS);
  }
}

export const twtNoTraffic: Feature = (world, firing) => {
  firing.unless(
    'no Wi-Fi 8 client agreed on service periods with a Wi-Fi 8 AP',
    'traffic filled every service period',
  );
  world.share(agreements).onAgreed.push((sleeper) => {
    const { isUhr, ap } = sleeper.radio.device;
    if (firing.meets(1, isUhr && ap.isUhr)) world.clock.spawn(endEarly(world, sleeper, firing));
  });
  return {};
};

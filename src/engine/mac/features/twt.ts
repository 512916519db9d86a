import type { Process } from '../../core/processes';
import { AX, motion } from '../../wifi/spec/sources';
import { converse, tell, whenFree } from '../core/control';
import type { Feature } from '../core/hooks';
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
export const twt: Feature = (world) => {
  const { sleepers, onAgreed } = world.share(agreements);
  const { wakeIntervalMs, awakePercent } = world.settings;
  function* setUp(radio: Radio, offsetUs: number): Process {
    const says = { wakeIntervalMs, awakePercent };
    if (
      !(yield* converse(
        world,
        radio,
        radio.device.ap.radios[0],
        ['TWT Setup', SETS_UP, says],
        ['TWT Setup', SETS_UP, says],
      ))
    )
      return;
    const sleeper = new Sleeper(world, radio, offsetUs, DOZES);
    sleepers.set(radio, sleeper);
    for (const listener of onAgreed) listener(sleeper);
  }
  world.clients.forEach(({ radios }, n, all) =>
    world.clock.spawn(setUp(radios[0], Math.floor((1000 * wakeIntervalMs * n) / all.length))),
  );
  return { shape: (plan) => sleepers.get(plan.peer)?.keepOut(plan) };
};

function* endEarly(world: World, sleeper: Sleeper): Process {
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
    if (isOn()) sleeper.doze(ENDS);
  }
}

export const twtNoTraffic: Feature = (world) => {
  world.share(agreements).onAgreed.push((sleeper) => {
    const { isUhr, ap } = sleeper.radio.device;
    if (isUhr && ap.isUhr) world.clock.spawn(endEarly(world, sleeper));
  });
  return {};
};

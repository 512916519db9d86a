import { sum } from '../../core/collections';
import type { Process } from '../../core/processes';
import { motion } from '../../wifi/spec/sources';
import { converse, tell } from '../core/control';
import type { Feature } from '../core/hooks';
import { why, type Says } from '../core/trace';
import type { Device, World } from '../core/world';
import { ASSUMED } from '../sources';
import { close, downlinkOf, insist, join, reassociate, remap, roaming, setOpen, uplinkOf } from './mobility';

const DS_US = 1000;
const SWITCH_US = 256;
const SMD_ID = '02:00:00:00:5d:01';

const RECOMMENDS = why(motion(364), 'The AP recommends a target in the same SMD.');
const DISCOVERS = why(
  motion(333),
  "The client learns the target's parameters through its own AP, without leaving the channel.",
);
const PREPARES = why(
  motion(283),
  'Links with the target are set up beforehand, through the current AP. Data goes on meanwhile.',
);
const EXPIRES = why(
  motion(335),
  'No execution request came within the timeout, so the target deletes the preparation.',
);
const EXECUTES = why(
  motion(44),
  'The DS mapping moves to the target. The client stays associated and keeps its keys.',
);
const CONTEXT = why(
  motion(354),
  'The target takes over the sequence and packet numbers and the BlockAck state.',
);
const FORWARDS = why(ASSUMED.roaming, 'What the drain left goes to the target.');
const DRAINS = why(motion(27), 'The old AP still delivers what it holds, up to a timeout.');
const DRAINED = why(motion(350), 'The old AP says that it has nothing left.');
const SWITCHES = why(motion(338), "The drain is over, so it moves to the target's channel.");
const ARRIVES = why(motion(337), 'It leaves power save at the target, which may now deliver.');

/** It returns when the preparation lapses, or undefined if it failed. */
function* prepare(world: World, client: Device, target: Device): Process<number | undefined> {
  const { roamTimeoutMs, roamNewKey } = world.settings;
  const [own, ap] = [client.radios[0], client.ap.radios[0]];
  const key: Says = roamNewKey
    ? { key: 'A new TK in the same PTKSA', hasDiffieHellman: true }
    : { key: 'The same TK' };
  if (
    !(yield* tell(world, own, ap, 'Roaming Preparation Request', PREPARES, {
      target: target.name,
      listenInterval: 1,
      ...key,
    }))
  )
    return undefined;
  yield world.now + 2 * DS_US;
  const isReady = yield* tell(world, ap, own, 'Roaming Preparation Response', PREPARES, {
    timeoutMs: roamTimeoutMs,
    ...key,
  });
  return isReady ? world.now + 1000 * roamTimeoutMs : undefined;
}

function* drain(world: World, client: Device, old: Device, target: Device): Process {
  const queues = downlinkOf(client, old);
  const isEmpty = () => queues.every(({ packets, inFlight }) => !packets.length && !inFlight.length);
  const leave = client.radios[0].enter('Drain', DRAINS);
  for (const end = world.now + 1000 * world.settings.drainMs; !isEmpty() && world.now < end;)
    yield world.now + 100;
  if (isEmpty()) yield* tell(world, old.radios[0], client.radios[0], 'Drain End', DRAINED);
  leave();
  yield* close(world, queues);
  yield world.now + DS_US;
  const forwarded = sum(queues.map(({ packets }) => packets.length));
  for (const { ac, tid, packets } of queues)
    target.queueTo(client, ac, tid).packets.unshift(...packets.splice(0));
  target.radios[0].note('Forwarded', FORWARDS, { forwarded });
}

function contextOf({ flows }: World, client: Device): Says {
  const numbers = flows.flatMap((flow) =>
    flow.client === client && flow.spec.direction === 'down' ? flow.nextSn : [],
  );
  return { nextSn: numbers.map((sn) => sn % 4096).join(', '), nextPn: 1 + sum(numbers) };
}

/** Prepares, waits and asks to execute. It returns whether the request arrived while the preparation held. */
function* order(world: World, client: Device, target: Device): Process<boolean> {
  const [own, ap] = [client.radios[0], client.ap.radios[0]];
  for (const waitMs of [world.settings.roamWaitMs, 0]) {
    const lapsesAt = yield* prepare(world, client, target);
    if (lapsesAt === undefined) return false;
    let isOrdered = false;
    world.clock.at(lapsesAt, () => void (isOrdered || target.radios[0].note('Timeout', EXPIRES)));
    yield world.now + 1000 * waitMs;
    if (world.now > lapsesAt) continue;
    if (!(yield* tell(world, own, ap, 'Roaming Execution Request', EXECUTES, { target: target.name })))
      return false;
    isOrdered = world.now <= lapsesAt;
    if (isOrdered) return true;
  }
  return false;
}

function* transition(world: World, client: Device, target: Device): Process {
  const old = client.ap;
  const [own, ap] = [client.radios[0], old.radios[0]];
  if (![client, old, target].every(({ isUhr }) => isUhr)) return yield* reassociate(world, client, target);
  const neighbour = { target: target.name, sameSmd: true, smdId: SMD_ID };
  const isFound =
    (yield* tell(world, ap, own, 'BTM Request', RECOMMENDS, neighbour)) &&
    (yield* converse(
      world,
      own,
      ap,
      ['Probe Request', DISCOVERS, neighbour],
      ['Probe Response', DISCOVERS, neighbour],
    ));
  // An old AP that is out of reach leaves only the plain way.
  if (!isFound || !(yield* order(world, client, target))) return yield* reassociate(world, client, target);
  yield* close(world, uplinkOf(client));
  yield world.now + DS_US;
  target.radios[0].note('Context', CONTEXT, contextOf(world, client));
  remap(world, client, target);
  yield* tell(world, ap, own, 'Roaming Execution Response', EXECUTES, { drainMs: world.settings.drainMs });
  yield* drain(world, client, old, target);
  yield* join(world, client, target, SWITCH_US, SWITCHES);
  yield* insist(world, client, target, ['QoS Null', ARRIVES, { powerManagement: 0 }]);
  setOpen([...uplinkOf(client), ...downlinkOf(client, target)], true);
}

export const seamlessRoaming: Feature = (world) => {
  world.share(roaming).transition = transition;
  return {};
};

import { sum } from '../../core/collections';
import type { Process } from '../../core/processes';
import { BASE } from '../../wifi/spec/sources';
import { moveTo } from '../core/control';
import type { Device } from '../core/device';
import { converse, persist, tell, type Line } from '../core/management';
import type { Queue } from '../core/queue';
import { why, type Why } from '../core/trace';
import { blockOf, countOf, DS_US, SWITCH_US } from '../core/units';
import { moveWindow } from '../core/window';
import type { World } from '../core/world';
import { ASSUMED } from '../sources';
import { derive } from './keys';

// Changing to another AP without an SMD, and the steps that all ways share.

/** How long a client goes on with its retries before it leaves. */
const FINISH_US = 5000;

const SCANS = why(ASSUMED.roaming, 'Another AP is stronger, so it leaves its own and scans.');
const JOINS = why(
  BASE.at('11.3'),
  'It authenticates and reassociates. Only then does the DS send its packets here.',
);
const KEYS = why(BASE.at('12.7.6'), 'The 4-way handshake makes new keys. No data goes until it is done.');
const PREPARES = why(
  BASE.at('13.5.3'),
  'A fast transition: it derives its keys with the target beforehand, over the DS.',
);
const LEAVES = why(BASE.at('13.7'), "It has its keys, so it moves to the target's channel without a scan.");
const REJOINS = why(
  BASE.at('13.7'),
  'It reassociates with the keys that it has. Only then does the DS send its packets here.',
);
const AGREES = why(BASE.at('10.25.2'), 'The BlockAck agreement ended with the old AP, so it is made anew.');
const FLUSHES = why(ASSUMED.roaming, 'The client has gone, so the AP discards what it still holds for it.');
const PAUSES = why(ASSUMED.roaming, 'The client is changing its AP, so its data waits.');

export const uplinkOf = ({ queues, ap }: Device) => queues.flat().filter(({ to }) => to === ap);
export const downlinkOf = (client: Device, ap: Device) => ap.queues.flat().filter(({ to }) => to === client);

/** Lets a client's data flow again. */
export function reopen(world: World, client: Device): void {
  for (const queue of [...uplinkOf(client), ...downlinkOf(client, client.ap)]) {
    [queue.isOpen, queue.isClosing] = [true, false];
    if (queue.reorder.start < queue.windowStart) world.clock.spawn(moveWindow(world, queue));
    queue.from.stir();
  }
}

/** Closes queues, and waits for what they have on the air. */
export function* close(world: World, queues: Queue[]): Process {
  for (const queue of queues) queue.isOpen = false;
  while (queues.some(({ inFlight }) => inFlight.length)) yield world.now + 100;
}

/** A client sends nothing new, finishes its retries, and then stops. It returns what ends the pause in the trace. */
export function* stopUplink(world: World, client: Device): Process<() => void> {
  const queues = uplinkOf(client);
  const leave = client.radios[0].enter('Roaming', PAUSES);
  for (const queue of queues) queue.isClosing = true;
  for (
    const end = world.now + FINISH_US;
    world.now < end && queues.some((queue) => queue.isOpen && queue.windowStart < queue.nextSn);
  )
    yield world.now + 100;
  yield* close(world, queues);
  return leave;
}

/** The DS now sends the client's packets to the target, which holds them. */
export function remap(world: World, client: Device, target: Device): void {
  for (const flow of world.flows) {
    if (flow.client !== client || flow.spec.direction !== 'down') continue;
    flow.queue = target.queueTo(client, flow.ac, flow.tid);
    flow.queue.isOpen = false;
  }
}

export function* join(world: World, client: Device, target: Device, takesUs: number, reason: Why): Process {
  const { primary, band } = target.radios[0];
  // Only Wi-Fi 8 knows of an expanded bandwidth.
  const channels = Math.min(
    client.isUhr ? countOf(band) : (target.bss?.bandwidth ?? 20) / 20,
    (client.client?.bandwidth ?? 20) / 20,
  );
  yield* moveTo(world, client.radios[0], primary, blockOf(primary, channels), takesUs, reason);
  for (const queue of uplinkOf(client)) queue.to = target;
  client.associate(target);
}

export function* insist(world: World, first: Device, second: Device, ...lines: Line[]): Process {
  yield* persist(world, () => converse(world, first.radios[0], second.radios[0], ...lines));
}

/** One exchange for each direction that has a queue. */
export function* agreeAnew(world: World, client: Device): Process {
  const lines: Line[] = [
    ['ADDBA Request', AGREES],
    ['ADDBA Response', AGREES],
  ];
  if (downlinkOf(client, client.ap).length) yield* insist(world, client.ap, client, ...lines);
  if (uplinkOf(client).length) yield* insist(world, client, client.ap, ...lines);
}

/** Both ends of a new PTKSA. */
export function install(client: Device, ap: Device, tk: number): void {
  for (const keys of [client.keysFor(ap), ap.keysFor(client)]) keys.tk = tk;
}

/** After a reassociation: nothing of the old one is kept. */
function* startAnew(world: World, client: Device, old: Device): Process {
  remap(world, client, client.ap);
  const queues = downlinkOf(client, old);
  yield* close(world, queues);
  old.radios[0].note('Discards', FLUSHES, { packets: sum(queues.map(({ packets }) => packets.length)) });
  for (const queue of [...queues, ...uplinkOf(client), ...downlinkOf(client, client.ap)]) queue.restart();
  for (const packet of queues.flatMap(({ packets }) => packets.take())) packet.flow.finish(packet);
  install(client, client.ap, derive(world.seed, client.index, world.now));
}

const linesOf = (reason: Why, ...names: string[]) => names.map((name): Line => [name, reason]);
const REASSOCIATION = ['Reassociation Request', 'Reassociation Response'];

export function* reassociate(world: World, client: Device, target: Device): Process {
  const old = client.ap;
  const resume = yield* stopUplink(world, client);
  yield* join(world, client, target, 1000 * world.settings.scanMs, SCANS);
  yield* insist(
    world,
    client,
    target,
    ...linesOf(JOINS, 'Authentication', 'Authentication', ...REASSOCIATION),
  );
  yield* startAnew(world, client, old);
  yield* insist(
    world,
    target,
    client,
    ...[1, 2, 3, 4].map((message): Line => ['EAPOL-Key', KEYS, { message }]),
  );
  yield* agreeAnew(world, client);
  resume();
  reopen(world, client);
}

/** With the target known from neighbour reports. If the old AP is out of reach, it authenticates over the air. */
export function* transitionFast(world: World, client: Device, target: Device): Process {
  const old = client.ap;
  const [own, ap] = [client.radios[0], old.radios[0]];
  let isPrepared = yield* tell(world, own, ap, 'FT Request', PREPARES, { target: target.name });
  if (isPrepared) yield world.now + 2 * DS_US;
  isPrepared &&= yield* tell(world, ap, own, 'FT Response', PREPARES);
  const resume = yield* stopUplink(world, client);
  yield* join(world, client, target, SWITCH_US, LEAVES);
  yield* insist(
    world,
    client,
    target,
    ...linesOf(REJOINS, ...(isPrepared ? [] : ['Authentication', 'Authentication']), ...REASSOCIATION),
  );
  yield* startAnew(world, client, old);
  yield* agreeAnew(world, client);
  resume();
  reopen(world, client);
}

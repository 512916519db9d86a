import { mod } from '../../core/collections';
import type { Process } from '../../core/processes';
import { powerOfDb } from '../../dsp/decibel';
import { BASE } from '../../wifi/spec/sources';
import { converse, moveTo, type Line } from '../core/control';
import type { Feature } from '../core/hooks';
import { why, type Why } from '../core/trace';
import type { Queue } from '../core/traffic';
import { blockOf, countOf } from '../core/units';
import type { Device, World } from '../core/world';
import { FLOOR } from '../lab/floor';
import { ASSUMED } from '../sources';

const STEP_US = 5000;
const STRONGER_BY = powerOfDb(3);

const SCANS = why(ASSUMED.roaming, 'Another AP is stronger, so it leaves its own and scans.');
const JOINS = why(
  BASE.at('11.3'),
  'It authenticates and reassociates. Only then does the DS send its packets here.',
);
const KEYS = why(BASE.at('12.7.6'), 'The 4-way handshake makes new keys. No data goes until it is done.');
const BLOCK_ACK = why(BASE.at('10.25.2'), 'The BlockAck agreement ended with the old association.');
const FLUSHES = why(ASSUMED.roaming, 'The client has gone, so the AP discards what it still holds for it.');

export const uplinkOf = ({ queues, ap }: Device) => queues.flat().filter(({ to }) => to === ap);
export const downlinkOf = (client: Device, ap: Device) => ap.queues.flat().filter(({ to }) => to === client);

export function setOpen(queues: Queue[], isOpen: boolean): void {
  for (const queue of queues) {
    queue.isOpen = isOpen;
    if (isOpen) queue.from.stir();
  }
}

/** Closes queues, and waits for what they have on the air. */
export function* close(world: World, queues: Queue[]): Process {
  setOpen(queues, false);
  while (queues.some(({ inFlight }) => inFlight.length)) yield world.now + 100;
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
  const channels = Math.min(countOf(band), (client.client?.bandwidth ?? 20) / 20);
  yield* moveTo(world, client.radios[0], primary, blockOf(primary, channels), takesUs, reason);
  for (const queue of uplinkOf(client)) queue.to = target;
  client.ap = target;
}

export function* insist(world: World, first: Device, second: Device, ...lines: Line[]): Process {
  while (!(yield* converse(world, first.radios[0], second.radios[0], ...lines))) yield world.now + STEP_US;
}

export function* reassociate(world: World, client: Device, target: Device): Process {
  const old = client.ap;
  yield* close(world, uplinkOf(client));
  yield* join(world, client, target, 1000 * world.settings.scanMs, SCANS);
  const names = ['Authentication', 'Authentication', 'Reassociation Request', 'Reassociation Response'];
  yield* insist(world, client, target, ...names.map((name): Line => [name, JOINS]));
  remap(world, client, target);
  yield* close(world, downlinkOf(client, old));
  const lost = downlinkOf(client, old).flatMap(({ packets }) => packets.splice(0));
  for (const packet of lost) packet.flow.finish(packet);
  old.radios[0].note('Discards', FLUSHES, { packets: lost.length });
  yield* insist(
    world,
    target,
    client,
    ...[1, 2, 3, 4].map((message): Line => ['EAPOL-Key', KEYS, { message }]),
  );
  yield* insist(world, target, client, ['ADDBA Request', BLOCK_ACK], ['ADDBA Response', BLOCK_ACK]);
  setOpen([...uplinkOf(client), ...downlinkOf(client, target)], true);
}

export const roaming = () => ({ transition: reassociate });

/** Clients walk along x, turn at the edges of the floor, and change to a stronger AP. It is there with any features. */
export const mobility: Feature = (world) => {
  function* walk(client: Device, speedMps: number): Process {
    for (const start = client.x; ; yield world.now + STEP_US) {
      client.x = FLOOR.x - Math.abs(mod(start + (speedMps * world.now) / 1e6, 2 * FLOOR.x) - FLOOR.x);
      world.air.place(client);
    }
  }
  function* roam(client: Device): Process {
    const gain = (ap: Device) => world.air.gain(ap, client);
    for (;;) {
      yield world.now + STEP_US;
      const best = world.aps.reduce((a, b) => (gain(b) > gain(a) ? b : a));
      if (gain(best) > STRONGER_BY * gain(client.ap))
        yield* world.share(roaming).transition(world, client, best);
    }
  }
  for (const client of world.clients) {
    if (!client.client?.speedMps) continue;
    world.clock.spawn(walk(client, client.client.speedMps));
    world.clock.spawn(roam(client));
  }
  return {};
};

import type { Process } from '../../core/processes';
import { motion } from '../../wifi/spec/sources';
import type { Device } from '../core/device';
import { Reorder, type Queue } from '../core/queue';
import { why } from '../core/trace';
import { DS_US, NEVER } from '../core/units';
import type { World } from '../core/world';
import { close, downlinkOf, remap } from './association';

// What moves from one AP of an SMD to the next.

const ALL = why(
  motion(354),
  "The target takes over each TID's BlockAck window and next SN, the next PN, and the replay counters.",
);
const SOME = why(
  motion(351),
  'The client asked to leave sequence numbers out, so those start anew. The PNs go on.',
);
const NONE = why(
  motion(26),
  'The client asked for no context but the PNs, so the BlockAck agreements are negotiated anew.',
);
const FORWARDS = why(motion(27), 'What the old AP still holds goes to the target, over the DS.');

const keepsOf = ({ settings: { roamContext } }: World) => ({
  down: roamContext === 'all' || roamContext === 'no-uplink-sn',
  up: roamContext === 'all' || roamContext === 'no-downlink-sn',
});

const listOf = (queues: Queue[], value: (queue: Queue) => number) =>
  queues.map((queue) => `TID ${queue.tid}: ${value(queue) % 4096}`).join(', ') || 'None';

/** The DS mapping and the context move to the target. The client's uplink is closed, and the old AP may still deliver. */
export function handOver(world: World, client: Device, old: Device, target: Device, uplink: Queue[]): void {
  const keeps = keepsOf(world);
  const downlink = downlinkOf(client, old);
  const keys = old.keysFor(client);
  remap(world, client, target);
  const waiting = downlink.flatMap((queue) =>
    queue.packets
      .toArray()
      .filter(({ sn }) => sn < 0)
      .map((packet) => ({ queue, packet })),
  );
  // The old AP keeps numbers for all that it holds.
  target.keysFor(client).nextPn = keys.nextPn + waiting.length;
  client.keysFor(target).nextPn = client.keysFor(old).nextPn;
  if (keeps.down) for (const { queue, packet } of waiting) queue.number(packet, keys);
  for (const queue of keeps.down ? downlink : []) {
    const { nextSn, windowStart, reorder } = queue;
    Object.assign(target.queueTo(client, queue.ac, queue.tid), {
      nextSn,
      heldElsewhere: windowStart,
      reorder,
    });
  }
  for (const queue of uplink) {
    queue.reorder.flush();
    const { start, lastPn } = queue.reorder;
    if (keeps.up) queue.reorder = new Reorder(queue.windowSize, start, lastPn);
    else queue.restart(lastPn);
  }
  const { roamContext } = world.settings;
  target.radios[0].note('Context', roamContext === 'all' ? ALL : roamContext === 'none' ? NONE : SOME, {
    ...(keeps.down && {
      nextSn: listOf(downlink, ({ nextSn }) => nextSn),
      windowStart: listOf(downlink, ({ windowStart }) => windowStart),
    }),
    ...(keeps.up && { passedUpSn: listOf(uplink, ({ reorder }) => reorder.start + 4095) }),
    ...(roamContext !== 'none' && { windowSize: world.windowSize }),
    nextPn: target.keysFor(client).nextPn,
    replayCounters: uplink.map(({ tid, reorder }) => `TID ${tid}: ${reorder.lastPn}`).join(', ') || 'None',
  });
}

/** The old AP stops delivering. Where the SNs start anew, the client lets go of its old windows. */
export function* endDelivery(world: World, client: Device, old: Device, target: Device): Process {
  const downlink = downlinkOf(client, old);
  yield* close(world, downlink);
  for (const queue of keepsOf(world).down ? [] : downlink) {
    const { reorder } = queue;
    queue.restart();
    target.queueTo(client, queue.ac, queue.tid).restart(reorder.lastPn);
  }
}

/** After the end of the delivery. */
export function* forward(world: World, client: Device, old: Device, target: Device): Process {
  yield world.now + DS_US;
  let forwarded = 0;
  for (const { ac, tid, packets } of downlinkOf(client, old)) {
    const next = target.queueTo(client, ac, tid);
    forwarded += packets.length;
    if (keepsOf(world).down) next.putBack(packets.take());
    else next.packets.putFirst([...next.packets.take(next.numbered), ...packets.take()]);
    next.heldElsewhere = NEVER;
  }
  target.radios[0].note('Forwarded', FORWARDS, { forwarded });
}

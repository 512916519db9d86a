import { motion } from '../../wifi/spec/sources';
import type { Feature } from '../core/hooks';
import { why } from '../core/trace';
import type { Flow } from '../core/traffic';

const CONGESTED = why(
  motion(431),
  'Packets wait longer than the threshold, so the MAC tells the layer above to mark those that follow.',
);

export const l4s: Feature = (world, firing) => {
  firing.unless('no Wi-Fi 8 AP sent an adaptive flow', 'no packet of one waited longer than the threshold');
  const leavers = new Map<Flow, () => void>();
  return {
    onSend({ flow, bornAt }) {
      const { from } = flow.queue;
      if (flow.spec.pattern !== 'adaptive' || !from.isAp || !from.isUhr) return;
      firing.meets(1);
      const isCongested = firing.meets(2, world.now - bornAt > world.settings.l4sThresholdUs);
      if (isCongested === leavers.has(flow)) return;
      leavers.get(flow)?.();
      if (isCongested) leavers.set(flow, from.radios[0].enter('Marking', CONGESTED));
      else leavers.delete(flow);
    },
    onArrival: (packet) => void (packet.isMarked = leavers.has(packet.flow)),
  };
};

/** What Wi-Fi 7 has instead: the APs' queues are so short that a sender meets a loss before much waits. */
export const shortQueue: Feature = (world, firing) => {
  firing.unless("no AP's queue ever filled up");
  for (const ap of world.aps) ap.queueLimit = Math.min(ap.queueLimit, world.settings.shortQueuePackets);
  return {
    onArrival: ({ flow: { queue } }) =>
      void firing.meets(1, queue.from.isAp && queue.packets.length >= queue.from.queueLimit),
  };
};

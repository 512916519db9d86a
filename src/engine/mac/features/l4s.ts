import { motion } from '../../wifi/spec/sources';
import type { Feature } from '../core/hooks';
import { why } from '../core/trace';
import type { Flow } from '../core/traffic';

const CONGESTED = why(
  motion(431),
  'Packets wait longer than the threshold, so the MAC tells the layer above to mark those that follow.',
);

export const l4s: Feature = (world) => {
  const leavers = new Map<Flow, () => void>();
  return {
    onSend({ flow, bornAt }) {
      const { from } = flow.queue;
      if (flow.spec.pattern !== 'adaptive' || !from.isAp || !from.isUhr) return;
      const isCongested = world.now - bornAt > world.settings.l4sThresholdUs;
      if (isCongested === leavers.has(flow)) return;
      leavers.get(flow)?.();
      if (isCongested) leavers.set(flow, from.radios[0].enter('Marking', CONGESTED));
      else leavers.delete(flow);
    },
    onArrival: (packet) => void (packet.isMarked = leavers.has(packet.flow)),
  };
};

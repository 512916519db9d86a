import type { Process } from '../../core/processes';
import { motion } from '../../wifi/spec/sources';
import { converse } from '../core/control';
import type { Feature } from '../core/hooks';
import { why } from '../core/trace';
import type { Flow } from '../core/traffic';
import { ACS, VI } from '../core/units';

/** One TID of best effort and one of background may be remapped. */
const SPARE_TIDS = [3, 2];

const ASKS = why(
  motion(276),
  'Its flow shares a TID, and so a queue, with another. It asks for a spare TID in the same access category.',
);
const MAPS = why(motion(235), 'The AP accepts, and sends the QoS Map that goes with the new TID.');

export const scs: Feature = (world) => {
  function* remap(flow: Flow, tid: number): Process {
    const { radios, ap } = flow.client;
    const says = { tid, ac: ACS[flow.ac] };
    if (
      !(yield* converse(
        world,
        radios[0],
        ap.radios[0],
        ['SCS Request', ASKS, says],
        ['SCS Response', MAPS, says],
      ))
    )
      return;
    const { from, to, isOpen } = flow.queue;
    flow.tid = tid;
    flow.queue = Object.assign(from.queueTo(to, flow.ac, tid), { isOpen });
  }
  for (const client of world.clients.filter(({ isUhr, ap }) => isUhr && ap.isUhr)) {
    const isCrowded = (flow: Flow) =>
      world.flows.some((other) => other !== flow && other.queue === flow.queue);
    const flows = world.flows.filter(
      (flow) => flow.client === client && flow.spec.watch && flow.ac >= VI && isCrowded(flow),
    );
    flows.slice(0, SPARE_TIDS.length).forEach((flow, n) => world.clock.spawn(remap(flow, SPARE_TIDS[n])));
  }
  return {};
};

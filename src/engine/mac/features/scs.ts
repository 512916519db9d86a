import type { Process } from '../../core/processes';
import { motion } from '../../wifi/spec/sources';
import type { Feature } from '../core/hooks';
import { request, type Line } from '../core/management';
import { why } from '../core/trace';
import type { Flow } from '../core/traffic';
import { ACS, VI, VO } from '../core/units';

/** One TID of best effort and one of background may be remapped. */
const SPARE_TIDS = [3, 2];

const ASKS = why(
  motion(276),
  'Its flow shares a TID, and so a queue, with another. It asks for a spare TID in the same access category.',
);
const ACCEPTS = why(motion(276), 'The AP accepts, and sorts the flow into the new TID itself.');
const MAPS = why(
  motion(235),
  "The AP accepts. For uplink it adds a QoS Map, by which the client sorts the flow's DSCP into the new TID.",
);

/** EF and AF41, by access category. */
const DSCPS: Record<number, number> = { [VO]: 46, [VI]: 34 };

export const scs: Feature = (world, firing) => {
  firing.unless(
    'no periodic or Poisson flow of video or voice shares its TID with another, between Wi-Fi 8 devices',
    'it is an uplink flow and there is no QoS Map, or no request got through',
  );
  function* remap(flow: Flow, tid: number): Process {
    const isUplink = flow.spec.direction === 'up';
    const says = { tid, userPriority: flow.tid, ac: ACS[flow.ac], direction: flow.spec.direction };
    const hasMap = isUplink && world.settings.scsQosMap;
    const response: Line = [
      'SCS Response',
      hasMap ? MAPS : ACCEPTS,
      { ...says, ...(hasMap && { qosMap: `DSCP ${DSCPS[flow.ac]} to UP ${tid}` }) },
    ];
    yield* request(world, flow.client.radios[0], ['SCS Request', ASKS, says], response);
    if (isUplink && !hasMap) return;
    const { from, to, isOpen } = flow.queue;
    flow.tid = tid;
    flow.queue = Object.assign(from.queueTo(to, flow.ac, tid), { isOpen });
    firing.fire();
  }
  const isStream = ({ spec, ac }: Flow) =>
    ac >= VI && spec.direction !== 'peer' && (spec.pattern === 'periodic' || spec.pattern === 'poisson');
  const isCrowded = (flow: Flow, n: number) =>
    world.flows.slice(0, n).some((other) => other.queue === flow.queue);
  for (const client of world.clients.filter(({ isUhr, ap }) => isUhr && ap.isUhr)) {
    const flows = world.flows.filter(
      (flow, n) => flow.client === client && isStream(flow) && isCrowded(flow, n),
    );
    firing.meets(1, flows.length);
    // A TID that best effort or background already uses is not spare.
    const spare = SPARE_TIDS.filter(
      (tid) => !world.flows.some((flow) => flow.client === client && flow.tid === tid),
    );
    flows.slice(0, spare.length).forEach((flow, n) => world.clock.spawn(remap(flow, spare[n])));
  }
  return {};
};

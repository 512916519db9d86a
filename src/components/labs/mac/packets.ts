import { LEAD_US } from '../../../engine/mac/core/trace';
import { MAX_TRACE_EVENTS } from '../../../engine/mac/lab/params';
import type { PackedTrace } from '../../../engine/mac/lab/timeline';
import { change, setView } from '../../../state/actions';
import type { Props } from './view';

// Which packet is explained. The view keeps its side, flow and serial number.

type Packet = Pick<PackedTrace['packets'][number], 'flow' | 'serial'>;

export const isPacket = (a: Packet) => (b: Packet) => a.flow === b.flow && a.serial === b.serial;

export const openPacket = (side: number, { flow, serial }: Packet) =>
  setView({ packet: `${side}.${flow}.${serial}` });

/** The oldest packet of a frame, if the trace has its whole life. */
export const packetIn = ({ packets }: PackedTrace, n: number) =>
  packets.find(({ arrival }) => arrival === n) ?? packets.find(({ failures }) => failures.includes(n));

/** Opens the packet of a point of the latency. If the timeline does not have it, it moves to that run and time. */
export function openExample(
  { config, plot: { sides, tracedRun } }: Props,
  side: number,
  point: number,
): void {
  const { trace, examples } = sides[side] ?? {};
  const example = examples?.at(point);
  if (!example) return;
  if (example.run !== tracedRun || !trace.packets.some(isPacket(example))) {
    const eventsInUs = trace.start.length / Math.max(1, trace.endUs - trace.fromUs);
    const needed = Math.ceil(2 * eventsInUs * (example.us + LEAD_US + 1000));
    change({
      traceRun: example.run,
      traceFromMs: Math.max(0, Math.floor((example.bornAt - LEAD_US) / 1000)),
      traceEvents: Math.min(MAX_TRACE_EVENTS, Math.max(config.traceEvents || 10_000, needed)),
    });
  }
  openPacket(side, example);
  setView({
    event: undefined,
    'zoom.events': [example.bornAt - 0.05 * example.us, example.bornAt + 1.05 * example.us]
      .map(Math.round)
      .join(),
  });
}

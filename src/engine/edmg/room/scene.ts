import type { Path } from '../../channel/multipath';
import { angleAt, distance, targetAt, tracer } from '../../channel/room';
import { centreMhzOf } from '../units';
import type { RadarConfig } from './lab';

/** What lies between the initiator and one responder. */
export interface Way {
  /** Gains are over free space at 1 m, and angles are those of departure. */
  pathsAt(frame: number): Path[];
  /** The paths without those over targets, where the two can be told apart. */
  still?: Path[];
  /** What the initiator knows of the responder. */
  baselineM: number;
  angleDeg: number;
}

export function waysInRoom(config: RadarConfig): Way[] {
  const [initiator, ...responders] = config.devices;
  return responders.map((responder) => {
    // Traced backwards, so that the angles are those at the initiator.
    const link = { tx: responder, rx: initiator };
    const trace = tracer(link, config.walls, centreMhzOf(config.channel, config.bonding));
    const still = [trace.direct(0), ...trace.walls(), ...config.reflectors.map(trace.scattered)];
    return {
      pathsAt: (frame) => [
        ...still,
        ...config.targets.map((target) =>
          trace.scattered(targetAt(target, (frame * config.intervalMs) / 1000)),
        ),
      ],
      still,
      baselineM: distance(initiator, responder),
      angleDeg: angleAt(initiator, responder),
    };
  });
}

import { LIGHT_M_PER_NS, radians, type Path } from '../../channel/multipath';
import { angleAt, distance, targetAt, tracer } from '../../channel/room';
import { dbOfPower } from '../../dsp/decibel';
import type { QdChannel, QdPath } from '../../files/qd-channel';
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

const earliest = (steps: QdPath[][]) =>
  steps.flatMap((paths) => paths.toSorted((a, b) => a.delayNs - b.delayNs).slice(0, 1))[0];

export function waysInFile({ links }: QdChannel, { channel, bonding }: RadarConfig): Way[] {
  const lossAt1mDb = dbOfPower(((4 * Math.PI * centreMhzOf(channel, bonding)) / 1000 / LIGHT_M_PER_NS) ** 2);
  const facingDeg = earliest(links[0].steps).azimuthDeg;
  const angleOf = ({ azimuthDeg, zenithDeg }: QdPath) =>
    Math.asin(Math.sin(radians(azimuthDeg - facingDeg)) * Math.sin(radians(zenithDeg))) / radians(1);
  return links.map(({ steps }) => ({
    pathsAt: (frame) =>
      steps[frame].map((path) => ({
        delayNs: path.delayNs,
        gainDb: path.gainDb + lossAt1mDb,
        // The file's phase grows with the delay, where that of a received signal falls.
        phaseDeg: -path.phase / radians(1),
        angleDeg: angleOf(path),
      })),
    baselineM: earliest(steps).delayNs * LIGHT_M_PER_NS,
    angleDeg: angleOf(earliest(steps)),
  }));
}

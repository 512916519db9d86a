import type { Device } from '../../channel/room';
import { indices } from '../../core/collections';
import { stage } from '../../core/stage';
import { params, type EdmgConfig } from '../ppdu/params';
import { lobeOf, sineOf, sweptSine } from './array';
import type { RadarConfig } from './lab';
import type { Way } from './scene';

// What is known before anything is sent.

export function ppduOf(config: RadarConfig, stations: number): EdmgConfig {
  const given: Record<string, unknown> = { ...config, stations: Math.max(1, stations) };
  return Object.fromEntries(
    Object.entries(params).map(([key, param]) => [key, given[key] ?? param.default]),
  ) as EdmgConfig;
}

export interface Burst {
  firstFrame: number;
  ppdus: number;
  intervalMs: number;
  /** The most by which an echo's path may be longer than the direct one. */
  reachM: number;
}

export const middleOf = ({ firstFrame, ppdus, intervalMs }: Burst) =>
  ((firstFrame + (ppdus - 1) / 2) * intervalMs) / 1000;

const lobesAt = stage((initiator: Device, elements: number, beams: number, anglesDeg: number[]) => [
  ...indices(beams).map((beam) => ({
    station: 0,
    outline: lobeOf(initiator, elements, sweptSine(beam, beams), 1),
  })),
  ...anglesDeg.map((angleDeg, n) => ({
    station: n + 1,
    outline: lobeOf(initiator, elements, sineOf(angleDeg), 1.5),
  })),
]);

export const lobesOf = ({ devices, elements }: RadarConfig, ways: Way[], beams: number) =>
  ways.length
    ? lobesAt(
        devices[0],
        elements,
        beams,
        ways.map(({ angleDeg }) => angleDeg),
      )
    : [];

export const burstInRoom = ({ ppdus, frame, intervalMs, widthM, depthM }: RadarConfig): Burst => ({
  firstFrame: frame,
  ppdus,
  intervalMs,
  reachM: 1.5 * Math.hypot(widthM, depthM),
});

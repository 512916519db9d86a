import type { MacConfig } from './params';
import { refuseIfTooLarge } from './rules';
import { setUp } from './setup';

/** The devices, the story and the findings about the settings, which need no simulation. */
export function outline(config: MacConfig) {
  const { topology, featuresBySide, known } = setUp(config);
  refuseIfTooLarge(topology, config, featuresBySide.length);
  return { ...known, plot: { ...known.plot, isOutline: true as const } };
}

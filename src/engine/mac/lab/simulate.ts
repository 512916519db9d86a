import { Trace } from '../core/trace';
import { World } from '../core/world';
import { MODULES, SURROUNDINGS } from '../features';
import type { FeatureId } from './catalogue';
import type { Settings, Topology } from './params';

export function simulate(
  topology: Topology,
  settings: Settings,
  features: FeatureId[],
  seed: number,
  traceEvents = 0,
): World {
  const world = new World(topology, settings, seed, traceEvents ? new Trace(traceEvents) : undefined);
  for (const [id, feature] of Object.entries(MODULES))
    if (features.includes(id as FeatureId)) world.use(feature);
  for (const feature of SURROUNDINGS) world.use(feature);
  world.runTo(1000 * settings.durationMs);
  return world;
}

import { finish, type Work } from '../../core/work';
import { Trace } from '../core/trace';
import { World } from '../core/world';
import { MODULES, SURROUNDINGS } from '../features';
import type { FeatureId } from './catalogue';
import type { Settings, Topology } from './params';

/** Of traffic, between two pauses. */
const STEP_US = 10_000;

export function* simulation(
  topology: Topology,
  settings: Settings,
  features: FeatureId[],
  seed: number,
  traceEvents = 0,
): Work<World> {
  const world = new World(
    topology,
    settings,
    seed,
    traceEvents ? new Trace(traceEvents, 1000 * settings.traceFromMs) : undefined,
  );
  for (const [id, feature] of Object.entries(MODULES))
    if (features.includes(id as FeatureId)) world.use(feature, id);
  for (const feature of SURROUNDINGS) world.use(feature);
  const durationUs = 1000 * settings.durationMs;
  for (let us = STEP_US; us < durationUs; us += STEP_US) {
    world.runTo(us);
    yield us / durationUs;
  }
  world.runTo(durationUs);
  world.end();
  return world;
}

export const simulate = (...given: Parameters<typeof simulation>) => finish(simulation(...given));

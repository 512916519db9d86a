import { workStage } from '../../core/stage';
import { within, type Finished, type Work } from '../../core/work';
import type { FeatureId } from './catalogue';
import { unreadKeys } from './keys';
import { params, type MacConfig, type Settings, type Topology } from './params';
import { tracedRunOf } from './setup';
import { simulation } from './simulate';
import { measure } from './summary';
import { packing } from './timeline';

// A part of a run is one side with one seed. Only one seed keeps a trace.

/** Of the progress of a part that has a trace to pack. */
const SIMULATED_SHARE = 0.9;

function* simulated(topology: Topology, settings: Settings, features: FeatureId[], isTraced: boolean) {
  const running = simulation(
    topology,
    settings,
    features,
    settings.seed,
    isTraced ? settings.traceEvents : 0,
  );
  if (!isTraced) return { measured: measure(yield* running), trace: undefined };
  const world = yield* within(0, SIMULATED_SHARE, running);
  return { measured: measure(world), trace: yield* within(SIMULATED_SHARE, 1, packing(world)) };
}

export type Part = Finished<ReturnType<typeof simulated>>;

export type PartSource = (
  topology: Topology,
  config: MacConfig,
  features: FeatureId[],
  side: number,
  nth: number,
) => Work<Part>;

export const freshPart: PartSource = (topology, config, features, _, nth) =>
  simulated(topology, { ...config, seed: config.seed + nth }, features, nth === tracedRunOf(config));

/** They choose the parts and their topology, and no part reads them. */
// prettier-ignore
export const OF_THE_LAB = ['scenario', 'variant', 'features', 'aps', 'clients', 'flows', 'stations', 'rateMbps', 'seeds', 'traceRun'] as const;
const OF_THE_TRACE = ['traceEvents', 'traceFromMs'] as const;

/** By side, then seed. Each keeps its last part alone, so together they hold about one outcome. */
const stages: (typeof simulated)[][] = [];

/** The same part, which is kept while all that it reads stays the same. */
export const keptPart: PartSource = (topology, config, features, side, nth) => {
  const isTraced = nth === tracedRunOf(config);
  const unread = [
    ...OF_THE_LAB,
    ...(isTraced ? [] : OF_THE_TRACE),
    ...unreadKeys(features, topology.clients),
  ];
  const settings = { ...config, seed: config.seed + nth };
  for (const key of unread) Object.assign(settings, { [key]: params[key].default });
  const stage = ((stages[side] ??= [])[nth] ??= workStage(simulated));
  return stage(topology, settings, features, isTraced);
};

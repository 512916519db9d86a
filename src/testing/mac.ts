import { indices } from '../engine/core/collections';
import type { TraceEvent } from '../engine/mac/core/trace';
import { featuresOf, type FeatureId, type ScenarioId } from '../engine/mac/lab/catalogue';
import { macLab } from '../engine/mac/lab/lab';
import type { MacConfig, Topology } from '../engine/mac/lab/params';
import { mend } from '../engine/mac/lab/rules';
import { run, scenarioOf } from '../engine/mac/lab/run';
import { simulate } from '../engine/mac/lab/simulate';
import { measure } from '../engine/mac/lab/summary';
import { configOf } from './configs';

export const macConfig = (given: object) => configOf<MacConfig>(macLab, given as Partial<MacConfig>);

export const isFrame = ({ kind }: TraceEvent) =>
  kind === 'data' || kind === 'control' || kind === 'management';
export const overlap = (a: TraceEvent, b: TraceEvent) => a.start < b.end && b.start < a.end;
export const isInside = (a: TraceEvent, b: TraceEvent) => a.start >= b.start && a.end <= b.end;

/** One run of a scenario with its features on, and ways to look at its events. Radios are numbered APs first. */
export function traced(scenario: ScenarioId, given: object = {}, change = (topology: Topology) => topology) {
  const config = macConfig({ scenario, durationMs: 150, ...given });
  const { compared, baseline } = featuresOf(config);
  const world = simulate(
    change(scenarioOf(config)),
    config,
    [...baseline, ...compared],
    config.seed,
    200_000,
  );
  const events = world.trace?.events.toSorted((a, b) => a.start - b.start) ?? [];
  const frames = events.filter(isFrame);
  const all = (name: string, radio?: number) =>
    events.filter((event) => event.name === name && (radio ?? event.radio) === event.radio);
  return {
    world,
    events,
    frames,
    all,
    /** Throws if there is none, so that a check of every one cannot pass on nothing. */
    some(name: string, radio?: number) {
      const found = all(name, radio).filter(({ end }) => end < world.now - 6000);
      if (!found.length) throw new Error(`The trace has no ${name}.`);
      return found;
    },
    /** The frames that start SIFS after one ends. */
    after: (frame: TraceEvent) => frames.filter(({ start }) => start === frame.end + 16),
    before: (frame: TraceEvent) => frames.filter(({ end }) => end === frame.start - 16),
  };
}

export const distinct = <T>(values: T[]) => [...new Set(values)];
export const lengthOf = ({ start, end }: TraceEvent) => end - start;
export const namesOf = (events: TraceEvent[]) => events.map(({ name }) => name);
export const withAps = (given: object) => (topology: Topology) => ({
  ...topology,
  aps: topology.aps.map((ap) => ({ ...ap, ...given })),
});
export const withClients = (given: object) => (topology: Topology) => ({
  ...topology,
  clients: topology.clients.map((one) => ({ ...one, ...given })),
});
export const throughputOf = (given: Partial<MacConfig>) =>
  run(macConfig({ seeds: 1, durationMs: 200, traceEvents: 0, ...given })).result.throughputMbps;

/** The figures of one run of a config's own devices, with exactly these features. */
export function measured(given: object, features: FeatureId[] = []) {
  const config = macConfig(given);
  return measure(simulate(mend(scenarioOf(config), config).topology, config, features, config.seed));
}

/** Clients on a circle around one AP, each with a saturated upload. */
export const uploads = (count: number, bandwidth = 20, radiusM = 3) => ({
  aps: [{ x: 50, y: 20, bandwidth }],
  clients: indices(count).map((n) => ({
    x: 50 + radiusM * Math.cos((2 * Math.PI * n) / count),
    y: 20 + radiusM * Math.sin((2 * Math.PI * n) / count),
    bandwidth,
  })),
  flows: indices(count).map((n) => ({ client: n + 1, direction: 'up' })),
});

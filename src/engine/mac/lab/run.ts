import { indices } from '../../core/collections';
import { workOf, type Job } from '../../core/job';
import { finish, type Finished } from '../../core/work';
import { sensedWithinM } from '../core/phy';
import { featuresOf, type FeatureId } from './catalogue';
import type { MacConfig, Topology } from './params';
import { advice, mend, refuseIfTooLarge } from './rules';
import { scenarioOf } from './scenario-of';
import { simulate, simulation } from './simulate';
import { measure, summarize } from './summary';
import { focusOf, packTrace } from './timeline';

export { scenarioOf };

/** The features of each side. The last side is `on`, and the first is `off` if there are several. */
function sidesOf(config: MacConfig): FeatureId[][] {
  const { compared, baseline } = featuresOf(config);
  return compared.length ? [baseline, [...baseline, ...compared]] : [baseline];
}

const nameOfSide = (position: number, count: number) =>
  position === count - 1 ? 'On' : position ? `Side ${position + 1}` : 'Off';

/** One side with one seed. Only the first seed keeps a trace. */
function* partOf(topology: Topology, config: MacConfig, features: FeatureId[], nth: number) {
  const world = yield* simulation(
    topology,
    config,
    features,
    config.seed + nth,
    nth ? 0 : config.traceEvents,
  );
  return { measured: measure(world), trace: nth ? undefined : packTrace(world) };
}

type Part = Finished<ReturnType<typeof partOf>>;

export function job(config: MacConfig) {
  const { story, goal, ...given } = scenarioOf(config);
  const { topology, findings } = mend(given, config);
  const { compared, baseline } = featuresOf(config);
  const featuresBySide = sidesOf(config);
  refuseIfTooLarge(topology, config, featuresBySide.length);
  const parts = featuresBySide.flatMap((features) =>
    indices(config.seeds).map((nth) => () => partOf(topology, config, features, nth)),
  );

  function combine(results: Part[]) {
    const traces = results.flatMap(({ trace }) => trace ?? []);
    const sides = traces.map((trace, n) => ({
      name: nameOfSide(n, traces.length),
      trace,
      ...summarize(results.slice(n * config.seeds, (n + 1) * config.seeds).map(({ measured }) => measured)),
    }));
    const on = sides[sides.length - 1];
    const { aps, clients, flows } = topology;
    return {
      result: {
        throughputMbps: on.summary.throughputMbps?.mean ?? 0,
        features: compared,
        baseline,
        goal,
        off: sides.length > 1 ? sides[0].summary : null,
        on: on.summary,
        topology: { aps, clients, flows },
      },
      plot: {
        story,
        sides: sides.map(({ name, cdf, trace }) => ({ name, cdf, trace })),
        focusUs: focusOf([traces[0], on.trace]),
        usedChannels: traces.reduce(
          (all, { channels }) => channels.reduce((some, more) => some | more, all),
          0,
        ),
        sensedWithinM: aps.map(({ bandwidth }) => sensedWithinM(bandwidth)),
      },
      findings: [...findings, ...advice(topology, featuresBySide[sides.length - 1])],
    };
  }
  return { parts, combine } satisfies Job<Part>;
}

export const run = (config: MacConfig) => finish(workOf(job(config)));

/** The trace of the first seed, with the features on. */
export async function frames(config: MacConfig) {
  const { packetsOf } = await import('./packets');
  const { topology, findings } = mend(scenarioOf(config), config);
  const [features] = sidesOf(config).slice(-1);
  refuseIfTooLarge(topology, config, 1);
  const world = simulate(topology, config, features, config.seed, config.traceEvents);
  return { packets: packetsOf(world), findings };
}

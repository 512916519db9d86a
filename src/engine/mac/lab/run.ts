import { indices } from '../../core/collections';
import { workOf, type Job } from '../../core/job';
import { finish, type Finished } from '../../core/work';
import { sensedWithinM } from '../core/phy';
import { spanOf } from '../core/units';
import { advice } from './advice';
import { featuresOf, type FeatureId } from './catalogue';
import { isHigherBetter, verdictOf } from './estimate';
import { troubled, unfired } from './outcomes';
import type { MacConfig, Topology } from './params';
import { mend, refuseIfTooLarge } from './rules';
import { scenarioOf } from './scenario-of';
import { simulate, simulation } from './simulate';
import { changesOf, measure, summarize, type Metric } from './summary';
import { focusOf, packTrace } from './timeline';

export { scenarioOf };

export function ownLists(config: MacConfig) {
  const { aps, clients, flows } = scenarioOf(config);
  return config.scenario === 'saturation' ? {} : { aps, clients, flows };
}

/** The features of each side. The last is `on`, and those before it are the ways to be `off`. */
function sidesOf(config: MacConfig): FeatureId[][] {
  const { compared, baseline, rivals } = featuresOf(config);
  if (!compared.length) return [baseline];
  return [baseline, ...rivals.map((rival) => [...baseline, rival]), [...baseline, ...compared]];
}

const tracedRunOf = ({ traceRun, seeds }: MacConfig) => Math.min(traceRun, seeds) - 1;

/** One side with one seed. Only one seed keeps a trace. */
function* partOf(topology: Topology, config: MacConfig, features: FeatureId[], nth: number) {
  const isTraced = nth === tracedRunOf(config);
  const world = yield* simulation(
    topology,
    config,
    features,
    config.seed + nth,
    isTraced ? config.traceEvents : 0,
  );
  return { measured: measure(world), trace: isTraced ? packTrace(world) : undefined };
}

type Part = Finished<ReturnType<typeof partOf>>;

function sideOf(features: FeatureId[], parts: Part[]) {
  const runs = parts.map(({ measured }) => measured);
  const [trace] = parts.flatMap((part) => part.trace ?? []);
  return { features, runs, trace, ...summarize(runs) };
}

type Side = ReturnType<typeof sideOf>;

/** Of equal ones, the first. */
function bestOf(sides: Side[], goal: Metric): Side | undefined {
  const sign = isHigherBetter(goal) ? 1 : -1;
  const scoreOf = ({ summary }: Side) => (summary[goal] ? sign * summary[goal].mean : -Infinity);
  return sides.length ? sides.reduce((a, b) => (scoreOf(b) > scoreOf(a) ? b : a)) : undefined;
}

export function job(config: MacConfig) {
  const { story, decides, goal, ...given } = scenarioOf(config);
  const { topology, findings } = mend(given, config);
  const featuresBySide = sidesOf(config);
  refuseIfTooLarge(topology, config, featuresBySide.length);
  const parts = featuresBySide.flatMap((features) =>
    indices(config.seeds).map((nth) => () => partOf(topology, config, features, nth)),
  );

  function combine(results: Part[]) {
    const offs = featuresBySide.map((features, n) =>
      sideOf(features, results.slice(n * config.seeds, (n + 1) * config.seeds)),
    );
    const on = offs.pop() as Side;
    const off = bestOf(offs, goal);
    const sides = [...(off ? [{ name: 'Off', ...off }] : []), { name: 'On', ...on }];
    const traces = sides.map(({ trace }) => trace);
    const change = off ? changesOf(off.runs, on.runs) : null;
    const { compared, baseline } = featuresOf(config);
    const { aps, clients, flows } = topology;
    return {
      result: {
        throughputMbps: on.summary.throughputMbps?.mean ?? 0,
        features: compared,
        baseline,
        goal,
        verdict: verdictOf(goal, change?.[goal] ?? null),
        offFeatures: off?.features ?? [],
        offTried: offs.map(({ features, summary }) => ({ features, goal: summary[goal] })),
        off: off?.summary ?? null,
        on: on.summary,
        change,
        topology: { aps, clients, flows },
      },
      plot: {
        story,
        decides,
        sides: sides.map(({ name, cdf, examples, trace }) => ({ name, cdf, examples, trace })),
        tracedRun: tracedRunOf(config) + 1,
        focusUs: focusOf(traces),
        usedChannels: traces.reduce(
          (all, { channels }) => channels.reduce((some, more) => some | spanOf(more), all),
          0,
        ),
        sensedWithinM: aps.map(({ bandwidth }) => sensedWithinM(bandwidth)),
      },
      findings: [
        ...findings,
        ...advice(topology, config, on.features),
        ...unfired(compared, on.runs),
        ...sides.flatMap(({ name, runs }) => [...troubled(topology, config, runs, off && name)]),
      ],
    };
  }
  return { parts, combine } satisfies Job<Part>;
}

export const run = (config: MacConfig) => finish(workOf(job(config)));

/** The trace of the run on the timeline, with the features on. */
export async function frames(config: MacConfig) {
  const { packetsOf } = await import('./packets');
  const { topology, findings } = mend(scenarioOf(config), config);
  const [features] = sidesOf(config).slice(-1);
  refuseIfTooLarge(topology, config, 1);
  const world = simulate(topology, config, features, config.seed + tracedRunOf(config), config.traceEvents);
  return { packets: packetsOf(world), findings };
}

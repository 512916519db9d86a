import { indices } from '../../core/collections';
import { workOf, type Job } from '../../core/job';
import { finish } from '../../core/work';
import { spanOf } from '../core/units';
import type { FeatureId } from './catalogue';
import { isHigherBetter, verdictOf } from './estimate';
import { troubled, unfired } from './outcomes';
import type { MacConfig } from './params';
import { freshPart, keptPart, type Part, type PartSource } from './parts';
import { refuseIfTooLarge } from './rules';
import { scenarioOf } from './scenario-of';
import { setUp, tracedRunOf } from './setup';
import { simulate } from './simulate';
import { changesOf, summarize, type Metric } from './summary';
import { focusOf } from './timeline';

export { scenarioOf };

export function ownLists(config: MacConfig) {
  const { aps, clients, flows } = scenarioOf(config);
  return config.scenario === 'saturation' ? {} : { aps, clients, flows };
}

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

function jobOf(config: MacConfig, partOf: PartSource) {
  const { topology, featuresBySide, known } = setUp(config);
  const { features: compared, baseline, goal } = known.result;
  refuseIfTooLarge(topology, config, featuresBySide.length);
  const parts = featuresBySide.flatMap((features, side) =>
    indices(config.seeds).map((nth) => () => partOf(topology, config, features, side, nth)),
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
        topology: known.result.topology,
      },
      plot: {
        ...known.plot,
        sides: sides.map(({ name, cdf, examples, trace }) => ({ name, cdf, examples, trace })),
        tracedRun: tracedRunOf(config) + 1,
        focusUs: focusOf(traces),
        usedChannels: traces.reduce(
          (all, { channels }) => channels.reduce((some, more) => some | spanOf(more), all),
          0,
        ),
      },
      findings: [
        ...known.findings,
        ...unfired(compared, on.runs),
        ...sides.flatMap(({ name, runs }) => [...troubled(topology, config, runs, off && name)]),
      ],
    };
  }
  return { parts, combine } satisfies Job<Part>;
}

export const job = (config: MacConfig) => jobOf(config, keptPart);

export const run = (config: MacConfig) => finish(workOf(jobOf(config, freshPart)));

/** The trace of the run on the timeline, with the features on. */
export async function frames(config: MacConfig) {
  const { packetsOf } = await import('./packets');
  const { topology, featuresBySide, mended: findings } = setUp(config);
  const [features] = featuresBySide.slice(-1);
  refuseIfTooLarge(topology, config, 1);
  const world = simulate(topology, config, features, config.seed + tracedRunOf(config), config.traceEvents);
  return { packets: packetsOf(world), findings };
}

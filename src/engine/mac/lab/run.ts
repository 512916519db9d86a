import { indices } from '../../core/collections';
import { sensedWithinM } from '../core/phy';
import { featuresOf, type FeatureId } from './catalogue';
import type { MacConfig } from './params';
import { advice, mend, refuseIfTooLarge } from './rules';
import { saturation, SCENARIOS } from './scenarios';
import { simulate } from './simulate';
import { measure, summarize } from './summary';
import { focusOf, packTrace } from './timeline';

export function scenarioOf(config: MacConfig) {
  if (config.scenario === 'saturation') return saturation(config.stations, config.rateMbps);
  const own = SCENARIOS[config.scenario];
  // Once the APs are given, so is all the rest, even if a list is empty.
  const pick = <K extends 'aps' | 'clients' | 'flows'>(key: K) =>
    config.aps.length || config[key].length ? config[key] : own[key];
  return { ...own, aps: pick('aps'), clients: pick('clients'), flows: pick('flows') };
}

export function run(config: MacConfig) {
  const { story, goal, ...given } = scenarioOf(config);
  const { topology, findings } = mend(given, config);
  const { compared, baseline } = featuresOf(config);
  refuseIfTooLarge(topology, config, compared.length ? 2 : 1);

  function side(features: FeatureId[]) {
    const first = simulate(topology, config, features, config.seed, config.traceEvents);
    const others = indices(config.seeds - 1).map((n) =>
      measure(simulate(topology, config, features, config.seed + n + 1)),
    );
    return { ...summarize([measure(first), ...others]), trace: packTrace(first) };
  }
  const on = side([...baseline, ...compared]);
  const off = compared.length ? side(baseline) : undefined;
  const { aps, clients, flows } = topology;
  const sides = [...(off ? [{ name: 'Off', ...off }] : []), { name: 'On', ...on }].map(
    ({ name, cdf, trace }) => ({ name, cdf, trace }),
  );
  const traces = sides.map(({ trace }) => trace);
  return {
    result: {
      throughputMbps: on.summary.throughputMbps?.mean ?? 0,
      features: compared,
      baseline,
      goal,
      off: off?.summary ?? null,
      on: on.summary,
      topology: { aps, clients, flows },
    },
    plot: {
      story,
      sides,
      focusUs: focusOf(traces),
      usedChannels: traces.reduce(
        (all, { channels }) => channels.reduce((some, more) => some | more, all),
        0,
      ),
      sensedWithinM: aps.map(({ bandwidth }) => sensedWithinM(bandwidth)),
    },
    findings: [...findings, ...advice(topology, [...baseline, ...compared])],
  };
}

/** The trace of the first seed, with the features on. */
export async function frames(config: MacConfig) {
  const { packetsOf } = await import('./packets');
  const { topology, findings } = mend(scenarioOf(config), config);
  const { compared, baseline } = featuresOf(config);
  refuseIfTooLarge(topology, config, 1);
  const world = simulate(topology, config, [...baseline, ...compared], config.seed, config.traceEvents);
  return { packets: packetsOf(world), findings };
}

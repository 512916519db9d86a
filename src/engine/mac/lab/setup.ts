import { sensedWithinM } from '../core/phy';
import { advice } from './advice';
import { featuresOf, type FeatureId } from './catalogue';
import type { MacConfig } from './params';
import { mend } from './rules';
import { scenarioOf } from './scenario-of';

/** Counted from 0. */
export const tracedRunOf = ({ traceRun, seeds }: MacConfig) => Math.min(traceRun, seeds) - 1;

/** The features of each side. The last is `on`, and those before it are the ways to be `off`. */
function sidesOf({ compared, baseline, rivals }: ReturnType<typeof featuresOf>): FeatureId[][] {
  if (!compared.length) return [baseline];
  return [baseline, ...rivals.map((rival) => [...baseline, rival]), [...baseline, ...compared]];
}

/** What is to be simulated, and the part of the outcome that is `known` without it. */
export function setUp(config: MacConfig) {
  const { story, decides, goal, ...given } = scenarioOf(config);
  const { topology, findings: mended } = mend(given, config);
  const { aps, clients, flows } = topology;
  const features = featuresOf(config);
  const { compared, baseline } = features;
  const known = {
    result: { features: compared, baseline, goal, topology: { aps, clients, flows } },
    plot: { story, decides, sensedWithinM: aps.map(({ bandwidth }) => sensedWithinM(bandwidth)) },
    findings: [...mended, ...advice(topology, config, [...baseline, ...compared])],
  };
  return { topology, featuresBySide: sidesOf(features), mended, known };
}

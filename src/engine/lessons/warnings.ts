import { sameJson } from '../core/collections';
import { quote } from '../core/input-error';
import { isMet, pathsOf, rightOption, valueAt, type Ran } from './judge';
import type { Step } from './lesson';

/**
 * What would disappoint a student in a step's prediction or goal. `own` is the run of its config, and `changed` the
 * run after the change, or of the solution.
 */
export function warningsOf({ prediction, goal }: Step, own: Ran, changed: Ran): string[] {
  const runs = prediction ? [{ ...changed, before: own }] : [own, changed];
  const quantities = goal?.when ?? [
    ...(prediction?.options.flatMap(({ when }) => when) ?? []),
    ...(prediction?.show ?? []),
  ];
  const missing = [...new Set(quantities.flatMap(pathsOf))].filter(
    (path) => path && runs.every((one) => valueAt(one, path) === undefined),
  );
  if (missing.length) return missing.map((path) => `This step has no figure ${quote(path)}.`);
  if (!quantities.length || quantities.some(({ of }) => !of)) return [];
  if (goal && isMet(own, goal)) return ['The goal is already met when the step begins.'];
  if (goal?.solution && !isMet(changed, goal)) return ['The solution does not meet the goal.'];
  if (prediction && sameJson(own.config, changed.config)) return ['The prediction changes no setting.'];
  if (prediction && rightOption(runs[0], prediction) === undefined)
    return ['None of the answers fits what the engine gives.'];
  return [];
}

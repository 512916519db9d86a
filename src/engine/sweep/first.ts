import { getAt } from '../core/collections';
import { figureAt, figuresOf } from '../core/figures';
import type { Curve, Lab } from '../core/lab';
import type { Config } from '../core/param';
import { splitVaried } from './plan';
import { withoutRms } from './point';
import { variableKeys } from './settings';
import { paramOf, suggestedValues } from './values';

/** `key=values`. A list of numbers goes through its own. */
export function suggestedAxis(lab: Lab, config: Config, key: string): string {
  const now = getAt(config, key);
  return `${key}=${Array.isArray(now) && now.length > 1 ? now.join() : suggestedValues(paramOf(lab.config, key), now)}`;
}

/** Undefined if no setting bears on the result, or it has no figure. */
export function firstCurve(lab: Lab, config: Config, result: unknown, hasFile: boolean): Curve | undefined {
  const keys = variableKeys(lab, config, hasFile);
  const figures = figuresOf(result);
  const [varied, figure] = lab.firstCurves?.find(
    ([axis, path]) => keys.includes(splitVaried(axis)[0]) && figureAt(result, withoutRms(path)) !== undefined,
  ) ?? [
    keys.find((key) => typeof getAt(config, key) === 'number') ?? keys[0],
    (figures.find(({ value, unit }) => typeof value === 'number' && unit) ?? figures[0])?.path,
  ];
  if (!varied || !figure) return undefined;
  return [varied.includes('=') ? varied : suggestedAxis(lab, config, varied), figure];
}

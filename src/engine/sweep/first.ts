import { getAt } from '../core/collections';
import { figureAt, figuresOf } from '../core/figures';
import type { Lab } from '../core/lab';
import type { Config } from '../core/param';
import { splitVaried } from './plan';
import { withoutRms } from './point';
import { variableKeys } from './settings';
import { paramOf, suggestedValues } from './values';

type Curve = [varied: string, figure: string];

/** What a sweep opens with: the first that a config has. A lab need not be here. */
export const FIRST_CURVES: Record<string, Curve[]> = {
  'uwb-packet': [['psr', 'durationNs']],
  'uwb-pulse': [['stretch', 'peakCorrelation']],
  'uwb-link': [['snrDb=-15:20:5', 'chains.0.peakSnrDb']],
  'uwb-cir': [
    ['snrDb=-15:20:5', 'chains.0.peakSnrDb'],
    ['bitmapLength', 'capturedEnergy'],
  ],
  'uwb-room': [['snrDb=-5:25:5', 'rms:truth.0.links.0.error.rangeM']],
  'uwb-stitching': [['transmissions=1:9:1', 'rangeResolutionM']],
  'uwb-session': [['bitmapLength', 'airtimeNs']],
  edmg: [['stations', 'txTimeNs']],
  'edmg-room': [['snrDb=-5:20:5', 'rms:truth.0.positionErrorM']],
  sig: [['format', 'fields.length']],
  preamble: [
    ['snrDb=20:50:10', 'received.data.0.evmDb'],
    ['bandwidth', 'txtimeUs'],
  ],
  capture: [['frame=1:17:1', 'frame.length']],
  dru: [['psdLimitDbmPerMhz', 'users.0.powerDbm']],
  elr: [['snrDb=-3:12:3', 'received.elr.combinedSnrDb']],
  ldpc: [['ebn0Db', 'points.0.fer']],
  link: [['snrDb', 'curves.0.points.0.per']],
  mac: [
    ['ppduLimitUs=400:2000:400', 'on.p99Ms.mean'],
    ['stations=5:25:5', 'on.throughputMbps.mean'],
  ],
};

/** `key=values`. A list of numbers goes through its own. */
export function suggestedAxis(lab: Lab, config: Config, key: string): string {
  const now = getAt(config, key);
  return `${key}=${Array.isArray(now) && now.length > 1 ? now.join() : suggestedValues(paramOf(lab.config, key), now)}`;
}

/** Undefined if no setting bears on the result, or it has no figure. */
export function firstCurve(lab: Lab, config: Config, result: unknown, hasFile: boolean): Curve | undefined {
  const keys = variableKeys(lab, config, hasFile);
  const figures = figuresOf(result);
  const [varied, figure] = FIRST_CURVES[lab.id]?.find(
    ([axis, path]) => keys.includes(splitVaried(axis)[0]) && figureAt(result, withoutRms(path)) !== undefined,
  ) ?? [
    keys.find((key) => typeof getAt(config, key) === 'number') ?? keys[0],
    (figures.find(({ value, unit }) => typeof value === 'number' && unit) ?? figures[0])?.path,
  ];
  if (!varied || !figure) return undefined;
  return [varied.includes('=') ? varied : suggestedAxis(lab, config, varied), figure];
}

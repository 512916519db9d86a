import { getAt, setAt } from '../core/collections';
import { parseConfig } from '../core/config';
import { InputError, quote } from '../core/input-error';
import type { Lab } from '../core/lab';
import type { Config } from '../core/param';
import { count } from '../core/words';
import { paramOf, readValues, refuseIfTooMany, singleOf, suggestedValues } from './values';

/** A config key, and the values that it takes in turn. */
export interface Axis {
  key: string;
  values: unknown[];
}

/** A sweep of settings, as plain data. Its points are numbered with the last axis changing fastest. */
export interface Plan {
  config: Config;
  vary: Axis[];
  /** Paths of figures. */
  show: string[];
  /** The runs of each point. */
  seeds: number;
}

export interface Wanted {
  /** Values as they are typed. Without any, a key goes through all that it allows. */
  vary: [key: string, values?: string | readonly unknown[]][];
  show: readonly string[];
  seeds?: number | string;
}

export const MAX_SEEDS = 100;

/** Reads `key=values`. */
export function splitVaried(text: string): [key: string, values?: string] {
  const at = text.indexOf('=');
  return at < 0 ? [text] : [text.slice(0, at), text.slice(at + 1)];
}

/** The first list that is too short for a key. */
function shortList(config: Config, key: string): { path: string; length: number } | undefined {
  const keys = key.split('.');
  for (let n = 1; n < keys.length; n++) {
    const path = keys.slice(0, n).join('.');
    const list = getAt(config, path);
    if (Array.isArray(list) && !Object.hasOwn(list, keys[n])) return { path, length: list.length };
  }
  return undefined;
}

const put = (lab: Lab, config: Config, key: string, value: unknown) => {
  const param = paramOf(lab.config, key);
  return setAt(config, key, singleOf(param) !== param && !Array.isArray(value) ? [value] : value);
};

function axisOf(lab: Lab, config: Config, [key, given]: Wanted['vary'][number]): Axis {
  const param = paramOf(lab.config, key);
  const short = shortList(config, key);
  if (short)
    throw new InputError(
      `${key} is past the end of ${short.path}, which has ${count(short.length, 'item')}.`,
    );
  const typed = given ?? suggestedValues(param);
  const all = typeof typed === 'string' ? readValues(lab.config, key, typed) : typed;
  if (!Array.isArray(all) || !all.length)
    throw new InputError(`${key} has no values. Give them as a,b,c or from:to:step.`);
  refuseIfTooMany(key, all.length);
  const values = [...new Map(all.map((value) => [JSON.stringify(value), value])).values()];
  const isAllowed = (value: unknown) =>
    value !== undefined && (Array.isArray(value) ? param : singleOf(param)).schema.safeParse(value).success;
  for (const value of values.filter((one) => !isAllowed(one))) {
    parseConfig(lab.config, put(lab, config, key, value));
    throw new InputError(`${key} is ${quote(value)}; it must be ${param.allowed}.`);
  }
  return { key, values };
}

/** A lab is random if it has a `seed`. */
export const isRandom = (lab: Lab) => 'seed' in lab.config.default;

export function seedCountOf(given: number | string): number {
  const seeds = Number(given);
  if (Number.isInteger(seeds) && seeds >= 1 && seeds <= MAX_SEEDS) return seeds;
  throw new InputError(`The seeds are ${quote(given)}; they must be a whole number from 1 to ${MAX_SEEDS}.`);
}

function seedsOf(lab: Lab, { vary, seeds: given = 1 }: Wanted): number {
  const seeds = seedCountOf(given);
  if (seeds > 1 && !isRandom(lab)) throw new InputError(`${lab.id} is not random, so it takes no seeds.`);
  if (seeds > 1 && vary.some(([key]) => key === 'seed'))
    throw new InputError('The seed is varied, so a point cannot have several.');
  return seeds;
}

export const pointCount = ({ vary }: Plan) => vary.reduce((total, { values }) => total * values.length, 1);

/** Checks all that can be checked without a run. `ownLists` is what the lab's runner gives for the config. */
export function planOf(lab: Lab, given: Config, wanted: Wanted, ownLists: Config = {}): Plan {
  const keys = wanted.vary.map(([key]) => key);
  if (!keys.length) throw new InputError('A sweep needs a key to vary.');
  if (!wanted.show.length || wanted.show.some((path) => typeof path !== 'string'))
    throw new InputError('A sweep needs the path of a figure to show.');
  keys.forEach((key, n) => {
    const other = keys.find((one, m) => m !== n && `${key}.`.startsWith(`${one}.`));
    if (other)
      throw new InputError(`${key} is varied twice${other === key ? '' : `, as it is in ${other}`}.`);
  });
  const needsLists = keys.some((key) => shortList(given, key)?.length === 0);
  const config = needsLists ? parseConfig(lab.config, { ...given, ...ownLists }) : given;
  const plan = {
    config,
    vary: wanted.vary.map((one) => axisOf(lab, config, one)),
    show: [...new Set(wanted.show.map((path) => path.replace(/^result\./, '')))],
    seeds: seedsOf(lab, wanted),
  };
  refuseIfTooMany('The sweep', pointCount(plan));
  return plan;
}

/** All its results then have the same outermost keys. */
export const variesOnlyNumbers = (lab: Lab, { vary }: Plan) =>
  vary.every(({ key }) => paramOf(lab.config, key).control.kind === 'number');

/** The position of a point on each axis. */
export function positionsOf(plan: Plan, point: number): number[] {
  let stride = pointCount(plan);
  return plan.vary.map(({ values }) => Math.floor(point / (stride /= values.length)) % values.length);
}

export const valuesAt = (plan: Plan, point: number) =>
  positionsOf(plan, point).map((position, n) => plan.vary[n].values[position]);

/**
 * The config of a point's nth run. As with `--set`, only the varied keys change and the lab's `follow` is not asked:
 * a curve then has one cause, and is the same from whichever of its points it is drawn.
 */
export function configAt(lab: Lab, plan: Plan, point: number, nth = 0): Config {
  const values = valuesAt(plan, point);
  const varied = plan.vary.reduce((config, { key }, n) => put(lab, config, key, values[n]), plan.config);
  const config = parseConfig(lab.config, varied);
  if (!nth) return config;
  const { control } = paramOf(lab.config, 'seed');
  // A lab with `seeds` of its own takes so many in a row, and no two runs may share one.
  const seed = Number(config.seed) + nth * Number(config.seeds ?? 1);
  return { ...config, seed: control.kind === 'number' ? seed % (control.max + 1) : seed };
}

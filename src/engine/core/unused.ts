import { getAt, sameJson } from './collections';
import { info, warning, type Finding } from './finding';
import type { Source } from './source';
import { count, listed } from './words';

const MOST_NAMED = 6;

/** What is needed of a parameter. A `Param` will do, but a script that leaves the schemas out can give less. */
export interface Defaulted {
  default: unknown;
  control?: { kind: string; item?: Defaulted };
}

type Entry<T> = T extends readonly (infer E)[] ? E : never;

export interface Unused<C> {
  /** What the lab's `unused` gives. */
  keys?: readonly string[];
  /** For each list of the config, the keys of one entry that have no effect. */
  lists?: { [K in keyof C]?: (config: C, entry: Entry<C[K]>) => readonly string[] };
  /** Keys, also of entries, that ask for something that is then not sent. They make it a warning. */
  misleading?: readonly string[];
  source: Source;
}

/**
 * One finding for all the keys that have no effect and are not at their default, with a fix that resets them.
 * `params` are the lab's parameters, by key.
 */
export function unusedFindings<C extends object>(
  params: Record<string, Defaulted>,
  config: C,
  { keys = [], lists = {}, misleading = [], source }: Unused<C>,
): Finding[] {
  const ofConfig = keys.map((key) => ({ key, name: key, path: key, reset: params[key].default }));
  const ofEntries = Object.entries(lists as Record<string, (config: C, entry: unknown) => string[]>)
    .filter(([list]) => !keys.includes(list))
    .flatMap(([list, unusedOf]) =>
      (getAt(config, list) as unknown[]).flatMap((entry, n) =>
        unusedOf(config, entry).map((key) => ({
          key,
          name: `${key} in ${list}`,
          path: `${list}.${n}.${key}`,
          reset: getAt(params[list].control?.item?.default, key),
        })),
      ),
    );
  const changed = [...ofConfig, ...ofEntries].filter(
    ({ path, reset }) => !sameJson(getAt(config, path), reset),
  );
  if (!changed.length) return [];
  const worst = changed.find(({ key }) => misleading.includes(key));
  const names = [...new Set([worst ?? changed[0], ...changed].map(({ name }) => name))];
  const named =
    names.length > MOST_NAMED
      ? [...names.slice(0, MOST_NAMED - 1), count(names.length - MOST_NAMED + 1, 'other key')]
      : names;
  const [verb, them] = names.length > 1 ? ['have', 'them'] : ['has', 'it'];
  return [
    (worst ? warning : info)(
      (worst ?? changed[0]).path,
      `With these settings, ${listed(named, 'and')} ${verb} no effect.`,
      source,
      { label: `Reset ${them}`, patch: Object.fromEntries(changed.map(({ path, reset }) => [path, reset])) },
    ),
  ];
}

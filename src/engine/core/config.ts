import { getAt, sameJson, setAt } from './collections';
import { InputError, quote } from './input-error';
import { paramAt, type Config, type Param } from './param';
import { listed } from './words';

const MAX_PROBLEMS_SHOWN = 3;

function unknownKey(root: Param, parent: readonly PropertyKey[], key: string): string {
  const { control, label } = paramAt(root, parent) ?? root;
  const known = control.kind === 'record' ? Object.keys(control.params) : [];
  const hint = known.length ? `; the keys are ${listed(known, 'and')}` : '';
  return `${quote([...parent, key].join('.'))} is not a key of ${label}${hint}`;
}

/** Fills in missing keys, and refuses unknown keys and values that are not allowed. */
export function parseConfig<C>(root: Param<C>, input: unknown): C {
  const parsed = root.schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.map((issue) => {
    if (issue.code === 'unrecognized_keys') return unknownKey(root, issue.path, issue.keys[0]);
    const path = issue.path.join('.');
    const value = quote(path ? getAt(input, path) : input);
    return `${path || 'The config'} is ${value}; it must be ${paramAt(root, issue.path)?.allowed}`;
  });
  throw new InputError(`${[...new Set(problems)].slice(0, MAX_PROBLEMS_SHOWN).join('. ')}.`);
}

/** Reads the value of `key=text`, as in a link or after `--set`. Text keys take it as it stands; others as JSON. */
export function readSetting(root: Param, path: string, text: string): unknown {
  const keys = path.split('.');
  const target = paramAt(root, keys);
  if (!target) {
    const first = keys.findIndex((_, n) => !paramAt(root, keys.slice(0, n + 1)));
    throw new InputError(`${unknownKey(root, keys.slice(0, first), keys.slice(first).join('.'))}.`);
  }
  if (target.control.kind === 'text') return text;
  try {
    return JSON.parse(text);
  } catch {
    if (/^[[{]/.test(text)) throw new InputError(`${path} is cut off or is not valid JSON: ${quote(text)}.`);
    return text;
  }
}

export const writeSetting = (value: unknown) => (typeof value === 'string' ? value : JSON.stringify(value));

/** The settings in which a value differs from the default. A record gives its members by their paths, and a list is one setting. */
export function settingsOf(
  { control, default: fallback }: Param,
  value: unknown,
  path = '',
): [path: string, text: string][] {
  if (sameJson(value, fallback)) return [];
  if (control.kind !== 'record') return [[path, writeSetting(value)]];
  return Object.entries(value as Config).flatMap(([key, inner]) =>
    settingsOf(control.params[key], inner, path ? `${path}.${key}` : key),
  );
}

/** The config of some settings, in any order. A path may lead into records, but not into a list. */
export function readSettings<C>(root: Param<C>, settings: [path: string, text: string][]): C {
  let given: Config = {};
  settings.forEach(([path, text], n) => {
    const value = readSetting(root, path, text);
    const list = /^(.*?)\.\d+(\.|$)/.exec(path)?.[1];
    if (list) throw new InputError(`${quote(path)} is part of a list. Give ${list} as a whole.`);
    const isWithin = (inner: string, outer: string) => `${inner}.`.startsWith(`${outer}.`);
    if (settings.slice(0, n).some(([earlier]) => isWithin(path, earlier) || isWithin(earlier, path)))
      throw new InputError(`${quote(path)} is given twice.`);
    given = setAt(given, path, value);
  });
  return parseConfig(root, given);
}

/** The keys whose values are not the defaults. */
export function changedKeys(root: Param<Config>, config: Config): string[] {
  return Object.keys(config).filter((key) => !sameJson(config[key], root.default[key]));
}

/** The config after values are set by their dotted paths. Throws an InputError if one is not allowed. */
export const withPatch = (root: Param<Config>, config: Config, patch: Config): Config =>
  parseConfig(
    root,
    Object.entries(patch).reduce((changed, [path, value]) => setAt(changed, path, value), config),
  );

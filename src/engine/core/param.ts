import * as z from 'zod/mini';
import { citation, type Source } from './source';
import { listed } from './words';

export type Config = Record<string, unknown>;
export type Primitive = string | number | boolean | null;
export type Support = 'mandatory' | 'optional';

export interface Option<T = Primitive> {
  value: T;
  label: string;
  support?: Support;
}

export type Control =
  | { kind: 'choice'; options: Option[] }
  | { kind: 'number'; min: number; max: number; step: number }
  | { kind: 'text' }
  | { kind: 'list'; item: Param; max: number }
  | { kind: 'record'; params: Params };

interface About {
  label: string;
  help: string;
  unit?: string;
  source?: Source;
}

/** One config key: its schema, its control and what the user is told about it. */
export interface Param<T = unknown> extends About {
  default: T;
  control: Control;
  schema: z.ZodMiniType<T>;
  /** Completes "it must be ...". */
  allowed: string;
}

export type Params = Record<string, Param>;
export type ConfigOf<P extends Params> = { [K in keyof P]: P[K]['default'] };

function param<T>(about: About & { default: T }, control: Control, allowed: string, bare: z.ZodMiniType) {
  const { label, help, unit, source } = about;
  const schema = z.prefault(bare, about.default) as z.ZodMiniType as z.ZodMiniType<T>;
  z.globalRegistry.add(schema, {
    title: label,
    description: help,
    ...(unit && { 'x-unit': unit }),
    ...(source && { 'x-source': citation(source) }),
  });
  return { label, help, unit, source, default: about.default, control, allowed, schema } satisfies Param<T>;
}

export function choice<const T extends Primitive>(
  spec: About & { options: readonly (T | Option<T>)[]; default: NoInfer<T>; mandatory?: NoInfer<T>[] },
): Param<T> {
  const options = spec.options.map((entry): Option<T> => {
    const option = typeof entry === 'object' && entry ? entry : { value: entry, label: String(entry) };
    if (!spec.mandatory) return option;
    return { ...option, support: spec.mandatory.includes(option.value) ? 'mandatory' : 'optional' };
  });
  const values = options.map((option) => option.value);
  const allowed = listed(values.map((value) => JSON.stringify(value)));
  return param(spec, { kind: 'choice', options }, allowed, z.literal(values));
}

/** A choice of true or false. The buttons come in the order of `labels`. */
export const toggle = (spec: About & { default: boolean }, labels: 'on/off' | 'no/yes' = 'on/off') =>
  choice<boolean>({
    ...spec,
    options:
      labels === 'on/off'
        ? [
            { value: true, label: 'On' },
            { value: false, label: 'Off' },
          ]
        : [
            { value: false, label: 'No' },
            { value: true, label: 'Yes' },
          ],
  });

/** A shared choice with another default. */
export function withDefault<T extends Primitive>(shared: Param<T>, value: NoInfer<T>): Param<T> {
  const options = shared.control.kind === 'choice' ? (shared.control.options as Option<T>[]) : [];
  return choice<T>({ ...shared, options, default: value });
}

type NumberSpec = About & {
  min: number;
  max: number;
  default: number;
  /** How far the slider moves. Values between steps are allowed. */
  step?: number;
};

function numeric(spec: NumberSpec, noun: string, bare: z.ZodMiniNumber<number>): Param<number> {
  const { min, max, step = 1 } = spec;
  const control: Control = { kind: 'number', min, max, step };
  return param(spec, control, `${noun} from ${min} to ${max}`, bare.check(z.gte(min), z.lte(max)));
}

export const integer = (spec: NumberSpec) => numeric(spec, 'a whole number', z.int());
export const real = (spec: NumberSpec) => numeric(spec, 'a number', z.number());

export const seed = (help: string) => integer({ label: 'Seed', help, min: 0, max: 9999, default: 1 });

export function text(
  spec: About & { default: string; maxLength: number; pattern?: RegExp; allowed: string },
): Param<string> {
  const checks = [z.maxLength(spec.maxLength), ...(spec.pattern ? [z.regex(spec.pattern)] : [])];
  return param(spec, { kind: 'text' }, spec.allowed, z.string().check(...checks));
}

export function list<T>(spec: About & { item: Param<T>; max: number; default: NoInfer<T>[] }): Param<T[]> {
  const { item, max } = spec;
  const bare = z.array(item.schema).check(z.maxLength(max));
  return param(spec, { kind: 'list', item, max }, `a list of at most ${max} entries`, bare);
}

export function record<P extends Params>(spec: About & { params: P }): Param<ConfigOf<P>> {
  const entries = Object.entries(spec.params);
  const defaults = Object.fromEntries(entries.map(([key, p]) => [key, p.default])) as ConfigOf<P>;
  const bare = z.strictObject(Object.fromEntries(entries.map(([key, p]) => [key, p.schema])));
  const allowed = `an object with the keys ${listed(Object.keys(spec.params), 'and')}`;
  return param({ ...spec, default: defaults }, { kind: 'record', params: spec.params }, allowed, bare);
}

/** The parameter at a path into `root`, if there is one. */
export function paramAt(root: Param, path: readonly PropertyKey[]): Param | undefined {
  if (!path.length) return root;
  const { control } = root;
  const key = String(path[0]);
  if (control.kind === 'list' && /^\d+$/.test(key)) return paramAt(control.item, path.slice(1));
  if (control.kind !== 'record' || !Object.hasOwn(control.params, key)) return undefined;
  return paramAt(control.params[key], path.slice(1));
}

/** Whether a device must support this value, where the standard says. */
export function supportOf({ control }: Param, value: unknown): Support | undefined {
  return control.kind === 'choice' ? control.options.find((o) => o.value === value)?.support : undefined;
}

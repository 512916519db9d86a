// What any lab is offered of a packet or a profile, and the account of what it could not take.
import { clamp, groupBy, isRecord, sameJson } from '../core/collections';
import type { Lab } from '../core/lab';
import type { Config, Param } from '../core/param';
import { listed } from '../core/words';

/** Each entry is in words. */
export interface Report {
  /** The source has it, and the target has no place for it. */
  dropped: string[];
  /** The target has it, with another value. */
  changed: string[];
  /** The source does not know it, and the target needs it. */
  assumed: string[];
  /** The target's own settings that were moved to suit it. */
  suited: string[];
  /** The rules that it breaks as the target has it. */
  broken?: string[];
}

export type Taken = { config: Config; report: Report };
export type Offer = { lab: string } & (Taken | { refusal: string });

/** One thing that a lab shows, and the labs that it can go to. */
export interface Subject {
  title: string;
  /** Why its values may not be trusted. */
  cautions: string[];
  offers: Offer[];
}

/** The present config of a lab. */
export type ConfigOfLab = (lab: Lab) => Config;

/** One thing that is true of a packet. */
export interface Fact {
  label: string;
  text: string;
  /** From 1, if it is of one user. */
  user?: number;
  /** Set if it follows from the others, so that no default ever stands in for it. */
  isDerived?: boolean;
}

export type Facts = Map<string, Fact>;

const MOST_USERS_NAMED = 4;

/** Says once what is the same for several users. */
function merged(lines: [fact: Fact, rest: string][], hasManyUsers: boolean): string[] {
  return groupBy(lines, ([{ label }, rest]) => label + rest).map((same) => {
    const [[{ label }, rest]] = same;
    const users = same.flatMap(([{ user }]) => user ?? []);
    if (!users.length || !hasManyUsers) return label + rest;
    const who = users.length > MOST_USERS_NAMED ? `${users.length} users` : listed(users, 'and');
    return `${label} of ${users.length > MOST_USERS_NAMED ? '' : users.length > 1 ? 'users ' : 'user '}${who}${rest}`;
  });
}

/** Compares what the source knew with what is read back from the target's config. */
export function reportOf(source: Facts, target: Facts, suited: string[] = []): Report {
  const hasManyUsers = [...source.values(), ...target.values()].some(({ user = 1 }) => user > 1);
  const lines = (facts: Facts, restOf: (fact: Fact, key: string) => string | false) =>
    merged(
      [...facts].flatMap(([key, fact]): [Fact, string][] => {
        const rest = restOf(fact, key);
        return rest === false ? [] : [[fact, rest]];
      }),
      hasManyUsers,
    );
  return {
    dropped: lines(source, (_, key) => !target.has(key) && ''),
    changed: lines(source, ({ text }, key) => {
      const after = target.get(key)?.text ?? text;
      return after !== text && `: ${text} → ${after}`;
    }),
    assumed: lines(target, ({ text, isDerived }, key) => !source.has(key) && !isDerived && `: ${text}`),
    suited,
  };
}

export const paramsOf = ({ config: { control } }: Lab) => (control.kind === 'record' ? control.params : {});

/** A value in the words of its control. */
export function textOf({ control, unit }: Param, value: unknown): string {
  const option = control.kind === 'choice' && control.options.find((one) => one.value === value);
  const text =
    (option && option.label) || (Array.isArray(value) ? value.join(', ') : String(value)) || 'None';
  return unit && /\d$/.test(text) ? `${text} ${unit}` : text;
}

export const settingOf = (param: Param, value: unknown) => `${param.label}: ${textOf(param, value)}`;

/** The nearest value that a control allows. What a record is not given takes its default. */
export function fitted<T>(param: Param<T>, value: unknown): T {
  const { control } = param;
  const fit = (): unknown => {
    if (control.kind === 'record' && isRecord(value))
      return Object.fromEntries(
        Object.entries(control.params).map(([key, inner]) => [key, fitted(inner, value[key])]),
      );
    if (control.kind === 'list' && Array.isArray(value))
      return value.slice(0, control.max).map((item) => fitted(control.item, item));
    if (typeof value !== 'number') return value;
    if (control.kind === 'number') return clamp(value, control.min, control.max);
    const options = control.kind === 'choice' ? control.options.map((one) => one.value) : [];
    return options
      .filter((one) => typeof one === 'number')
      .sort((a, b) => Math.abs(a - value) - Math.abs(b - value))[0];
  };
  const parsed = param.schema.safeParse(fit());
  return parsed.success ? parsed.data : param.default;
}

/** A whole config of the lab. Keys that would have no effect keep their defaults, so that no note is made of them. */
export function configFor<C = Config>(lab: Lab, given: object, tidied?: string[]): C {
  const config = fitted(lab.config, given);
  for (const key of lab.unused?.(config, false) ?? [])
    if (tidied?.includes(key) ?? true) config[key] = lab.config.default[key];
  return config as C;
}

/** Those of the keys whose values differ, as the target now has them. */
export const movedIn = (lab: Lab, before: Config, after: object, keys: string[]) =>
  keys
    .filter((key) => !sameJson(before[key], (after as Config)[key]))
    .map((key) => settingOf(paramsOf(lab)[key], (after as Config)[key]));

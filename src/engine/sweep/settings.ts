import { getAt } from '../core/collections';
import type { FigureName } from '../core/figures';
import type { Lab } from '../core/lab';
import { paramAt, type Config, type Param } from '../core/param';
import { singleOf } from './values';

function keysIn(param: Param, value: unknown, key: string): string[] {
  const { control } = param;
  if (control.kind === 'record')
    return Object.entries(control.params).flatMap(([inner, one]) =>
      keysIn(one, getAt(value, inner), `${key}.${inner}`),
    );
  if (control.kind !== 'list') return control.kind === 'text' ? [] : [key];
  const entries = (value as unknown[]).flatMap((entry, n) => keysIn(control.item, entry, `${key}.${n}`));
  return singleOf(param) === param ? entries : [key, ...entries];
}

/** The numbers and choices that bear on a config, in the order of their controls. */
export function variableKeys(lab: Lab, config: Config, hasFile: boolean): string[] {
  const unused: string[] = lab.unused?.(config, hasFile) ?? [];
  const keys = new Set([...lab.sections.flatMap((section) => section.keys), ...Object.keys(config)]);
  return [...keys]
    .filter((key) => !unused.includes(key))
    .flatMap((key) => keysIn(paramAt(lab.config, [key]) as Param, config[key], key));
}

/** In the words of the controls: `users.0.mcs` is "User 1: MCS". */
export function nameOfKey({ config }: Lab, key: string): FigureName {
  const keys = key.split('.');
  const parts = keys.flatMap((one, n) => {
    if (/^\d+$/.test(keys[n + 1])) return [];
    const label = paramAt(config, keys.slice(0, n + 1))?.label ?? one;
    return /^\d+$/.test(one) ? `${label} ${Number(one) + 1}` : label;
  });
  const param = paramAt(config, keys);
  return { label: parts.join(': '), unit: param && (param.unit ?? singleOf(param).unit) };
}

/** A value as its control shows it. */
export function labelOfValue({ config }: Lab, key: string, value: unknown): string {
  const control = paramAt(config, key.split('.'))?.control;
  const option = control?.kind === 'choice' ? control.options.find((one) => one.value === value) : undefined;
  if (typeof value === 'number') return option?.label ?? String(value).replace('-', '−');
  return option?.label ?? (typeof value === 'string' ? value : JSON.stringify(value));
}

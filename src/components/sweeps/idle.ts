import { getAt, setAt } from '../../engine/core/collections';
import type { Lab } from '../../engine/core/lab';
import type { Config } from '../../engine/core/param';
import { paramOf } from '../../engine/sweep/values';
import type { LabView } from '../labs/lab-view';

/** Whether a key is of a list's entry that does not read it. */
export function isIdleInEntry({ lists }: LabView, config: Config, key: string): boolean {
  const [list, position, member] = key.split('.');
  const entry = getAt(config, `${list}.${position}`);
  return Boolean(
    entry && member && lists?.[list]?.unused?.(config as never, entry as never).includes(member),
  );
}

/** The first choice in the same entry with which it would read the key. */
export function wakerOf(lab: Lab, view: LabView, config: Config, idle: string) {
  const entry = idle.split('.').slice(0, 2).join('.');
  return Object.keys(getAt(config, entry) as Config)
    .flatMap((member) => {
      const key = `${entry}.${member}`;
      const { control } = paramOf(lab.config, key);
      return control.kind === 'choice' ? control.options.map(({ value }) => ({ key, value })) : [];
    })
    .find(({ key, value }) => !isIdleInEntry(view, setAt(config, key, value), idle));
}

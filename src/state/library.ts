import { create } from 'zustand';
import { isRecord } from '../engine/core/collections';
import { count } from '../engine/core/words';
import type { Library, NamedConfig } from '../engine/files/library';
import { MAX_NAME_CHARACTERS } from '../engine/files/limits';
import { checkVersion, FORMAT_VERSION } from '../engine/files/version';
import { messageOf } from '../engine/core/input-error';
import { load, withLab } from './actions';
import { download } from './exports';
import { notify, placeOf, useStore } from './store';

/** Each config has a key of its own, so that two tabs never write over each other's. Its value is a saved file. */
const PREFIX = 'ppdu-explorer.config.';

export interface Kept {
  name: string;
  /** As it is stored. It is checked only when it is opened, so that nothing unreadable is ever dropped. */
  text: string;
  /** False if the browser would not take it. It then lasts until the page closes. */
  isStored: boolean;
}

const unstored = new Map<string, string>();

export const useLibrary = create<{ configs: Kept[]; isBlocked: boolean }>(() => ({
  configs: [],
  isBlocked: false,
}));

function refresh(): void {
  const configs = new Map<string, Kept>();
  let isBlocked = false;
  try {
    for (const [key, text] of Object.entries(localStorage))
      if (key.startsWith(PREFIX))
        configs.set(key.slice(PREFIX.length), { name: key.slice(PREFIX.length), text, isStored: true });
  } catch {
    isBlocked = true;
  }
  for (const [name, text] of unstored) configs.set(name, { name, text, isStored: false });
  useLibrary.setState({
    configs: [...configs.values()].sort((a, b) => a.name.localeCompare(b.name)),
    isBlocked,
  });
}

refresh();
addEventListener('storage', refresh);
addEventListener('beforeunload', (event) => unstored.size && event.preventDefault());

/** Whether the browser took it. */
export function put(name: string, text: string): boolean {
  try {
    localStorage.setItem(PREFIX + name, text);
    unstored.delete(name);
  } catch {
    unstored.set(name, text);
  }
  refresh();
  return !unstored.has(name);
}

const textOf = ({ lab, config }: Omit<NamedConfig, 'name'>) =>
  JSON.stringify({ app: 'ppdu-explorer', v: FORMAT_VERSION, lab, config });

export const keep = (name: string) => put(name, textOf(placeOf(useStore.getState())));

export function remove({ name, isStored }: Kept): void {
  if (isStored) localStorage.removeItem(PREFIX + name);
  unstored.delete(name);
  refresh();
}

/** Empty if the text is no JSON object. */
export function contentOf({ text }: Kept): Record<string, unknown> {
  try {
    const json: unknown = JSON.parse(text);
    return isRecord(json) ? json : {};
  } catch {
    return {};
  }
}

export function openKept(kept: Kept): Promise<void> {
  const { v, lab, config } = contentOf(kept);
  return withLab(lab, () => {
    try {
      checkVersion(v);
      load(String(lab), config);
    } catch (thrown) {
      notify('error', `${kept.name} cannot be opened, and stays in the list. ${messageOf(thrown)}`);
    }
  });
}

export function exportLibrary(): void {
  const configs = useLibrary.getState().configs.map((kept) => ({
    ...('lab' in contentOf(kept) ? contentOf(kept) : { text: kept.text }),
    name: kept.name,
  }));
  download(
    'configs.ppdu.json',
    `${JSON.stringify({ app: 'ppdu-explorer', v: FORMAT_VERSION, configs }, null, 2)}\n`,
    'application/json',
  );
}

/** It replaces nothing: another config under a name that is taken gets a number. */
export function importLibrary({ configs, problems }: Library): void {
  const taken = new Map(useLibrary.getState().configs.map(({ name, text }) => [name, text]));
  const refused = configs.filter((one) => {
    let name = one.name;
    for (let n = 2; (taken.get(name) ?? textOf(one)) !== textOf(one); n++)
      name = `${one.name.slice(0, MAX_NAME_CHARACTERS - 6)} (${n})`;
    taken.set(name, textOf(one));
    return !put(name, textOf(one));
  });
  const faults = [
    refused.length > 0 &&
      `The browser would not store ${refused.length} of them, which last until this page closes.`,
    problems.length > 0 && `${problems.length} cannot be read. ${problems[0]}`,
  ].filter(Boolean);
  notify(
    faults.length ? 'error' : 'info',
    [`The list has ${count(configs.length, 'config')} from the file.`, ...faults].join(' '),
  );
}

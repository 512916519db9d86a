import { sameJson } from '../engine/core/collections';

import type { Config } from '../engine/core/param';
import { keepConfig, passing } from './kept';

import { useStore, type State } from './store';

const EVERY_MS = 400;

/** A lesson's settings are not the user's, and neither are those of a view in someone's page. */
const isUsers = ({ views }: State, lab: string) =>
  views[lab].lesson === undefined && views[lab].mode !== 'embed';

/** Stores each lab's settings as they change. A tab writes only what changed in it, so two tabs leave each other's labs alone. */
export function startKeeping(): () => void {
  const unwritten = new Map<string, Config>();
  /** The user's own settings as this tab last saw them. A lesson that gives them back changes nothing. */
  const own = new Map<string, Config>();
  const write = () => {
    for (const [lab, config] of unwritten) keepConfig(lab, config);
    unwritten.clear();
  };
  addEventListener('pagehide', write);
  return useStore.subscribe((state, before) => {
    if (state.configs === before.configs) return;
    for (const [lab, config] of Object.entries(state.configs)) {
      const last = own.get(lab);
      if (config === before.configs[lab] || (last && !isUsers(state, lab))) continue;
      own.set(lab, config);
      if (!last || sameJson(config, last) || passing.has(config)) continue;
      if (!unwritten.size) setTimeout(write, EVERY_MS);
      unwritten.set(lab, config);
    }
  });
}

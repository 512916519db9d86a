import { memoize } from '../engine/core/collections';
import { parseConfig } from '../engine/core/config';
import type { Target } from '../engine/reference/entry';
import { call } from '../workers/host';
import { commit, withLab } from './actions';
import { labById } from './labs';
import { fileOf, placeOf, useStore } from './store';

export const fetchCatalogue = memoize(() => call((api) => api.catalogue()));

/** The way to a setting keeps the user's config, unless that hides the setting. */
export const goTo = ({ lab: id, config, selected }: Target) =>
  withLab(id, () => {
    const [state, lab] = [useStore.getState(), labById(id)];
    const place = placeOf(state, id);
    const key = /^key:([^.]*)/.exec(selected ?? '')?.[1];
    const keeps =
      !config ||
      (key && !lab.unused?.(place.config, fileOf({ ...state, lab: id }) !== undefined).includes(key));
    const view = { ...(keeps && place.view), ...(selected && { selected }) };
    commit({ lab: id, config: keeps ? place.config : parseConfig(lab.config, config), view });
  });

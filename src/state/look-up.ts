import { memoize, sameJson } from '../engine/core/collections';
import { parseConfig } from '../engine/core/config';
import type { Target } from '../engine/reference/entry';
import { call } from '../workers/host';
import { commit, lasting, modeOf, patched, withLab } from './actions';
import { labById } from './labs';
import { fileOf, notify, placeOf, useStore } from './store';

export const fetchCatalogue = memoize(() => call((api) => api.catalogue()));

/** The way to a setting keeps the user's config. Only if that hides the setting does a preset go on top of it. */
export const goTo = ({ lab: id, config, selected }: Target) =>
  withLab(id, () => {
    const [state, lab] = [useStore.getState(), labById(id)];
    const place = placeOf(state, id);
    const key = /^key:([^.]*)/.exec(selected ?? '')?.[1];
    const keeps =
      !config ||
      (key && !lab.unused?.(place.config, fileOf({ ...state, lab: id }) !== undefined).includes(key));
    const wanted = keeps ? place.config : parseConfig(lab.config, { ...(key && place.config), ...config });
    const mode = key ? undefined : modeOf(state);
    const view = patched(keeps ? place.view : lasting(place.view), {
      mode,
      ...(selected && { selected }),
      ...(!keeps && { file: undefined }),
    });
    commit({ lab: id, config: wanted, view });
    if (!sameJson(wanted, place.config) && !sameJson(place.config, lab.config.default))
      notify('info', 'This took other settings. Undo brings yours back.');
  });

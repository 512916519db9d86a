import { changedKeys } from '../engine/core/config';
import { patched, withLab } from './actions';
import { addressOfPage, labOfAddress, writeAddress, type View } from './address';
import { labById } from './labs';
import { openLink } from './links';
import { configOf, placeOf, prepareLab, useStore, viewOf, type State } from './store';

/** Browsers ignore or refuse history calls that come as fast as a drag. */
const SETTLE_MS = 150;

const addressOf = (state: State) => (state.page ? addressOfPage(state.page) : writeAddress(placeOf(state)));

/** `patch` changes the view that the link opens with. */
export function currentLink(patch: Partial<View> = {}): string {
  const place = placeOf(useStore.getState());
  return new URL(writeAddress({ ...place, view: patched(place.view, patch) }), location.href).href;
}

/** Keeps the address and the state equal, whichever changes. A bad address stays in the bar, to be mended. */
export async function startHistory(): Promise<void> {
  const first = labOfAddress(location.hash) ?? useStore.getState().lab;
  await prepareLab(first);
  useStore.setState({ lab: first });
  const hasOwn = changedKeys(labById(first).config, configOf(useStore.getState())).length > 0;
  openLink(location.hash);
  // Undo brings back the settings that the link took the place of, if they were the user's own.
  if (!hasOwn || viewOf(useStore.getState()).mode === 'embed') useStore.setState({ past: [] });

  let timer: ReturnType<typeof setTimeout> | undefined;
  let unwritten: State | undefined;
  let following = false;
  const flush = () => {
    clearTimeout(timer);
    const address = unwritten && addressOf(unwritten);
    if (address && address !== location.hash) history.replaceState(null, '', address);
    unwritten = undefined;
  };

  useStore.subscribe((state, before) => {
    if (
      following ||
      (state.page === before.page &&
        state.lab === before.lab &&
        configOf(state) === configOf(before) &&
        viewOf(state) === viewOf(before))
    )
      return;
    // An embedded view leaves the history of the page around it alone.
    if (state.step !== before.step && viewOf(state).mode !== 'embed') {
      flush();
      history.pushState(null, '', addressOf(state));
    } else {
      clearTimeout(timer);
      unwritten = state;
      timer = setTimeout(flush, SETTLE_MS);
    }
  });

  const follow = () => {
    following = true;
    openLink(location.hash);
    following = false;
  };
  addEventListener('hashchange', () => {
    unwritten = undefined;
    void withLab(labOfAddress(location.hash) ?? useStore.getState().lab, follow);
  });
}

import { messageOf } from '../engine/core/input-error';
import { labOfAddress, readAddress, writeAddress, type Place } from './address';
import { commit, movedTo, withLab } from './actions';
import { configOf, dismissNotice, notify, placeOf, prepareLab, useStore, viewOf } from './store';

/** Browsers ignore or refuse history calls that come as fast as a drag. */
const SETTLE_MS = 150;

const currentAddress = () => writeAddress(placeOf(useStore.getState()));

export const currentLink = () => new URL(currentAddress(), location.href).href;

const refuse = (thrown: unknown) => notify('error', `This link cannot be opened. ${messageOf(thrown)}`);

/** Keeps the address and the state equal, whichever changes. A bad address stays in the bar, to be mended. */
export async function startHistory(): Promise<void> {
  const first = labOfAddress(location.hash) ?? useStore.getState().lab;
  await prepareLab(first);
  try {
    useStore.setState((state) => movedTo(state, readAddress(location.hash)));
  } catch (thrown) {
    useStore.setState({ lab: first });
    refuse(thrown);
  }

  let timer: ReturnType<typeof setTimeout> | undefined;
  let unwritten: Place | undefined;
  let following = false;
  const flush = () => {
    clearTimeout(timer);
    const address = unwritten && writeAddress(unwritten);
    if (address && address !== location.hash) history.replaceState(null, '', address);
    unwritten = undefined;
  };

  useStore.subscribe((state, before) => {
    if (
      following ||
      (state.lab === before.lab && configOf(state) === configOf(before) && viewOf(state) === viewOf(before))
    )
      return;
    if (state.step !== before.step) {
      flush();
      history.pushState(null, '', currentAddress());
    } else {
      clearTimeout(timer);
      unwritten = placeOf(state);
      timer = setTimeout(flush, SETTLE_MS);
    }
  });

  const follow = () => {
    following = true;
    try {
      commit(readAddress(location.hash));
      dismissNotice();
    } catch (thrown) {
      refuse(thrown);
    }
    following = false;
  };
  addEventListener('hashchange', () => {
    unwritten = undefined;
    void withLab(labOfAddress(location.hash) ?? useStore.getState().lab, follow);
  });
}

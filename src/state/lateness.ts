import { create } from 'zustand';
import { isWorking, requestOf, sameRequest, useStore } from './store';

/** A shorter wait, as in a drag, would show as a flicker. */
const LATE_MS = 150;

/** Which views are to be marked as out of date: those that wait for the whole outcome, or all. */
export const useLateness = create<'pending' | 'all' | undefined>(() => undefined);

export function startLateness(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isLate = false;
  function tell(): void {
    const state = useStore.getState();
    const isAll = state.work && !sameRequest(requestOf(state), state.shown);
    useLateness.setState(isAll ? 'all' : isLate || state.work ? 'pending' : undefined, true);
  }
  useStore.subscribe((state, before) => {
    const isWaiting = isWorking(state);
    if (!isWaiting || state.whole !== before.whole) timer = void clearTimeout(timer);
    if (isWaiting) timer ??= setTimeout(() => ((isLate = true), tell()), LATE_MS);
    else isLate = false;
    tell();
  });
}

import { setView } from '../../state/actions';
import { useStore, viewOf } from '../../state/store';

/** What else the view holds of a sweep goes with it. An empty `sweep` stands for the lab's first curve. */
export function toggleSweep(): void {
  const view = viewOf(useStore.getState());
  const keys = Object.keys(view).filter((key) => /^sweep(\.|$)/.test(key));
  setView(view.sweep === undefined ? { sweep: '' } : Object.fromEntries(keys.map((key) => [key, undefined])));
  document.querySelector('.stage')?.scrollTo({ top: 0 });
}

export const SWEEP_COMMANDS = {
  sweep: { label: 'Sweep a setting, for a curve or a heat map', act: toggleSweep, needsLab: true },
};

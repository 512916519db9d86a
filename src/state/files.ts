import { messageOf } from '../engine/core/input-error';
import { writeSavedConfig } from '../engine/files/saved-config';
import { labById, LABS } from '../engine/labs';
import * as host from '../workers/host';
import { commit, load } from './actions';
import { configOf, notify, placeOf, useStore } from './store';

/** Opens a saved config, a bare config for the current lab, or data, for the current lab if that takes it. */
export async function openFile(file: File): Promise<void> {
  const { name } = file;
  if (useStore.getState().opening)
    return notify('error', `${name} was not opened, because another file is still being read.`);
  useStore.setState({ opening: { name, share: 0 }, notice: undefined });
  try {
    const opened = await host.open(file, (share) =>
      useStore.setState((s) => (s.opening ? { opening: { name, share } } : s)),
    );
    if ('config' in opened)
      return load('lab' in opened ? opened.lab : useStore.getState().lab, opened.config);
    const state = useStore.getState();
    const place = placeOf(state, [labById(state.lab), ...LABS].find((lab) => lab.opens === opened.kind)?.id);
    useStore.setState({ file: { name } });
    // A link that was made with this file keeps its zoom and selection.
    commit({ ...place, view: place.view.file === name ? place.view : { file: name } });
  } catch (thrown) {
    const reason = messageOf(thrown);
    if (!(thrown instanceof host.Cancelled))
      notify('error', reason.startsWith(name) ? reason : `${name} cannot be opened. ${reason}`);
  } finally {
    useStore.setState({ opening: undefined });
  }
}

export const cancelOpening = host.cancel;

export const closeFile = () => commit({ ...placeOf(useStore.getState()), view: {} });

export function saveConfig(): void {
  const state = useStore.getState();
  const blob = new Blob([writeSavedConfig(state.lab, configOf(state))], { type: 'application/json' });
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(blob),
    download: `${state.lab}.ppdu.json`,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

import type { ReadOptions } from '../engine/files/options';
import { patched, setView } from './actions';
import { openChosen, openFiles } from './files';
import { fileOf, useStore, viewOf } from './store';

/**
 * Opens files under the config and view of the link, with `options` as the answers to what the app would ask. It gives
 * the app's guess at the answers, if it still asks.
 */
async function openForTest(files: File[], options?: ReadOptions): Promise<ReadOptions | undefined> {
  const [file, partner] = files;
  const { lab } = useStore.getState();
  const before = viewOf(useStore.getState()).file;
  // A file that the view does not name would reset it.
  setView({ file: file.name });
  await (options ? openChosen({ file, partner, options }) : openFiles(files));
  const { asking } = useStore.getState();
  if (options && asking) await openChosen(asking.chosen, asking.question);
  const state = useStore.getState();
  if (state.lab !== lab || !fileOf(state))
    useStore.setState({ views: { ...state.views, [lab]: patched(state.views[lab], { file: before }) } });
  return state.asking?.question.guess;
}

export type TestHook = { openForTest?: typeof openForTest };

/** For `ppdu-explorer/testing`, since an embedded view or a presentation has no button that opens a file. */
export const offerTestHook = () => void Object.assign(window, { openForTest } satisfies TestHook);

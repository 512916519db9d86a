import { isRecord } from '../engine/core/collections';
import { patched } from './actions';
import type { Place, View } from './address';
import { placeOf, prepareLab, useStore, viewOf, whileBusy, type State } from './store';

// A lesson borrows the lab that it is in, and the user gets it back however the lesson is left.

/** The user's views, for after a reload. The settings are kept as those of any lab are. */
const STORAGE_KEY = 'ppdu-explorer.lent';

const lent = new Map<string, Place>();
let views: Record<string, View> = {};
let files: State['files'] = {};

/** What only this tab remembers. Storage can be switched off. */
export function withTabStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

const isInLesson = (state: State) => !state.page && viewOf(state)?.lesson !== undefined;

export const isShowing = (mode?: string) => mode === 'present' || mode === 'embed';

/** The user's own place in a lab. A presentation goes on, or stays ended. */
export function ownPlace(state: State, lab: string): Place {
  const place = lent.get(lab) ?? { ...placeOf(state, lab), view: {} };
  const [now, was] = [state.views[lab].mode, place.view.mode];
  const view = isShowing(now) ? { mode: now } : isShowing(was) ? { mode: undefined, panel: undefined } : {};
  return { ...place, view: patched(place.view, view) };
}

function giveBackOthers(): void {
  const state = useStore.getState();
  for (const [lab, { lesson }] of Object.entries(state.views)) {
    if (lesson === undefined || (lab === state.lab && !state.page)) continue;
    const { config, view } = ownPlace(state, lab);
    useStore.setState((now) => ({
      configs: { ...now.configs, [lab]: config },
      views: { ...now.views, [lab]: view },
    }));
  }
}

/** What is left to give back when the lesson is over: the labs from before a reload, and the files that were replaced. */
async function finish(): Promise<void> {
  const [unseen, opened] = [Object.entries(views).filter(([lab]) => !lent.has(lab)), Object.values(files)];
  lent.clear();
  views = {};
  withTabStorage((storage) => storage.removeItem(STORAGE_KEY));
  for (const [lab, view] of unseen) {
    await prepareLab(lab);
    if (lab !== useStore.getState().lab)
      useStore.setState((now) => ({ views: { ...now.views, [lab]: view } }));
  }
  for (const file of opened)
    if (file && useStore.getState().files[file.kind] !== file) await (await import('./opening')).reopen(file);
}

export function startLending(): void {
  const stored = withTabStorage((storage) => JSON.parse(storage.getItem(STORAGE_KEY) ?? '{}'));
  if (isRecord(stored) && location.hash.includes('view.lesson=')) views = stored as typeof views;

  useStore.subscribe((state, before) => {
    const { lab } = state;
    if (isInLesson(state) && before.views[lab]?.lesson === undefined) {
      if (!lent.size) files = before.files;
      const view = (!lent.has(lab) && views[lab]) || before.views[lab];
      lent.set(lab, { ...placeOf(before, lab), view });
      views[lab] = view;
      withTabStorage((storage) => storage.setItem(STORAGE_KEY, JSON.stringify(views)));
    }
    if (!isInLesson(before) || (isInLesson(state) && lab === before.lab)) return;
    // The history must first see the step that left, or Back would not return to the lesson.
    queueMicrotask(() => {
      giveBackOthers();
      if (!isInLesson(useStore.getState())) whileBusy(finish()).catch(() => undefined);
    });
  });
}

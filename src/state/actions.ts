import { sameJson, setAt } from '../engine/core/collections';
import { parseConfig, withPatch } from '../engine/core/config';
import { messageOf } from '../engine/core/input-error';
import type { Config } from '../engine/core/param';
import { labById } from './labs';
import type { Place, View } from './address';
import { isPointerDown, setPointer } from './pointer';
import { configOf, notify, placeOf, prepareLab, useStore, viewOf, type Page, type State } from './store';

const MAX_UNDO_STEPS = 200;

/** Changes to one control are one step to undo while the pointer is down, or if they come closer than this. */
const GESTURE_MS = 700;

let lastGesture = { name: '', atMs: 0 };

export function notePointer(isDown: boolean, mayDoubleClick = false): void {
  setPointer(isDown, mayDoubleClick);
  if (isDown) lastGesture = { name: '', atMs: 0 };
}

export const movedTo = (state: State, { lab, config, view }: Place) => ({
  page: undefined,
  lab,
  configs: { ...state.configs, [lab]: sameJson(config, state.configs[lab]) ? state.configs[lab] : config },
  views: { ...state.views, [lab]: view },
});

/** Goes to a place, as a step that can be undone. */
export function commit(place: Place, gesture = ''): void {
  const state = useStore.getState();
  const before = placeOf(state, place.lab);
  const changes =
    !sameJson(before.config, place.config) ||
    before.view.file !== place.view.file ||
    before.view.pin !== place.view.pin;
  const continues =
    gesture !== '' &&
    gesture === lastGesture.name &&
    (isPointerDown() || Date.now() - lastGesture.atMs < GESTURE_MS);
  if (changes || continues) lastGesture = { name: gesture, atMs: Date.now() };
  const startsStep = changes && !continues;
  useStore.setState({
    ...movedTo(state, place),
    ...(startsStep && { past: [...state.past, before].slice(-MAX_UNDO_STEPS), future: [] }),
    ...(changes && { notice: undefined }),
    step:
      state.step +
      Number(
        startsStep ||
          place.lab !== state.lab ||
          state.page !== undefined ||
          before.view.mode !== place.view.mode,
      ),
  });
}

/** Sets config values by their dotted paths. Throws an InputError if one is not allowed. */
export function change(patch: Config, gesture?: string): void {
  const place = placeOf(useStore.getState());
  const changed = withPatch(labById(place.lab).config, place.config, patch);
  // Lists that have not changed stay the same objects, so that their controls are not drawn again.
  const entries = Object.entries(changed).map(([key, value]) => [
    key,
    sameJson(value, place.config[key]) ? place.config[key] : value,
  ]);
  commit({ ...place, config: Object.fromEntries(entries) }, gesture);
}

/** Sets the value of a control, and whatever the lab makes follow it. */
export function adjust(path: string, value: unknown, gesture?: string): void {
  const state = useStore.getState();
  const lab = labById(state.lab);
  const moved = parseConfig(lab.config, setAt(configOf(state), path, value));
  change({ ...moved, ...lab.follow?.(moved, path, configOf(state)) }, gesture);
}

/** Sets values that move by themselves, such as the time while it plays. It is no step to undo. */
export function drift(patch: Config): void {
  useStore.setState((state) => ({
    configs: { ...state.configs, [state.lab]: { ...configOf(state), ...patch } },
  }));
}

/** Of a view, what outlasts a change of the whole config: all but selection and zoom. */
export const lasting = (view: View): View =>
  Object.fromEntries(
    Object.entries(view).filter(
      ([key]) =>
        ['file', 'pin', 'mode', 'panel', 'step', 'answer', 'controls'].includes(key) ||
        /^(sweep|lesson)(\.|$)/.test(key),
    ),
  );

/** Replaces a lab's config. */
export function load(lab: string, config: unknown): void {
  commit({
    lab,
    config: parseConfig(labById(lab).config, config),
    view: lasting(useStore.getState().views[lab]),
  });
}

export const openPage = (page: Page) =>
  useStore.setState((state) => ({ page, step: state.step + Number(page !== state.page) }));

/** How the current lab is shown, which the next one takes over. A page has no mode to hand on. */
export const modeOf = (state: State) => (state.page ? undefined : viewOf(state).mode);

/** A lab opens the way that the current one is shown, whichever way it was left. */
export function openLab(lab: string): void {
  const state = useStore.getState();
  const place = placeOf(state, lab);
  const mode = modeOf(state);
  commit({
    ...place,
    view: patched(place.view, {
      mode,
      ...(place.view.mode && !mode && !place.view.lesson && { panel: undefined }),
    }),
  });
}

/** Changes the view as a step of its own, for Back, and for undo if it pins. */
export function stepView(patch: Partial<View>): void {
  const place = placeOf(useStore.getState());
  commit({ ...place, view: patched(place.view, patch) });
}

let awaited: unknown;

/** Loads a lab, and then acts, unless another has been asked for meanwhile. */
export async function withLab(lab: unknown, act: () => void): Promise<void> {
  awaited = act;
  try {
    if (!Object.hasOwn(useStore.getState().configs, String(lab))) await prepareLab(lab);
  } catch (thrown) {
    return notify('error', `The lab cannot be loaded: ${messageOf(thrown)}`);
  }
  if (awaited === act) act();
}

/** An undefined value takes its key out of the view. */
export const patched = (view: View, patch: Partial<View>) =>
  Object.fromEntries(
    Object.entries({ ...view, ...patch }).filter(([, value]) => value !== undefined),
  ) as View;

export function setView(patch: Partial<View>): void {
  const state = useStore.getState();
  useStore.setState({ views: { ...state.views, [state.lab]: patched(viewOf(state), patch) } });
}

function travel(from: 'past' | 'future', to: 'past' | 'future'): void {
  const state = useStore.getState();
  const place = state[from].at(-1);
  if (!place || state.page) return;
  lastGesture = { name: '', atMs: 0 };
  useStore.setState({
    ...movedTo(state, place),
    [from]: state[from].slice(0, -1),
    [to]: [...state[to], placeOf(state, place.lab)],
    step: state.step + 1,
  });
}

export const undo = () => travel('past', 'future');
export const redo = () => travel('future', 'past');

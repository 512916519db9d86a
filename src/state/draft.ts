import { create } from 'zustand';
import { sameJson } from '../engine/core/collections';
import { changedKeys } from '../engine/core/config';
import { messageOf } from '../engine/core/input-error';
import type { Config } from '../engine/core/param';
import { isOfTaking, lessonJson, type Lesson, type Step } from '../engine/lessons/lesson';
import { readDraft } from '../engine/lessons/schema';
import { commit, withLab } from './actions';
import { writeAddress, type Place } from './address';
import { download } from './exports';
import { labById } from './labs';
import { packed, placeOfStep, wholeConfig } from './lessons';
import { withStorage } from './storage';

// The lesson that is being recorded. It is stored as its file at each change, and all tabs share it.

const STORAGE_KEY = 'ppdu-explorer.lesson-draft';
const MAX_UNDO_STEPS = 50;

export const EMPTY: Lesson = { title: '', steps: [] };

interface Draft {
  lesson: Lesson;
  /** The step that is being edited. */
  at: number;
  /** From before each change that dropped something. */
  past: { what: string; lesson: Lesson; at: number }[];
  /** False if the browser would not take it. It then lasts until the page closes. */
  isStored: boolean;
  /** What is stored, if that is no draft which this release reads. Nothing is written over it. */
  unread?: { text: string; reason: string };
}

export const useDraft = create<Draft>(() => ({ lesson: EMPTY, at: 0, past: [], isStored: true }));

const within = ({ steps }: Lesson, at: number) => Math.max(0, Math.min(at, steps.length - 1));

function read(): void {
  const text = withStorage((storage) => storage.getItem(STORAGE_KEY));
  try {
    const lesson = text ? readDraft(JSON.parse(text)) : EMPTY;
    useDraft.setState(({ at }) => ({ lesson, at: within(lesson, at), past: [], unread: undefined }));
  } catch (thrown) {
    useDraft.setState({ unread: { text: text ?? '', reason: messageOf(thrown) } });
  }
}

read();
addEventListener('storage', ({ key }) => key === STORAGE_KEY && useDraft.getState().isStored && read());
addEventListener('beforeunload', (event) => useDraft.getState().isStored || event.preventDefault());

function write(lesson: Lesson, at: number, past: Draft['past']): void {
  const text = JSON.stringify(lessonJson(lesson));
  const isStored = withStorage((storage) => (storage.setItem(STORAGE_KEY, text), true)) ?? false;
  useDraft.setState({ lesson, at: within(lesson, at), past, isStored, unread: undefined });
}

/** With `what`, the change drops something, and can be undone by that name. */
export function edit(patch: Partial<Lesson>, { at, what }: { at?: number; what?: string } = {}): void {
  const draft = useDraft.getState();
  const { lesson, past } = draft;
  // Undo would also drop whatever was typed since, so it lasts only until then.
  const kept = what ? [...past, { what, lesson, at: draft.at }].slice(-MAX_UNDO_STEPS) : [];
  write({ ...lesson, ...patch }, at ?? draft.at, kept);
}

export function undoEdit(): void {
  const { past } = useDraft.getState();
  const last = past.at(-1);
  if (last) write(last.lesson, last.at, past.slice(0, -1));
}

export function editStep(patch: Partial<Step>, what?: string): void {
  const { lesson, at } = useDraft.getState();
  edit({ steps: lesson.steps.with(at, { ...lesson.steps[at], ...patch }) }, { what });
}

const picked = (config: Config, keys: string[]) => Object.fromEntries(keys.map((key) => [key, config[key]]));

/** What a step takes from the lab as it is now. */
export const takeOf = ({ lab, config, view }: Place) => ({
  lab,
  config: picked(config, changedKeys(labById(lab).config, config)),
  view: Object.fromEntries(Object.entries(view).filter(([key, value]) => !isOfTaking(key, value))),
});

/** The settings in which the lab differs from a step. Undefined if it does not, or is another lab. */
export function changeFrom(step: Step, { lab, config }: Place): Config | undefined {
  if (lab !== step.lab) return undefined;
  const own = wholeConfig(lab, step.config);
  const keys = Object.keys(config).filter((key) => !sameJson(config[key], own[key]));
  return keys.length ? picked(config, keys) : undefined;
}

export function addStep(place: Place): void {
  const { lesson, at } = useDraft.getState();
  edit({ steps: lesson.steps.toSpliced(at + 1, 0, { text: '', ...takeOf(place) }) }, { at: at + 1 });
}

/** The panel that was picked stays. A prediction or a goal is of its lab, so it does not go to another. */
export function retake(step: Step, place: Place): void {
  const { lab, config, view } = takeOf(place);
  const { panel } = step.view;
  editStep(
    lab === step.lab
      ? { config, view: { ...view, ...(panel && { panel }) } }
      : { lab, config, view, prediction: undefined, goal: undefined },
    'the retake',
  );
}

export function moveStep(by: number): void {
  const { lesson, at } = useDraft.getState();
  const { steps } = lesson;
  edit({ steps: steps.with(at, steps[at + by]).with(at + by, steps[at]) }, { at: at + by });
}

export function deleteStep(): void {
  const { lesson, at } = useDraft.getState();
  edit({ steps: lesson.steps.toSpliced(at, 1) }, { what: 'the deletion' });
}

export const replaceDraft = ({ title, steps }: Lesson) =>
  edit({ title, steps }, { at: 0, what: 'the new start' });

export const showStep = ({ lab, config, view }: Step) =>
  withLab(lab, () => commit({ lab, config: wholeConfig(lab, config), view }));

export function saveLesson(lesson: Lesson): void {
  const name = lesson.title
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '');
  download(
    `${name || 'draft'}.lesson.json`,
    `${JSON.stringify(lessonJson(lesson), null, 2)}\n`,
    'application/json',
  );
}

export const linkOf = async (lesson: Lesson) =>
  new URL(writeAddress(placeOfStep(await packed(lesson), 0)), location.href).href;

import { useEffect } from 'react';
import { messageOf } from '../../engine/core/input-error';
import { count, numbered } from '../../engine/core/words';
import { LESSONS } from '../../engine/lessons';
import { LESSON_LIMITS, lessonJson, type Lesson } from '../../engine/lessons/lesson';
import { readLesson } from '../../engine/lessons/schema';
import {
  addStep,
  edit,
  EMPTY,
  linkOf,
  replaceDraft,
  saveLesson,
  undoEdit,
  useDraft,
} from '../../state/draft';
import { download } from '../../state/exports';
import { takeLesson } from '../../state/lessons';
import { notify, placeOf, useStore, whileBusy } from '../../state/store';
import { copy } from '../shell/copy';
import { Dialog } from '../shell/dialog';
import { Icon, IconButton } from '../shell/icon';
import { useRecording } from './commands';
import './lesson.css';
import './recorder.css';
import { StepEditor } from './step-editor';
import { useChecks } from './use-checks';
import { Warnings } from './warnings';

/** Mail and chat programs cut or refuse much longer ones. */
const SAFE_LINK_CHARACTERS = 8000;

const offer = (offered?: Lesson) => useRecording.setState({ offered });

/** What students get is checked first. */
const checked = (what: string, act: (lesson: Lesson) => unknown) => () =>
  whileBusy((async () => act(readLesson(lessonJson(useDraft.getState().lesson))))()).catch((thrown) =>
    notify('error', `The lesson cannot be ${what} yet. ${messageOf(thrown)}`),
  );

async function copyLink(lesson: Lesson): Promise<void> {
  const link = await linkOf(lesson);
  await copy(link, 'The lesson’s link');
  if (link.length > SAFE_LINK_CHARACTERS && useStore.getState().notice?.severity === 'info')
    notify(
      'error',
      `The link is on the clipboard, but has ${count(link.length, 'character')} and may be cut off on its way. The file is safer.`,
    );
}

/** Even an unfinished one is saved, since this may be the only way to keep it. */
function save(lesson: Lesson): void {
  saveLesson(lesson);
  try {
    readLesson(lessonJson(lesson));
  } catch (thrown) {
    notify('error', `The draft is saved, but students cannot open it yet. ${messageOf(thrown)}`);
  }
}

function Offer({ offered }: { offered: Lesson }) {
  const { lesson } = useDraft();
  const isEmpty = !lesson.title && !lesson.steps.length;
  const accept = () => {
    replaceDraft(offered);
    offer();
  };
  useEffect(() => void (isEmpty && accept()));
  if (isEmpty) return null;
  return (
    <Dialog title="Replace your draft?" className="offer" onClose={() => offer()}>
      <p>
        This browser keeps one draft. Yours is “{lesson.title || 'Untitled'}”, with{' '}
        {count(lesson.steps.length, 'step')}.
      </p>
      <div className="row buttons">
        <button className="button" data-first onClick={() => offer()}>
          Keep it
        </button>
        <button className="button" onClick={accept}>
          Replace it
        </button>
        <button className="button primary" onClick={() => (save(lesson), accept())}>
          Save it as a file, then replace it
        </button>
      </div>
    </Dialog>
  );
}

const Close = () => (
  <IconButton
    icon="close"
    label="Close the recorder, and keep the draft"
    onClick={() => useRecording.setState({ isOpen: false, offered: undefined })}
  />
);

function Unread({ text, reason }: { text: string; reason: string }) {
  return (
    <div className="row head">
      <Warnings warnings={[`The stored draft cannot be read. ${reason}`]} />
      <button className="button" onClick={() => download('draft.lesson.json', text)}>
        Save it as a file
      </button>
      <button className="button" onClick={() => edit(EMPTY)}>
        Discard it
      </button>
      <Close />
    </div>
  );
}

function add(): void {
  addStep(placeOf(useStore.getState()));
  requestAnimationFrame(() => document.querySelector<HTMLElement>('.recorder > textarea')?.focus());
}

function Editor() {
  const { lesson, at, past, isStored } = useDraft();
  const { title, steps } = lesson;
  const offered = useRecording((state) => state.offered);
  const checks = useChecks(steps);
  const others = checks.flatMap(({ warnings }, n) => (warnings.length && n !== at ? n + 1 : []));
  return (
    <>
      <div className="row head">
        <h2 className="caption">Recording</h2>
        <input
          aria-label="Title of the lesson"
          placeholder="Title of the lesson"
          data-typing
          maxLength={LESSON_LIMITS.name}
          value={title}
          onChange={({ target }) => edit({ title: target.value })}
        />
        <select
          aria-label="Start from"
          value=""
          onChange={({ target }) => offer(LESSONS[Number(target.value)] ?? EMPTY)}
        >
          <option value="">Start from…</option>
          <option value={-1}>An empty lesson</option>
          {LESSONS.map((one, n) => (
            <option key={one.id} value={n}>
              {one.title}
            </option>
          ))}
        </select>
        <div className="row share">
          <button className="button" disabled={!steps.length} onClick={checked('tried', takeLesson)}>
            <Icon name="play" /> Try it
          </button>
          <button className="button" disabled={!steps.length} onClick={checked('shared', copyLink)}>
            <Icon name="link" /> Copy its link
          </button>
          <button className="button" disabled={!steps.length} onClick={() => save(lesson)}>
            <Icon name="save" /> Save its file
          </button>
        </div>
        <Close />
      </div>
      <div className="row steps" role="group" aria-label="Steps">
        {steps.map(({ text, prediction, goal }, n) => (
          <button
            key={n}
            className="button"
            aria-pressed={n === at}
            title={text}
            onClick={() => useDraft.setState({ at: n })}
          >
            <b>{n + 1}</b> {steps.length <= 12 && (prediction ? 'Predict' : goal ? 'Goal' : 'Look')}
            {checks[n].warnings.length > 0 && <Icon name="warning" />}
          </button>
        ))}
        <button className="button primary" disabled={steps.length >= LESSON_LIMITS.steps} onClick={add}>
          <Icon name="plus" /> Add a step
        </button>
        {past.length > 0 && (
          <button className="button quiet" onClick={undoEdit}>
            <Icon name="undo" /> Undo {past[past.length - 1].what}
          </button>
        )}
        {!steps.length && (
          <p className="muted">
            Set any lab up as students should see it. A step takes its settings, selection, zoom, pinned A and
            sweep.
          </p>
        )}
        <Warnings
          warnings={[
            ...(others.length ? [`See ${numbered('step', others)}.`] : []),
            ...(isStored ? [] : ['The browser does not store this draft. Save its file before you leave.']),
          ]}
        />
      </div>
      {steps[at] && (
        <StepEditor key={at} step={steps[at]} check={checks[at]} at={at} isLast={at === steps.length - 1} />
      )}
      {offered && <Offer offered={offered} />}
    </>
  );
}

export default function Recorder() {
  const unread = useDraft((state) => state.unread);
  return (
    <section className="lesson recorder" aria-label="Recorder">
      {unread ? <Unread {...unread} /> : <Editor />}
    </section>
  );
}

import { useEffect, useState } from 'react';
import { sameJson } from '../../engine/core/collections';
import { messageOf } from '../../engine/core/input-error';
import { LESSONS } from '../../engine/lessons';
import type { Lesson, NamedLesson } from '../../engine/lessons/lesson';
import { openPage } from '../../state/actions';
import { useDraft } from '../../state/draft';
import { isShowing } from '../../state/lending';
import {
  answerOf,
  answersOf,
  fetchLesson,
  goToStep,
  knownLesson,
  leaveLesson,
  slotOf,
} from '../../state/lessons';
import { useViewIndex, useViewValue } from '../../state/selection';
import { useStore, viewOf, whileBusy } from '../../state/store';
import { Icon, IconButton } from '../shell/icon';
import { useArrowKeys } from '../shell/use-arrow-keys';
import { Terms } from '../views/terms';
import { record } from './commands';
import './lesson.css';
import { GoalTask, PredictionTask } from './tasks';

/** The button that started the lesson is gone, and the focus would be nowhere. */
const takeFocus = (button: HTMLElement | null) =>
  void (document.activeElement === document.body && button?.focus({ preventScroll: true }));

const plain = ({ title, steps }: Lesson) => JSON.parse(JSON.stringify({ title, steps }));

function Steps({ lesson, lab }: { lesson: NamedLesson; lab: string }) {
  const { steps } = lesson;
  const n = useViewIndex('step', steps.length);
  const step = steps[n];
  const mode = useViewValue('mode');
  const given = useViewValue('answer');
  const answers = answersOf(given);
  const answer = answerOf(lesson, n, answers);
  const number = LESSONS.indexOf(lesson) + 1;
  const draft = useDraft((state) => state.lesson);
  const isOwn = !number && sameJson(plain(draft), plain(lesson));
  const next = number ? LESSONS.at(number) : undefined;
  const isLast = n === steps.length - 1;

  // Only a link that was put together by hand names another lab than its step's.
  useEffect(() => {
    if (step.lab !== lab) void goToStep(lesson, n, answersOf(given));
  }, [lesson, n, step, lab, given]);

  const go = (by: number) => steps[n + by] && goToStep(lesson, n + by, answers);
  useArrowKeys(mode === 'present' && { ArrowLeft: () => go(-1), ArrowRight: () => go(1) });
  const onAnswer = (option: number) =>
    goToStep(lesson, n, Object.assign([...answers], { [slotOf(lesson, n)]: option }));
  const end = () => (isOwn ? record() : leaveLesson());
  const finish = () => (next ? goToStep(next, 0) : number && mode !== 'embed' ? openPage('start') : end());
  if (step.lab !== lab) return null;
  return (
    <section className="lesson" aria-label="Lesson" data-shared={(!number && !isOwn) || undefined}>
      <div className="heading">
        <p className="caption">
          {number ? `Lesson ${number}` : isOwn ? 'Your draft' : 'Someone else’s lesson'}, step {n + 1} of{' '}
          {steps.length}
        </p>
        <h2>{lesson.title}</h2>
        {!number && !isOwn && <p className="origin">Its words are its author’s, not PPDU Explorer’s.</p>}
      </div>
      <div className="step" aria-live="polite" role="group" aria-label="This step" tabIndex={0}>
        {step.prediction ? (
          <PredictionTask key={n} prediction={step.prediction} {...{ step, answer, onAnswer }} />
        ) : step.goal ? (
          <GoalTask key={n} step={step} goal={step.goal} />
        ) : (
          <p>
            <Terms text={step.text} />
          </p>
        )}
      </div>
      <div className="row ways">
        {!isShowing(mode) && (
          <button className="button quiet edit" onClick={() => record(isOwn ? undefined : lesson)}>
            <Icon name="copy" /> <span>{isOwn ? 'Edit' : 'Edit a copy'}</span>
          </button>
        )}
        <button className="button" disabled={!n} onClick={() => go(-1)}>
          Back
        </button>
        <button
          ref={takeFocus}
          className={step.prediction && answer === undefined ? 'button' : 'button primary'}
          onClick={() => (isLast ? finish() : go(1))}
        >
          {!isLast ? 'Next' : next ? 'Next lesson' : 'Finish'}
        </button>
        <IconButton icon="close" label="Leave the lesson" onClick={end} />
      </div>
    </section>
  );
}

function refuse(id: string, thrown: unknown): void {
  if (viewOf(useStore.getState()).lesson !== id) return;
  leaveLesson();
  const text = `This lesson cannot be opened. ${messageOf(thrown)}`;
  useStore.setState({ notice: { severity: 'error', text, isOfLink: true } });
}

export default function LessonBar({ id, lab }: { id: string; lab: string }) {
  const [lesson, setLesson] = useState(() => knownLesson(id));
  useEffect(() => {
    if (!lesson) void whileBusy(fetchLesson(id).then(setLesson, (thrown) => refuse(id, thrown)));
  }, [id, lesson]);
  return lesson ? <Steps lesson={lesson} lab={lab} /> : null;
}

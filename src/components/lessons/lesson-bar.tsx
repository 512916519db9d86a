import { useEffect, useState } from 'react';
import { messageOf } from '../../engine/core/input-error';
import { LESSONS } from '../../engine/lessons';
import { configsOf, type Lesson } from '../../engine/lessons/lesson';
import { load, openPage } from '../../state/actions';
import { goToStep, judge, leaveLesson, stepCount } from '../../state/lessons';
import { useViewIndex, useViewValue } from '../../state/selection';
import { useStore } from '../../state/store';
import { Icon, IconButton } from '../shell/icon';
import { useArrowKeys } from '../shell/use-arrow-keys';
import { Terms } from '../views/terms';
import './lesson.css';

function Prediction({ lesson, answer }: { lesson: Lesson; answer?: number }) {
  const { question, options, why } = lesson.prediction;
  const [verdict, setVerdict] = useState<[option: number, measured: string] | string>();
  const hasAnswer = answer !== undefined;
  useEffect(() => {
    if (hasAnswer) judge(lesson).then(setVerdict, (thrown) => setVerdict(messageOf(thrown)));
  }, [lesson, hasAnswer]);
  const [right, measured] = hasAnswer && Array.isArray(verdict) ? verdict : [];
  return (
    <>
      <p>
        <b>Predict.</b> <Terms text={question} />
      </p>
      <div className="row options" role="group" aria-label="Your prediction">
        {options.map((option, n) => (
          <button
            key={option}
            className="button"
            aria-pressed={n === answer}
            data-right={n === right}
            onClick={() => hasAnswer || goToStep(lesson, lesson.looks.length, n)}
          >
            {n === right && <Icon name="good" />} {option}
          </button>
        ))}
      </div>
      {hasAnswer && right === undefined && (
        <p className="muted">
          {typeof verdict === 'string' ? `The check failed: ${verdict}.` : 'The engine is running both…'}
        </p>
      )}
      {measured && (
        <p className="verdict" data-good={right === answer}>
          <span>
            <b>{right === answer ? 'Right.' : 'Not so.'}</b> <Terms text={`${measured} ${why}`} />
          </span>
        </p>
      )}
    </>
  );
}

function Task({ lesson }: { lesson: Lesson }) {
  const { text, isDone } = lesson.task;
  const isSolved = useStore(
    ({ whole }) => whole?.lab === lesson.lab && !whole.file && isDone(whole.outcome.result, whole.config),
  );
  return (
    <>
      <p>
        <b>Your turn.</b> <Terms text={text} />
      </p>
      <div className="row">
        <p className={isSolved ? 'verdict' : 'muted'} data-good={isSolved}>
          {isSolved ? (
            <>
              <Icon name="good" /> <b>Done.</b>
            </>
          ) : (
            'Not yet. Each change is checked.'
          )}
        </p>
        <button className="button" onClick={() => load(lesson.lab, configsOf(lesson).solved)}>
          Show a way
        </button>
      </div>
    </>
  );
}

/** The button that started the lesson is gone, and the focus would be nowhere. */
const takeFocus = (button: HTMLElement | null) =>
  void (document.activeElement === document.body && button?.focus({ preventScroll: true }));

function Steps({ lesson }: { lesson: Lesson }) {
  const steps = stepCount(lesson);
  const step = useViewIndex('step', steps);
  const given = Number(useViewValue('answer'));
  const answer = given in lesson.prediction.options ? given : undefined;
  const next = LESSONS[LESSONS.indexOf(lesson) + 1];
  const go = (by: number) => step + by >= 0 && step + by < steps && goToStep(lesson, step + by, answer);
  useArrowKeys(useViewValue('mode') === 'present' && { ArrowLeft: () => go(-1), ArrowRight: () => go(1) });
  const isLast = step === steps - 1;
  return (
    <section className="lesson" aria-label="Lesson">
      <div>
        <p className="caption">
          Lesson {LESSONS.indexOf(lesson) + 1}, step {step + 1} of {steps}
        </p>
        <h2>{lesson.title}</h2>
      </div>
      <div className="step" aria-live="polite">
        {step < lesson.looks.length ? (
          <p>
            <Terms text={lesson.looks[step].text} />
          </p>
        ) : isLast ? (
          <Task lesson={lesson} />
        ) : (
          <Prediction lesson={lesson} answer={answer} />
        )}
      </div>
      <div className="row">
        <button className="button" disabled={!step} onClick={() => go(-1)}>
          Back
        </button>
        <button
          ref={takeFocus}
          className={step === lesson.looks.length && answer === undefined ? 'button' : 'button primary'}
          onClick={() => {
            if (!isLast) return go(1);
            leaveLesson();
            return next ? goToStep(next, 0) : openPage('start');
          }}
        >
          {!isLast ? 'Next' : next ? 'Next lesson' : 'Finish'}
        </button>
        <IconButton icon="close" label="Leave the lesson" onClick={leaveLesson} />
      </div>
    </section>
  );
}

export default function LessonBar({ id, lab }: { id: string; lab: string }) {
  const lesson = LESSONS.find((one) => one.id === id && one.lab === lab);
  return lesson ? <Steps key={id} lesson={lesson} /> : null;
}

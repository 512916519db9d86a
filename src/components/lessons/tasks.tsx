import { useEffect, useState } from 'react';
import { messageOf } from '../../engine/core/input-error';
import { isMet, verdictOf, type Measured, type Verdict } from '../../engine/lessons/judge';
import { changedConfig, type Goal, type Prediction, type Step } from '../../engine/lessons/lesson';
import { commit } from '../../state/actions';
import { runsOf, wholeConfig } from '../../state/lessons';
import { fileOf, placeOf, requestOf, sameRequest, useStore, whileBusy, type State } from '../../state/store';
import { Icon } from '../shell/icon';
import { Terms } from '../views/terms';

export function Measures({ label: name, measured }: { label: string; measured: Measured[] }) {
  return (
    <ul className="measures" aria-label={name}>
      {measured.map(({ label, before, after }, n) => (
        <li key={n}>
          {label}: {before !== undefined && `${before} → `}
          <b>{after}</b>
        </li>
      ))}
    </ul>
  );
}

interface PredictionProps {
  step: Step;
  prediction: Prediction;
  answer?: number;
  onAnswer(option: number): void;
}

export function PredictionTask({ step, prediction, answer, onAnswer }: PredictionProps) {
  const [ran, setRan] = useState<Verdict | string>();
  const hasAnswer = answer !== undefined;
  const file = useStore(fileOf);
  useEffect(() => {
    if (!hasAnswer) return;
    whileBusy(runsOf(step)).then(
      ([before, after]) => setRan(verdictOf({ ...after, before }, prediction)),
      (thrown) => setRan(messageOf(thrown)),
    );
  }, [step, prediction, hasAnswer, file]);
  const verdict = hasAnswer && typeof ran === 'object' ? ran : undefined;
  const right = verdict?.right;
  return (
    <>
      <p>
        <b>Predict.</b> <Terms text={step.text} />
      </p>
      <div className="row options" role="group" aria-label="Your prediction">
        {prediction.options.map(({ text }, n) => (
          <button
            key={n}
            className="button"
            aria-pressed={n === answer}
            data-right={n === right}
            onClick={() => hasAnswer || onAnswer(n)}
          >
            {n === right && <Icon name="good" />} {text}
          </button>
        ))}
      </div>
      {hasAnswer && !verdict && (
        <p className="muted">
          {typeof ran === 'string'
            ? `The check failed: ${ran.replace(/\.$/, '')}.`
            : 'The engine is running both…'}
        </p>
      )}
      {verdict && (
        <>
          <Measures label="What was measured" measured={verdict.measured} />
          <p className="verdict" data-good={right === answer}>
            <span>
              <b>
                {right === undefined ? 'None of the answers fits.' : right === answer ? 'Right.' : 'Not so.'}
              </b>{' '}
              {right !== undefined && <Terms text={prediction.why ?? ''} />}
            </span>
          </p>
        </>
      )}
    </>
  );
}

const isCutShort = ({ sweep }: State) => sweep !== undefined && !sweep.isRunning && sweep.share < 1;

export function GoalTask({ step, goal }: { step: Step; goal: Goal }) {
  const judged = useStore((state) => {
    const { whole } = state;
    // Trials that are still being counted may meet a goal by chance.
    if (!whole || !sameRequest(requestOf(state), whole) || state.sweep?.isRunning) return undefined;
    return (
      !isCutShort(state) &&
      whole.file?.name === step.view.file &&
      isMet({ config: whole.config, ...whole.outcome }, goal)
    );
  });
  // The last word stands while the next run is under way, or it would flicker under a slider.
  const [isSolved, setSolved] = useState(false);
  if (judged !== undefined && judged !== isSolved) setSolved(judged);
  const file = useStore(fileOf)?.name;
  const isStopped = useStore(isCutShort);
  const solve = () =>
    commit({ ...placeOf(useStore.getState()), config: wholeConfig(step.lab, changedConfig(step)) });
  return (
    <>
      <p>
        <b>Your turn.</b> <Terms text={step.text} />
      </p>
      <div className="row">
        <p className={isSolved ? 'verdict' : 'muted'} data-good={isSolved}>
          {isSolved ? (
            <>
              <Icon name="good" /> <b>Done.</b>
            </>
          ) : isStopped ? (
            'The trials were stopped. Resume them for a verdict.'
          ) : file === step.view.file ? (
            'Not yet. Each change is checked.'
          ) : step.view.file === undefined ? (
            'Close the file first: this is a task for the simulation.'
          ) : (
            `Open ${step.view.file} first.`
          )}
        </p>
        {goal.solution && (
          <button className="button" onClick={solve}>
            Show a way
          </button>
        )}
      </div>
    </>
  );
}

import type { ReactNode } from 'react';
import { changesBetween } from '../../engine/core/changes';
import { unlessRefused } from '../../engine/core/input-error';
import type { Config } from '../../engine/core/param';
import { BEFORE, valueAt, verdictOf, type Runs } from '../../engine/lessons/judge';
import { LESSON_LIMITS, type Goal, type Prediction, type Step } from '../../engine/lessons/lesson';
import { changeFrom, editStep } from '../../state/draft';
import { labById } from '../../state/labs';
import { placeOf, useStore } from '../../state/store';
import { Dialog } from '../shell/dialog';
import { Icon, IconButton } from '../shell/icon';
import { FigurePicker } from '../sweeps/figure-picker';
import { Conditions } from './conditions';
import { Measures } from './tasks';
import type { Check } from './use-checks';
import { Warnings } from './warnings';

/** The usual answers about a figure. */
function optionsOn(of: string, runs: Runs): Prediction['options'] {
  if (typeof (valueAt(runs, of) ?? valueAt(runs.before, of)) === 'boolean')
    return [true, false].map((value) => ({ text: value ? 'Yes' : 'No', when: [{ of, is: '=', value }] }));
  const texts = { '<': 'It goes down', '=': 'It stays the same', '>': 'It goes up' };
  return (['<', '=', '>'] as const).map((is) => ({
    text: texts[is],
    when: [{ of, minus: BEFORE + of, is, value: 0 }],
  }));
}

interface ChangeProps {
  title: string;
  step: Step;
  check: Check;
  /** What to say while there is none. */
  children: ReactNode;
  onTake(change: Config): void;
}

/** The settings that a prediction changes, or a solution. They are taken from the lab. */
function Change({ title, step, check: { runs }, children, onTake }: ChangeProps) {
  const offered = unlessRefused(() => changeFrom(step, placeOf(useStore.getState())));
  const changes = runs ? changesBetween(labById(step.lab).config, runs[0].config, runs[1].config) : [];
  const isTaken = JSON.stringify(offered) === JSON.stringify(step.prediction?.change ?? step.goal?.solution);
  return (
    <div className="part">
      <h3 className="caption">{title}</h3>
      {changes.length > 0 && (
        <Measures
          label={title}
          measured={changes.map(([label, before, after]) => ({ label, before, after }))}
        />
      )}
      {runs && !changes.length && !offered && <p className="muted">{children}</p>}
      {offered && !isTaken && (
        <button className="button" onClick={() => onTake(offered)}>
          Take it from the lab as it is now
        </button>
      )}
    </div>
  );
}

const figuresIn = (options: Prediction['options']) =>
  [...new Set(options.flatMap(({ when }) => when.map(({ of }) => of)))].sort().join();

function Answers({ prediction, runs }: { prediction: Prediction; runs: Runs }) {
  const { options } = prediction;
  const update = (changed: typeof options) => {
    // What a file quotes in its verdict was chosen for its own figures.
    const show = figuresIn(changed) === figuresIn(options) ? prediction.show : undefined;
    editStep({ prediction: { ...prediction, options: changed, show } });
  };
  const { right, measured } = verdictOf(runs, prediction);
  if (!options.length)
    return (
      <div className="part">
        <h3 className="caption">The figure to predict</h3>
        <FigurePicker
          label="Figure to predict"
          result={runs.result}
          onChange={(of) => update(optionsOn(of, runs))}
        />
      </div>
    );
  const add = () => update([...options, { text: '', when: [] }]);
  return (
    <div className="part">
      <h3 className="caption">The answers: the first whose conditions hold is right</h3>
      <Measures label="What was measured" measured={measured} />
      {options.map((option, n) => (
        <div key={n} className="answer" role="group" aria-label={`Answer ${n + 1}`} data-right={n === right}>
          <div className="row">
            <input
              aria-label={`Text of answer ${n + 1}`}
              placeholder="What a student may pick"
              maxLength={LESSON_LIMITS.name}
              value={option.text}
              onChange={({ target }) => update(options.with(n, { ...option, text: target.value }))}
            />
            {n === right && <span className="tag">Right, as the engine has it</span>}
            {!option.when.length && <span className="muted">If no other is</span>}
            <IconButton
              icon="close"
              label={`Remove answer ${n + 1}`}
              onClick={() => update(options.toSpliced(n, 1))}
            />
          </div>
          <Conditions
            owner={`answer ${n + 1}`}
            conditions={option.when}
            runs={runs}
            onChange={(when) => update(options.with(n, { ...option, when }))}
          />
        </div>
      ))}
      <button className="button" disabled={options.length >= LESSON_LIMITS.options} onClick={add}>
        <Icon name="plus" /> Answer
      </button>
    </div>
  );
}

interface Props {
  step: Step;
  check: Check;
}

function PredictionParts({ step, check, prediction }: Props & { prediction: Prediction }) {
  const [before, after] = check.runs ?? [];
  return (
    <>
      <Change
        title="The change that is made after the answer"
        {...{ step, check }}
        onTake={(change) => editStep({ prediction: { ...prediction, change } }, 'the new change')}
      >
        None yet. Close this, change the lab’s settings, and come back.
      </Change>
      {before && <Answers prediction={prediction} runs={{ ...after, before }} />}
      <label className="part">
        <span className="caption">Why it is so, shown with the verdict</span>
        <textarea
          rows={2}
          maxLength={LESSON_LIMITS.text}
          value={prediction.why ?? ''}
          onChange={({ target }) => editStep({ prediction: { ...prediction, why: target.value } })}
        />
      </label>
    </>
  );
}

function GoalParts({ step, check, goal }: Props & { goal: Goal }) {
  return (
    <>
      {check.runs && (
        <div className="part">
          <h3 className="caption">
            It is met when all of these hold. The values are those of the step’s start
          </h3>
          <Conditions
            owner="the goal"
            conditions={goal.when}
            runs={check.runs[0]}
            onChange={(when) => editStep({ goal: { ...goal, when } })}
          />
        </div>
      )}
      <Change
        title="A solution, for “Show a way”"
        {...{ step, check }}
        onTake={(solution) => editStep({ goal: { ...goal, solution } }, 'the new solution')}
      >
        None. For one, close this, solve the task in the lab, and come back.
      </Change>
      {goal.solution && (
        <button className="button" onClick={() => editStep({ goal: { when: goal.when } })}>
          Offer no solution
        </button>
      )}
    </>
  );
}

/** Edits a step's prediction or goal. Each change goes into the draft at once. */
export function TaskDialog({ step, check, onClose }: Props & { onClose(): void }) {
  const kind = step.prediction ? 'prediction' : 'goal';
  const remove = () => {
    editStep({ prediction: undefined, goal: undefined }, `the removal of the ${kind}`);
    onClose();
  };
  return (
    <Dialog title={step.prediction ? 'Prediction' : 'Goal'} className="task" onClose={onClose}>
      <label className="part">
        <span className="caption">{step.prediction ? 'The question' : 'The task'}</span>
        <textarea
          data-first
          rows={2}
          maxLength={LESSON_LIMITS.text}
          value={step.text}
          onChange={({ target }) => editStep({ text: target.value })}
        />
      </label>
      {step.prediction && <PredictionParts {...{ step, check }} prediction={step.prediction} />}
      {step.goal && <GoalParts {...{ step, check }} goal={step.goal} />}
      {check.isRunning && <p className="muted">The engine is running this step…</p>}
      <div className="foot">
        <Warnings warnings={check.warnings} />
        <div className="row buttons">
          <button className="button" onClick={remove}>
            Remove the {kind}
          </button>
          <button className="button primary" onClick={onClose}>
            Done
          </button>
        </div>
      </div>
    </Dialog>
  );
}

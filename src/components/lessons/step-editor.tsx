import { useState } from 'react';
import { sameJson } from '../../engine/core/collections';
import { messageOf, unlessRefused } from '../../engine/core/input-error';
import { listed } from '../../engine/core/words';
import { nameOfLab } from '../../engine/lab-names';
import { LESSON_LIMITS, type Step } from '../../engine/lessons/lesson';
import { patched } from '../../state/actions';
import { changeFrom, deleteStep, editStep, moveStep, retake, showStep, takeOf } from '../../state/draft';
import { notify, placeOf, useStore } from '../../state/store';
import { Menu } from '../controls/choice';
import { Icon } from '../shell/icon';
import { conditionOn } from './conditions';
import { TaskDialog } from './task-dialog';
import type { Check } from './use-checks';
import { Warnings } from './warnings';

const here = () => placeOf(useStore.getState());

const panels = () => [...document.querySelectorAll<HTMLElement>('.stage .panel[aria-label]')];

const PARTS = { selected: 'selection', zoom: 'zoom', pin: 'pinned A', sweep: 'sweep' };

/** Which views there are is up to the lab, so they can be listed only while it is open. */
function PanelChoice({ step }: { step: Step }) {
  const drawn = useStore((state) =>
    state.lab === step.lab
      ? panels()
          .map(({ ariaLabel }) => ariaLabel)
          .join('\n')
      : '',
  );
  const { panel = '' } = step.view;
  const titles = [...new Set(['', ...drawn.split('\n'), panel])];
  const pick = (title: string) => {
    editStep({ view: patched(step.view, { panel: title || undefined }) });
    panels()
      .find(({ ariaLabel }) => ariaLabel === title)
      ?.scrollIntoView({ block: 'nearest' });
  };
  return (
    <Menu
      label="View of the step"
      options={titles.map((value) => ({ value, label: value || 'No view in particular' }))}
      value={panel}
      onChange={pick}
    />
  );
}

interface Props {
  step: Step;
  check: Check;
  at: number;
  isLast: boolean;
}

export function StepEditor({ step, check, at, isLast }: Props) {
  const [isEditing, setEditing] = useState(false);
  const isAsTaken = useStore((state) => {
    const place = placeOf(state);
    const isSameView = sameJson({ ...takeOf(place).view, panel: '' }, { ...step.view, panel: '' });
    return place.lab === step.lab && isSameView && unlessRefused(() => !changeFrom(step, place));
  });
  const parts = Object.entries(PARTS).flatMap(([key, name]) =>
    Object.keys(step.view).some((one) => one.split('.')[0] === key) ? name : [],
  );
  const add = (task: Partial<Step>) => {
    editStep(task);
    setEditing(true);
  };
  const changed = () => unlessRefused(() => changeFrom(step, here()));
  const show = () => showStep(step).catch((thrown) => notify('error', messageOf(thrown)));
  return (
    <>
      <textarea
        aria-label="Text of the step"
        placeholder="What to look at, a question, or a task"
        data-typing
        maxLength={LESSON_LIMITS.text}
        value={step.text}
        onChange={({ target }) => editStep({ text: target.value })}
      />
      <div className="about">
        <div className="row">
          <b>{nameOfLab(step.lab).title}</b>
          <PanelChoice step={step} />
          {parts.length > 0 && <span className="muted">with its {listed(parts, 'and')}</span>}
          {(step.prediction ?? step.goal) ? (
            <button className="button" onClick={() => setEditing(true)}>
              Edit the {step.prediction ? 'prediction' : 'goal'}
            </button>
          ) : (
            <>
              <button
                className="button"
                title="Change the lab’s settings first: students predict what that change does"
                onClick={() => add({ prediction: { change: changed() ?? {}, options: [] } })}
              >
                <Icon name="plus" /> Prediction
              </button>
              <button
                className="button"
                title="If you solve it in the lab first, students can be shown that way"
                onClick={() => add({ goal: { when: [conditionOn('', 0)], solution: changed() } })}
              >
                <Icon name="plus" /> Goal
              </button>
            </>
          )}
        </div>
        <div className="row">
          <button
            className="button"
            title="Set the lab as this step has it"
            disabled={isAsTaken}
            onClick={show}
          >
            Show
          </button>
          <button
            className="button"
            title="Give this step the lab as it is now"
            disabled={isAsTaken}
            onClick={() => retake(step, here())}
          >
            Retake
          </button>
          <button className="button" disabled={!at} onClick={() => moveStep(-1)}>
            Earlier
          </button>
          <button className="button" disabled={isLast} onClick={() => moveStep(1)}>
            Later
          </button>
          <button className="button" onClick={deleteStep}>
            Delete
          </button>
          <span className="muted">
            {isAsTaken ? 'The lab shows this step.' : 'The lab differs from this step.'}
          </span>
        </div>
        <Warnings warnings={check.warnings} />
      </div>
      {isEditing && <TaskDialog {...{ step, check }} onClose={() => setEditing(false)} />}
    </>
  );
}

import { parseConfig } from '../engine/core/config';
import type { Config } from '../engine/core/param';
import { configsOf, type Lesson } from '../engine/lessons/lesson';
import { commit, modeOf, patched, setView, withLab } from './actions';
import { outcomeOf, pinOf } from './comparison';
import { labById } from './labs';
import { useStore } from './store';

export const stepCount = ({ looks }: Lesson) => looks.length + 2;

const whole = ({ lab }: Lesson, config: Config) => parseConfig(labById(lab).config, config);

/** The steps are the looks, the prediction and the task. Once the prediction has an answer, its change is made, and shown against A. */
export function goToStep(lesson: Lesson, step: number, answer?: number): Promise<void> {
  const { id, lab, looks, prediction, task } = lesson;
  const configs = configsOf(lesson);
  const mode = modeOf(useStore.getState());
  return withLab(lab, () => {
    const isTask = step > looks.length;
    const isAnswered = step === looks.length && answer !== undefined;
    const { panel, selected } = { selected: undefined, ...(looks[step] ?? (isTask ? task : prediction)) };
    const config = whole(lesson, isTask ? configs.task : isAnswered ? configs.after : configs.before);
    const pin = isAnswered ? pinOf(lab, whole(lesson, configs.before)) : undefined;
    commit({
      lab,
      config,
      view: patched(
        {},
        {
          lesson: id,
          step: String(step),
          answer: answer?.toString(),
          panel,
          selected,
          pin,
          mode,
          controls: isTask ? 'shown' : undefined,
        },
      ),
    });
  });
}

export const leaveLesson = () =>
  setView({ lesson: undefined, step: undefined, answer: undefined, panel: undefined, pin: undefined });

/** It runs the lesson's own two configs, whatever the user has changed meanwhile. */
export async function judge(lesson: Lesson) {
  const { before, after } = configsOf(lesson);
  const [a, b] = await Promise.all(
    [before, after].map((config) => outcomeOf({ lab: lesson.lab, config: whole(lesson, config) })),
  );
  return lesson.prediction.judge(a.result, b.result);
}

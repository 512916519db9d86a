import { parseConfig } from '../engine/core/config';
import { InputError, quote } from '../engine/core/input-error';
import type { Config } from '../engine/core/param';
import { LESSONS } from '../engine/lessons';
import type { Ran } from '../engine/lessons/judge';
import { changedConfig, type Lesson, type NamedLesson, type Step } from '../engine/lessons/lesson';
import { commit, modeOf, patched, withLab } from './actions';
import { outcomeOf, pinOf } from './comparison';
import { fetchLab, labById } from './labs';
import { isShowing, ownPlace } from './lending';
import { prepareLab, useStore, viewOf, whileBusy } from './store';

/** The option that was picked for each prediction of a lesson, in their order. */
export type Answers = (number | undefined)[];

export const answersOf = (text = ''): Answers =>
  text.split(',').map((one) => (/^\d$/.test(one) ? Number(one) : undefined));

/** The place of a step's answer among the answers. */
export const slotOf = ({ steps }: Lesson, step: number) =>
  steps.slice(0, step).filter(({ prediction }) => prediction).length;

export function answerOf(lesson: Lesson, step: number, answers: Answers): number | undefined {
  const answer = answers[slotOf(lesson, step)];
  return answer !== undefined && lesson.steps[step].prediction?.options[answer] ? answer : undefined;
}

export const wholeConfig = (lab: string, config: Config) => parseConfig(labById(lab).config, config);

/** Once a prediction has an answer, its change is made, and shown against A. The step's lab must have been loaded. */
export function placeOfStep(lesson: NamedLesson, n: number, answers: Answers = []) {
  const step = lesson.steps[n];
  const { lab } = step;
  const own = wholeConfig(lab, step.config);
  const isAnswered = answerOf(lesson, n, answers) !== undefined;
  const view = patched(step.view, {
    ...(isAnswered && { pin: pinOf(lab, own) }),
    controls: step.goal && 'shown',
    lesson: lesson.id,
    step: String(n),
    answer: answers.join().replace(/,+$/, '') || undefined,
  });
  return { lab, config: isAnswered ? wholeConfig(lab, changedConfig(step)) : own, view };
}

export function goToStep(lesson: NamedLesson, n: number, answers?: Answers): Promise<void> {
  const mode = modeOf(useStore.getState());
  return withLab(lesson.steps[n].lab, () => {
    const place = placeOfStep(lesson, n, answers);
    commit({ ...place, view: patched(place.view, isShowing(mode) ? { mode } : {}) });
  });
}

export function leaveLesson(): void {
  const state = useStore.getState();
  if (viewOf(state).lesson !== undefined) commit(ownPlace(state, state.lab));
}

/** The last lesson that is not built in. */
let received: NamedLesson | undefined;

async function check(lesson: Lesson): Promise<void> {
  const { checkConfigs } = await import('../engine/lessons/schema');
  await Promise.all(lesson.steps.map(({ lab }) => fetchLab(lab)));
  checkConfigs(lesson, labById);
}

export const knownLesson = (id: string) => [...LESSONS, received].find((one) => one?.id === id);

/** The lesson that a link names or holds. Throws an InputError if it cannot be taken. */
export async function fetchLesson(id: string): Promise<NamedLesson> {
  const known = knownLesson(id);
  if (known) return known;
  if (!/^z(\.|$)/.test(id))
    throw new InputError(`There is no lesson ${quote(id)}. The start page lists them.`);
  const lesson = (await import('./lesson-packing')).unpackLesson(id);
  await check(lesson);
  return (received = { ...lesson, id });
}

/** By way of its link, so that it is checked as a student's would be. */
export async function packed(lesson: Lesson): Promise<NamedLesson> {
  const named = await fetchLesson((await import('./lesson-packing')).packLesson(lesson));
  await prepareLab(named.steps[0].lab);
  return named;
}

export const takeLesson = async (lesson: Lesson, step = 0) => goToStep(await whileBusy(packed(lesson)), step);

/** The runs of a step's own config and of its changed one, whatever the user has set meanwhile. */
export async function runsOf(step: Step, isAskedFor?: () => boolean): Promise<Ran[]> {
  const { id: lab, opens } = await fetchLab(step.lab);
  const file = opens && step.view.file !== undefined ? useStore.getState().files[opens] : undefined;
  if (file?.name !== step.view.file) throw new InputError(`it needs the file ${step.view.file}`);
  return Promise.all(
    [step.config, changedConfig(step)].map(async (given) => {
      const config = wholeConfig(lab, given);
      return { config, result: (await outcomeOf({ lab, config, file }, isAskedFor)).result };
    }),
  );
}

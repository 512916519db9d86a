import * as z from 'zod/mini';
import { getAt, isRecord } from '../core/collections';
import { parseConfig } from '../core/config';
import { InputError, messageOf, quote } from '../core/input-error';
import type { Lab } from '../core/lab';
import { count, listed } from '../core/words';
import { parseJson } from '../files/json';
import { checkVersion } from '../files/version';
import { nameOfLab } from '../lab-names';
import { changedConfig, isOfTaking, LESSON_LIMITS, RELATIONS, type Lesson, type Step } from './lesson';

// The error of each part says what it must be.

function text(most: number) {
  const error = `text of at most ${count(most, 'character')}`;
  return z.string({ error }).check(z.maxLength(most, { error }));
}

function list<Item extends z.ZodMiniType>(item: Item, most: number, noun: string) {
  const error = `a list of at most ${count(most, noun)}`;
  return z.array(item, { error }).check(z.maxLength(most, { error }));
}

const object = <Shape extends Record<string, z.ZodMiniType>>(shape: Shape) =>
  z.strictObject(shape, { error: `an object with the keys ${listed(Object.keys(shape), 'and')}` });

const name = text(LESSON_LIMITS.name);
const settings = z.record(z.string(), z.unknown(), { error: 'an object of settings' });
const quantity = { of: name, minus: z.optional(name), over: z.optional(name) };

const conditions = list(
  object({
    ...quantity,
    is: z.enum(RELATIONS, { error: listed(RELATIONS.map(quote)) }),
    value: z.union([z.number(), z.boolean(), text(LESSON_LIMITS.text), z.null()], {
      error: 'a number, true, false, text or null',
    }),
  }),
  LESSON_LIMITS.conditions,
  'condition',
);

const reading = object({
  label: z.optional(name),
  ...quantity,
  times: z.optional(z.number({ error: 'a number' })),
  unit: z.optional(name),
});

const step = object({
  text: text(LESSON_LIMITS.text),
  lab: name,
  config: z._default(settings, {}),
  view: z._default(z.record(z.string(), z.string({ error: 'text' }), { error: 'an object of texts' }), {}),
  prediction: z.optional(
    object({
      change: settings,
      options: list(object({ text: name, when: conditions }), LESSON_LIMITS.options, 'answer'),
      show: z.optional(list(reading, LESSON_LIMITS.conditions, 'figure')),
      why: z.optional(text(LESSON_LIMITS.text)),
    }),
  ),
  goal: z.optional(object({ when: conditions, solution: z.optional(settings) })),
});

const file = object({
  app: z.literal('ppdu-explorer', { error: '"ppdu-explorer"' }),
  v: z.unknown(),
  title: name,
  steps: list(step, LESSON_LIMITS.steps, 'step'),
});

function problemOf(json: unknown, issue: z.core.$ZodIssue): string {
  const isOfStep = issue.path[0] === 'steps' && issue.path.length > 1;
  const path = issue.path.slice(isOfStep ? 2 : 0).join('.') || (isOfStep ? 'it' : 'The lesson');
  const value = issue.path.length ? getAt(json, issue.path.join('.')) : json;
  const found =
    issue.code === 'unrecognized_keys'
      ? `has the key ${quote(issue.keys[0])}`
      : issue.code === 'too_big'
        ? `has ${(value as string).length.toLocaleString('en-US')}`
        : `is ${quote(value)}`;
  return `${isOfStep ? `Step ${Number(issue.path[1]) + 1}: ` : ''}${path} ${found}; it must be ${issue.message}.`;
}

function checkEach(steps: Step[], check: (step: Step) => void): void {
  steps.forEach((one, n) => {
    try {
      check(one);
    } catch (thrown) {
      throw new InputError(`Step ${n + 1}: ${messageOf(thrown)}`);
    }
  });
}

export const isLesson = (json: unknown) => isRecord(json) && 'steps' in json && !('config' in json);

/** A lesson that may be unfinished. */
export function readDraft(json: unknown): Lesson {
  if (isRecord(json)) checkVersion(json.v);
  const parsed = file.safeParse(json);
  if (!parsed.success) throw new InputError(problemOf(json, parsed.error.issues[0]));
  const { title, steps } = parsed.data;
  checkEach(steps, ({ lab }) => nameOfLab(lab));
  return { title, steps };
}

function checkStep({ text, view, prediction, goal }: Step): void {
  const refuse = (why: string) => {
    throw new InputError(why);
  };
  if (!text.trim()) refuse('It has no text.');
  if (Object.keys(view).length > LESSON_LIMITS.viewKeys)
    refuse(`Its view has more than the limit of ${count(LESSON_LIMITS.viewKeys, 'key')}.`);
  for (const [key, value] of Object.entries(view))
    if (isOfTaking(key, value)) refuse(`Its view may not set ${quote(key)}.`);
  if (prediction && goal) refuse('It has a prediction and a goal. Give each a step of its own.');
  if (goal && !goal.when.length) refuse('Its goal has no condition.');
  if (prediction && prediction.options.length < 2) refuse('Its prediction needs two answers or more.');
  if (prediction?.options.some((option) => !option.text.trim())) refuse('One of its answers has no text.');
  if (prediction?.options.slice(0, -1).some(({ when }) => !when.length))
    refuse('Only the last answer may have no condition.');
  for (const { of, is, value } of [prediction?.options ?? [], goal ?? []]
    .flat()
    .flatMap(({ when }) => when)) {
    if (!of) refuse('One of its conditions names no figure.');
    if (/[<>]/.test(is) && typeof value !== 'number') refuse(`${quote(of)} ${is} needs a number.`);
  }
}

/** All that can be checked without the labs' declarations. */
export function readLesson(json: unknown): Lesson {
  const lesson = readDraft(json);
  if (!lesson.title.trim()) throw new InputError('The lesson has no title.');
  if (!lesson.steps.length) throw new InputError('The lesson has no step.');
  checkEach(lesson.steps, checkStep);
  if (JSON.stringify(json).length > LESSON_LIMITS.characters)
    throw new InputError(
      `The lesson is longer than the limit of ${count(LESSON_LIMITS.characters, 'character')}.`,
    );
  return lesson;
}

export function checkConfigs({ steps }: Lesson, labById: (id: string) => Lab): void {
  checkEach(steps, (one) => {
    const pinned = one.view.pin === undefined ? {} : parseJson('Its pinned A', one.view.pin);
    for (const config of [one.config, changedConfig(one), pinned])
      parseConfig(labById(one.lab).config, config);
  });
}

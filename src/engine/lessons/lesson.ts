import type { Config } from '../core/param';
import { FORMAT_VERSION } from '../files/version';

export const LESSON_LIMITS = {
  /** Of all its JSON, without the spaces between values. */
  characters: 200_000,
  steps: 40,
  /** Of a title, an answer, a label or a path. */
  name: 120,
  text: 2000,
  options: 6,
  conditions: 8,
  viewKeys: 40,
};

export const RELATIONS = ['<', '<=', '=', '!=', '>=', '>', 'has'] as const;

/**
 * A figure by its path in the result, perhaps less another and then divided by a third. `setting:PATH` is of the
 * config instead. In a prediction a path is of the run after the change, and `before:PATH` of the run before it.
 */
export interface Quantity {
  of: string;
  minus?: string;
  over?: string;
}

export interface Condition extends Quantity {
  is: (typeof RELATIONS)[number];
  value: number | boolean | string | null;
}

/** What a verdict quotes. */
export interface Reading extends Quantity {
  label?: string;
  times?: number;
  unit?: string;
}

export interface Prediction {
  /** The keys that take the place of the step's own. */
  change: Config;
  /** The first whose conditions all hold is right, so one without any stands for "otherwise". */
  options: { text: string; when: Condition[] }[];
  /** Without it, the figures of the conditions. */
  show?: Reading[];
  why?: string;
}

export interface Goal {
  when: Condition[];
  /** The keys that "Show a way" puts in the place of the step's own. */
  solution?: Config;
}

export interface Step {
  text: string;
  lab: string;
  /** Missing keys take their defaults. */
  config: Config;
  /** As a link holds it, without `view.`. */
  view: Record<string, string>;
  prediction?: Prediction;
  goal?: Goal;
}

/** Plain data, with no code and no answer in it: whether a prediction is right or a goal is met is read from results. */
export interface Lesson {
  title: string;
  steps: Step[];
}

/** `id` is what a link holds: the name of a built-in lesson, or else all of the lesson, packed. */
export type NamedLesson = Lesson & { id: string };

/** The config after a prediction's change, or of a goal's solution. */
export const changedConfig = ({ config, prediction, goal }: Step): Config => ({
  ...config,
  ...(prediction?.change ?? goal?.solution),
});

/** Keys that say how a lesson is being taken, and so are no part of a step. */
export const isOfTaking = (key: string, value: string) =>
  /^(lesson(\..*)?|step|answer|controls)$/.test(key) ||
  (key === 'mode' && (value === 'present' || value === 'embed'));

export const lessonJson = ({ title, steps }: Lesson) => ({
  app: 'ppdu-explorer',
  v: FORMAT_VERSION,
  title,
  steps,
});

/** What `ppdu open` says of it. */
export const summaryOfLesson = ({ title, steps }: Lesson) => ({
  title,
  steps: steps.map(({ lab, prediction, goal, text }) => ({
    lab,
    asks: prediction ? 'prediction' : goal ? 'goal' : null,
    text,
  })),
});

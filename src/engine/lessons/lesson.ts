import type { Outcome } from '../core/lab';
import type { Config } from '../core/param';

/** Something to look at. */
export interface Look {
  text: string;
  /** The start of a panel's title. */
  panel: string;
  /** What to select, as a view holds it. */
  selected?: string;
}

/**
 * A short tour of one lab: some looks, a prediction and a task. No answer is written down. `judge` and `isDone` read
 * it from what the engine gives.
 */
export interface Lesson<Result = unknown, Settings = Config> {
  id: string;
  title: string;
  lab: string;
  config: Settings;
  looks: Look[];
  prediction: {
    question: string;
    change: Settings;
    panel: string;
    options: string[];
    /** Which option is right, and what was measured. */
    judge(before: Result, after: Result): [option: number, measured: string];
    why: string;
  };
  /** It starts from the config of the prediction, with `start` on top. */
  task: {
    text: string;
    panel: string;
    /** The control to begin with. */
    selected?: string;
    start?: Settings;
    isDone(result: Result, config: Config): boolean;
    solution: Settings;
  };
}

/** Types the results of a lesson by its lab's `run`. */
export const lessonFor = <Run extends (config: never) => Outcome>(
  lesson: Lesson<ReturnType<Run>['result'], Partial<Record<keyof Parameters<Run>[0], unknown>>>,
) => lesson as unknown as Lesson;

/** The position of the value that is nearest. */
export const nearest = (values: number[], measured: number) =>
  values.reduce(
    (best, value, n) => (Math.abs(value - measured) < Math.abs(values[best] - measured) ? n : best),
    0,
  );

export const configsOf = ({ config, prediction, task }: Lesson) => ({
  before: config,
  after: { ...config, ...prediction.change },
  task: { ...config, ...prediction.change, ...task.start },
  solved: { ...config, ...prediction.change, ...task.start, ...task.solution },
});

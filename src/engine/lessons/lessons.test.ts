import { describe, expect, test } from 'vitest';
import { setAt } from '../core/collections';
import { openFile } from '../files/open';
import { readLessonFile } from '../files/lesson-file';
import { run } from '../public';
import { LESSONS } from '.';
import { holds, isMet, rightOption, verdictOf } from './judge';
import { changedConfig, lessonJson, type Condition, type Step } from './lesson';
import { warningsOf } from './warnings';

/** What each lesson's explanation takes for granted. */
const EXPLAINED: Record<string, number> = {
  'u-sig': 2,
  'payload-bit': 1,
  evm: 2,
  dru: 2,
  elr: 1,
  ldpc: 1,
  npca: 2,
  late: 1,
  rate: 2,
  bitmap: 2,
  clutter: 2,
  stitching: 1,
  stations: 1,
};

test.each(LESSONS)(
  'the engine bears out "$title", and its task is open until it is solved',
  async (lesson) => {
    expect(readLessonFile(lessonJson(lesson)).lesson.steps).toEqual(lesson.steps);
    const [asked, task] = lesson.steps.slice(-2);
    const [before, after, open, solved] = await Promise.all(
      [asked, task].flatMap((step) => [step.config, changedConfig(step)].map((one) => run(step.lab, one))),
    );
    const verdict = asked.prediction && verdictOf({ ...after, before }, asked.prediction);
    const measured = JSON.stringify(verdict?.measured);
    expect(verdict?.right, measured).toBe(EXPLAINED[lesson.id]);
    expect(measured).not.toMatch(/NaN|undefined|None/);
    expect([open, solved].map((ran) => task.goal && isMet(ran, task.goal))).toEqual([false, true]);
    expect([...warningsOf(asked, before, after), ...warningsOf(task, open, solved)]).toEqual([]);
  },
);

describe('conditions', () => {
  const result = { a: 6, sum: 0.1 + 0.2, lost: null, ok: false, list: [{ n: 1 }, { n: 4 }], tags: ['x'] };
  const runs = { config: { snrDb: 3 }, result, before: { config: { snrDb: 1 }, result: { a: 2, zero: 0 } } };

  test.each<[Condition, boolean | undefined]>([
    [{ of: 'a', is: '>', value: 6 }, false],
    [{ of: 'a', is: '>=', value: 6 }, true],
    [{ of: 'a', is: '<', value: 7 }, true],
    [{ of: 'sum', is: '<=', value: 0.3 }, true],
    [{ of: 'a', minus: 'before:a', over: 'before:a', is: '=', value: 2 }, true],
    [{ of: 'setting:snrDb', minus: 'before:setting:snrDb', is: '=', value: 2 }, true],
    [{ of: 'list.*.n', is: '=', value: 5 }, true],
    [{ of: 'list.-1.n', is: '=', value: 4 }, true],
    [{ of: 'tags', is: 'has', value: 'x' }, true],
    [{ of: 'lost', is: '=', value: null }, true],
    [{ of: 'lost.deep', is: '<', value: 1 }, undefined],
    [{ of: 'ok', is: '!=', value: 0 }, undefined],
    [{ of: 'typo', is: '!=', value: 1 }, undefined],
    [{ of: 'constructor.name', is: '=', value: 'Object' }, undefined],
    [{ of: 'a', over: 'before:zero', is: '>', value: 1 }, undefined],
  ])('%j is %s', (condition, expected) => expect(holds(runs, condition)).toBe(expected));

  test('"otherwise" is not right just because a figure is missing', () => {
    const optionsOn = (of: string) => [
      { text: 'Small', when: [{ of, is: '<' as const, value: 1 }] },
      { text: 'Large', when: [] },
    ];
    expect(['a', 'lost'].map((of) => rightOption(runs, { change: {}, options: optionsOn(of) }))).toEqual([
      1,
      undefined,
    ]);
  });

  test('a teacher is told of a goal that is met already, cannot be told, or is not solved', () => {
    const warn = (of: string, value: number) => {
      const goal = { when: [{ of, is: '>' as const, value }], solution: {} };
      return warningsOf({ goal } as Step, runs, runs).join();
    };
    expect(warn('a', 1)).toMatch(/already met/);
    expect(warn('b', 1)).toMatch(/no figure "b"/);
    expect(warn('a', 9)).toMatch(/solution does not meet/);
  });
});

test.each<[string, unknown, string]>([
  ['v', 2, 'Open it with a newer release'],
  ['title', ' ', 'The lesson has no title.'],
  ['steps', [], 'The lesson has no step.'],
  [
    'steps',
    Array(41).fill({ text: 'a', lab: 'sig' }),
    'steps has 41; it must be a list of at most 40 steps.',
  ],
  ['steps.0.text', 'a'.repeat(2001), 'Step 1: text has 2,001; it must be text of at most 2,000 characters.'],
  ['steps.1.lab', 'radio', 'Step 2: There is no lab "radio"'],
  ['steps.1.script', 'go()', 'Step 2: it has the key "script"; it must be an object with the keys text, lab'],
  ['steps.0.config.snr', 3, 'Step 1: "snr" is not a key of'],
  ['steps.0.view.mode', 'embed', 'Step 1: Its view may not set "mode".'],
  ['steps.0.view.pin', '{', 'Step 1: Its pinned A is not valid JSON'],
  ['steps.2.prediction.change.format', 7, 'Step 3: format is 7; it must be'],
  ['steps.2.prediction.options.0.when', [], 'Step 3: Only the last answer may have no condition.'],
  ['steps.3.goal.when.0.is', '~', 'Step 4: goal.when.0.is is "~"; it must be "<", "<=",'],
  ['steps.3.goal.when.1.is', '<', 'Step 4: "values.crcOk" < needs a number.'],
])('a file with a bad %s is refused, and says why', (path, value, message) => {
  const text = JSON.stringify(setAt(lessonJson(LESSONS[0]), path, value));
  expect(() => openFile('a.json', Buffer.from(text))).toThrow(message);
});

test.each(['信号'.repeat(900), '{"delay": 1, "tx": 2}'])('a file opens whatever its text is (%#)', (text) => {
  const lesson = { title: 'Урок', steps: Array(3).fill({ text, lab: 'sig', config: {}, view: {} }) };
  expect(openFile('a.json', Buffer.from(JSON.stringify(lessonJson(lesson))))).toEqual({
    kind: 'lesson',
    lesson,
  });
});

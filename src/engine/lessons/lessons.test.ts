import { expect, test } from 'vitest';
import { run } from '../public';
import { LESSONS } from '.';
import { configsOf } from './lesson';

/** What each lesson's explanation takes for granted. */
const EXPLAINED = {
  'u-sig': 2,
  dru: 2,
  elr: 1,
  ldpc: 1,
  npca: 2,
  rate: 2,
  bitmap: 2,
  clutter: 2,
  stitching: 1,
  stations: 1,
};

test.each(LESSONS)(
  'the engine bears out "$title", and its task is open until it is solved',
  async (lesson) => {
    const [before, after, task, solved] = await Promise.all(
      Object.values(configsOf(lesson)).map((config) => run(lesson.lab, config)),
    );
    const [option, measured] = lesson.prediction.judge(before.result, after.result);
    expect(option, measured).toBe(EXPLAINED[lesson.id as 'dru']);
    expect(measured).not.toMatch(/NaN|undefined|null/);
    expect([task, solved].map(({ result, config }) => lesson.task.isDone(result, config))).toEqual([
      false,
      true,
    ]);
  },
);

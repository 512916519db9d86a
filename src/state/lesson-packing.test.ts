import { deflateSync } from 'fflate';
import { expect, test } from 'vitest';
import { unlessRefused } from '../engine/core/input-error';
import { openFile } from '../engine/files/open';
import { LESSONS } from '../engine/lessons';
import { isMet, verdictOf } from '../engine/lessons/judge';
import { changedConfig } from '../engine/lessons/lesson';
import { run } from '../engine/public';
import FROZEN from './frozen-lesson-v1.json';
import { packLesson, unpackLesson } from './lesson-packing';

// A lesson's link and file of format version 1, as a release wrote them. Never change them.

const packed = String(new URLSearchParams(FROZEN.link).get('view.lesson'));

test('the frozen link and file open as one lesson, which is judged as it was', async () => {
  const lesson = unpackLesson(packed);
  expect(lesson).toEqual({ title: FROZEN.file.title, steps: FROZEN.file.steps });
  expect(openFile('a', Buffer.from(JSON.stringify(FROZEN.file)))).toEqual({ kind: 'lesson', lesson });
  const [, asked, task] = lesson.steps;
  const [before, after, open, solved] = await Promise.all(
    [asked, task].flatMap((step) => [step.config, changedConfig(step)].map((one) => run(step.lab, one))),
  );
  expect(asked.prediction && verdictOf({ ...after, before }, asked.prediction).right).toBe(1);
  expect([open, solved].map((ran) => task.goal && isMet(ran, task.goal))).toEqual([false, true]);
});

test('every built-in lesson goes through a link', () => {
  for (const { title, steps } of LESSONS)
    expect(unpackLesson(packLesson({ title, steps }))).toEqual({ title, steps });
});

test('a link that is cut or changed anywhere is refused, or still holds the same lesson', () => {
  const whole = unpackLesson(packed);
  for (let at = 1; at < packed.length - 1; at += 3) {
    expect(() => unpackLesson(packed.slice(0, at))).toThrow('cut off');
    const changed = `${packed.slice(0, at)}A${packed.slice(at + 1)}`;
    expect(unlessRefused(() => unpackLesson(changed)) ?? whole).toEqual(whole);
  }
});

test('a link that inflates past the limit is refused', () => {
  const spaces = Buffer.from(deflateSync(Buffer.alloc(5_000_000, ' '))).toString('base64url');
  expect(() => unpackLesson(`z.0.${spaces}`)).toThrow('longer than the limit of 200,000 characters');
});

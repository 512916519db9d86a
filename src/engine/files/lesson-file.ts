import { labById } from '../labs';
import type { Lesson } from '../lessons/lesson';
import { checkConfigs, readLesson } from '../lessons/schema';

export interface LessonFile {
  kind: 'lesson';
  lesson: Lesson;
}

export function readLessonFile(json: unknown): LessonFile {
  const lesson = readLesson(json);
  checkConfigs(lesson, labById);
  return { kind: 'lesson', lesson };
}

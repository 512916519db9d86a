import { useViewValue } from '../../state/selection';
import { later } from '../shell/later';

const LessonBar = later(() => import('./lesson-bar'));

/** Under the lab: the lesson that is being taken. */
export function LessonSlot({ lab }: { lab: string }) {
  const lesson = useViewValue('lesson');
  return lesson ? <LessonBar id={lesson} lab={lab} /> : null;
}

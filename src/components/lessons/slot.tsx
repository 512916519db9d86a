import { isShowing } from '../../state/lending';
import { useViewValue } from '../../state/selection';
import { later } from '../shell/later';
import { useRecording } from './commands';

const LessonBar = later(() => import('./lesson-bar'));
const Recorder = later(() => import('./recorder'));

/** Under the lab: the lesson that is being taken, or else the one that is being recorded. */
export function LessonSlot({ lab }: { lab: string }) {
  const lesson = useViewValue('lesson');
  const mode = useViewValue('mode');
  const isRecording = useRecording(({ isOpen }) => isOpen);
  if (lesson !== undefined) return <LessonBar key={lesson} id={lesson} lab={lab} />;
  return isRecording && !isShowing(mode) ? <Recorder /> : null;
}

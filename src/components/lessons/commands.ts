import { create } from 'zustand';
import type { Lesson } from '../../engine/lessons/lesson';
import { openLab } from '../../state/actions';
import { withTabStorage } from '../../state/lending';
import { useStore, viewOf, whileBusy } from '../../state/store';

const STORAGE_KEY = 'ppdu-explorer.recording';

interface Recording {
  isOpen: boolean;
  /** What is to take the place of the draft, once the teacher agrees. */
  offered?: Lesson;
}

export const useRecording = create<Recording>(() => ({
  isOpen: withTabStorage((storage) => storage.getItem(STORAGE_KEY)) === 'true',
}));

useRecording.subscribe(({ isOpen }) =>
  withTabStorage((storage) => storage.setItem(STORAGE_KEY, `${isOpen}`)),
);

/** Opens the recorder under the current lab, on the draft or on a copy of a lesson. */
export async function record(offered?: Lesson): Promise<void> {
  const state = useStore.getState();
  if (state.page) openLab(state.lab);
  else if (viewOf(state).lesson !== undefined) (await whileBusy(import('../../state/lessons'))).leaveLesson();
  useRecording.setState({ isOpen: true, offered });
}

export const LESSON_COMMANDS = {
  record: { label: 'Record a lesson', act: () => record() },
};

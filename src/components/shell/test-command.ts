import { isWorking, notify, useStore, whileBusy } from '../../state/store';
import { copy } from './copy';

function act(): unknown {
  const state = useStore.getState();
  const hasTrialsLeft = state.sweep && (state.sweep.isRunning || state.sweep.share < 1 - 1e-9);
  // A test runs to the end, and would get other figures.
  if (isWorking(state) || state.work || hasTrialsLeft)
    return notify('error', 'The figures are not final yet. Let the run finish, and then copy the test.');
  return copy(
    whileBusy(import('./test-text')).then(({ currentTest }) => currentTest()),
    'The test',
  );
}

export const copyAsTest = { label: 'Copy as a Playwright test', act, needsLab: true };

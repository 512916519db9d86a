import { create } from 'zustand';
import { openPage, stepView } from '../../state/actions';
import { currentCommand, saveConfig } from '../../state/exports';
import { currentLink } from '../../state/history';
import { useStore, viewOf, whileBusy } from '../../state/store';
import { toggleTheme } from '../../state/theme';
import { LESSON_COMMANDS } from '../lessons/commands';
import { SWEEP_COMMANDS } from '../sweeps/commands';
import { chooseFile } from './choose-file';
import { copy } from './copy';
import { copyAsTest } from './test-command';

export const useDialog = create<{ name?: 'palette' | 'library' }>(() => ({}));

/** Whether the controls are open, on a phone. */
export const useSheet = create(() => false);

/** The user has opened the inspector, or closed it on some news. */
export const useInspectorChoice = create<{ isOpen: boolean; closedOn?: string }>(() => ({ isOpen: false }));

export const openDialog = (name?: 'palette' | 'library') => useDialog.setState({ name });

async function togglePin(): Promise<void> {
  const { pin, unpin } = await whileBusy(import('../../state/comparison'));
  (viewOf(useStore.getState()).pin === undefined ? pin : unpin)();
}

/** What the toolbar, its menu and the palette can do. */
export const COMMANDS = {
  open: {
    label: 'Open a capture, an IQ recording, a file of CIRs or a saved config',
    act: () => chooseFile(),
  },
  save: { label: 'Save this config as a file', act: saveConfig, needsLab: true },
  link: { label: 'Copy the link to this view', act: () => copy(currentLink(), 'The link'), needsLab: true },
  compare: { label: 'Pin this config as A, to compare others with it', act: togglePin, needsLab: true },
  command: {
    label: 'Copy as a ppdu command',
    act: () => copy(currentCommand(), 'The command'),
    needsLab: true,
  },
  test: copyAsTest,
  ...SWEEP_COMMANDS,
  ...LESSON_COMMANDS,
  present: { label: 'Present', act: () => stepView({ mode: 'present' }), needsLab: true },
  library: { label: 'Named configs', act: () => openDialog('library') },
  start: { label: 'Start page and lessons', act: () => openPage('start') },
  reference: { label: 'Reference', act: () => openPage('reference') },
  theme: { label: 'Switch between light and dark', act: toggleTheme },
};

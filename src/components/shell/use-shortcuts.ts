import { useEffect } from 'react';
import { redo, undo } from '../../state/actions';
import { saveConfig } from '../../state/files';
import { clearSelection } from '../../state/selection';
import { chooseFile } from './choose-file';

function actionFor({ key, ctrlKey, metaKey, shiftKey, target }: KeyboardEvent) {
  // Text that is still being typed keeps the browser's own undo.
  const isTyping = target instanceof HTMLElement && target.dataset.typing === 'true';
  if (!ctrlKey && !metaKey) return key === 'Escape' && !isTyping ? clearSelection : undefined;
  const undoing = isTyping ? {} : { z: shiftKey ? redo : undo, y: redo };
  const actions: Partial<Record<string, () => void>> = { s: saveConfig, o: chooseFile, ...undoing };
  return actions[key.toLowerCase()];
}

export function useShortcuts(): void {
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent) => {
      const action = actionFor(event);
      if (!action) return;
      event.preventDefault();
      action();
    };
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);
}

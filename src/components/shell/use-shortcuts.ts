import { useEffect } from 'react';
import { notePointer, redo, undo } from '../../state/actions';
import { saveConfig } from '../../state/exports';
import { isPointerDown } from '../../state/pointer';
import { clearSelection } from '../../state/selection';
import { chooseFile } from './choose-file';
import { openDialog } from './commands';

/** Leaving a box commits what was typed in it. */
function commitAndSave(): void {
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
  saveConfig();
}

function actionFor({ key, ctrlKey, metaKey, shiftKey, target }: KeyboardEvent) {
  if (document.querySelector('dialog[open], :popover-open')) return undefined;
  // Text that is still being typed keeps the browser's own undo.
  const isTyping = target instanceof HTMLElement && target.dataset.typing === 'true';
  if (!ctrlKey && !metaKey) return key === 'Escape' && !isTyping ? clearSelection : undefined;
  const undoing = isTyping ? {} : { z: shiftKey ? redo : undo, y: redo };
  const actions: Partial<Record<string, () => void>> = {
    s: commitAndSave,
    o: chooseFile,
    k: () => openDialog('palette'),
    ...undoing,
  };
  return actions[key.toLowerCase()];
}

/** Listens to the whole page: for shortcuts, and for where a drag starts and ends. */
export function useShortcuts(): void {
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent) => {
      const action = actionFor(event);
      if (!action) return;
      if (event.key !== 'Escape') event.preventDefault();
      action();
    };
    const listening = new AbortController();
    const options = { signal: listening.signal, capture: true };
    addEventListener('keydown', onKeyDown, { signal: listening.signal });
    // The list of a select and a context menu keep the release to themselves.
    addEventListener(
      'pointerdown',
      ({ button, target }) => notePointer(button === 0 && !(target instanceof HTMLSelectElement)),
      options,
    );
    addEventListener(
      'pointerup',
      ({ target }) => notePointer(false, target instanceof HTMLCanvasElement),
      options,
    );
    // A release that the page never got would hold the layout still for good.
    addEventListener(
      'pointermove',
      ({ buttons }) => !buttons && isPointerDown() && notePointer(false),
      options,
    );
    addEventListener('pointercancel', () => notePointer(false), options);
    return () => listening.abort();
  }, []);
}

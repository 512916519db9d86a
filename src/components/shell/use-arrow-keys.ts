import { useEffect, useEffectEvent } from 'react';

/** A presenter's remote sends these. */
const ALIASES: Partial<Record<string, string>> = { PageDown: 'ArrowRight', PageUp: 'ArrowLeft' };

/** Takes keys anywhere on the page, unless a box or a picture has a use for them. */
export function useArrowKeys(actions: Partial<Record<string, () => unknown>> | false): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const action = actions && actions[ALIASES[event.key] ?? event.key];
    const isTaken =
      event.defaultPrevented ||
      (event.target as Element).closest('input, select, textarea, dialog, [popover]');
    if (!action || isTaken || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    action();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent) => onKeyDown(event);
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  }, []);
}

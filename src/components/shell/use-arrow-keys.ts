import { useEffect, useEffectEvent } from 'react';

/** A presenter's remote sends these. */
const ALIASES: Partial<Record<string, string>> = { PageDown: 'ArrowRight', PageUp: 'ArrowLeft' };

/** Takes keys anywhere on the page, before a plot can, unless a box or something that is being moved has the focus. */
export function useArrowKeys(actions: Partial<Record<string, () => unknown>> | false): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const action = actions && actions[ALIASES[event.key] ?? event.key];
    const isTaken = (event.target as Element).closest('input, select, textarea, dialog, [popover], .handle');
    if (!action || isTaken || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent) => onKeyDown(event);
    addEventListener('keydown', listener, true);
    return () => removeEventListener('keydown', listener, true);
  }, []);
}

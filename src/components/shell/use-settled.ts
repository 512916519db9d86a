import { useLayoutEffect, useState } from 'react';
import { untilPointerRests } from '../../state/pointer';
import { whileBusy } from '../../state/store';

/** Waits until no control has the focus. */
async function untilAdjusted(signal: AbortSignal): Promise<void> {
  while (!signal.aborted && document.activeElement?.closest('.controls :is(input, select, .punctures)'))
    await new Promise((wake) => {
      for (const event of ['focusin', 'pointerup']) addEventListener(event, wake, { once: true, signal });
    });
}

/**
 * Whether the inspector is open, which moves the layout. It waits until a drag or a double click is over, so that nothing
 * moves under the pointer. It also stays open while a control is stepped through values whose findings come and go.
 */
export function useSettled(isWanted: boolean): boolean {
  const [isOpen, setOpen] = useState(isWanted);
  useLayoutEffect(() => {
    if (isWanted === isOpen) return;
    const stale = new AbortController();
    const settle = async () => {
      if (!isWanted) await untilAdjusted(stale.signal);
      await untilPointerRests(whileBusy);
      if (!stale.signal.aborted) setOpen(isWanted);
    };
    void settle();
    return () => stale.abort();
  }, [isWanted, isOpen]);
  return isOpen;
}

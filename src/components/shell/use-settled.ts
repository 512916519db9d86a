import { useLayoutEffect, useState } from 'react';
import { untilPointerRests } from '../../state/pointer';
import { whileBusy } from '../../state/store';

/** A value that moves the layout. It waits until a drag or a double click is over, so that nothing moves under the pointer. */
export function useSettled<T>(value: T): T {
  const [settled, setSettled] = useState(value);
  useLayoutEffect(() => {
    if (value === settled) return;
    let isStale = false;
    void untilPointerRests(whileBusy).then(() => isStale || setSettled(value));
    return () => void (isStale = true);
  }, [value, settled]);
  return settled;
}

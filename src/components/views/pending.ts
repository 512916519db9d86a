import { createContext } from 'react';
import { isOutline, type Outcome } from '../../engine/core/lab';
import { useStore } from '../../state/store';

/** True around panels that still show an earlier outcome. They are drawn pale. */
export const IsPending = createContext(false);

/** A view's own outcome if that is whole. While it is an outline, the last whole one of the same lab and file. */
export function useWhole<Whole extends Outcome>(own: Outcome): Whole | undefined {
  const last = useStore(({ shown, whole }) =>
    isOutline(own) && whole?.lab === shown?.lab && whole?.file === shown?.file ? whole : undefined,
  );
  return (isOutline(own) ? last && { ...last.outcome, config: last.config } : own) as Whole | undefined;
}

import { memo, useCallback, useLayoutEffect, useRef, type FunctionComponent } from 'react';
import { sameInput } from '../../engine/core/stage';

const isSamples = (value: unknown): value is ArrayLike<number> => ArrayBuffer.isView(value);

function sameSamples(a: unknown, b: unknown): boolean {
  if (!isSamples(a) || !isSamples(b) || a.length !== b.length) return false;
  for (let n = 0; n < a.length; n++) if (!Object.is(a[n], b[n])) return false;
  return true;
}

/**
 * A view that is drawn again only when what its props hold has changed. Each outcome is made of new objects, so `memo`
 * alone would never tell. A function among the props counts as changed unless it is the same one.
 */
export const whenChanged = <Props extends object>(View: FunctionComponent<Props>) =>
  memo(View, (a, b) => sameInput(a, b, sameSamples));

/** The same function in every render, which calls the latest handler. */
export function useSteady<Args extends unknown[]>(
  handler?: (...args: Args) => void,
): (...args: Args) => void {
  const latest = useRef(handler);
  useLayoutEffect(() => void (latest.current = handler));
  return useCallback((...args) => latest.current?.(...args), []);
}

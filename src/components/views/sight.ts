import { useDeferredValue, useLayoutEffect, useRef, useState, type ReactNode, type RefObject } from 'react';
import { isPointerDown } from '../../state/pointer';
import { whileBusy } from '../../state/store';

// What is scrolled out of sight must not hold up the frame that shows a change.

type Target = RefObject<Element | null>;

const listeners = new WeakMap<Element, (isInSight: boolean) => void>();
const observer = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) listeners.get(target)?.(isIntersecting);
});

function watch(element: Element | null, listener: (isInSight: boolean) => void) {
  if (!element) return undefined;
  listeners.set(element, listener);
  observer.observe(element);
  return () => {
    listeners.delete(element);
    observer.unobserve(element);
  };
}

let behind: { count: number; end(): void } | undefined;

/** Keeps the status busy until all that called it have let go. The store hears only of the first and the last. */
function holdBusy(): () => void {
  if (!behind) void whileBusy(new Promise<void>((end) => (behind = { count: 0, end })));
  const held = behind as NonNullable<typeof behind>;
  held.count++;
  return () => {
    if (--held.count) return;
    behind = undefined;
    held.end();
  };
}

/** The content of an element. Out of sight, it follows in a render of its own, and the status is busy until then. */
export function useSightFirst(element: Target, content: ReactNode, isUrgent: boolean): ReactNode {
  const [isInSight, setInSight] = useState(true);
  useLayoutEffect(() => watch(element.current, setInSight), [element]);
  const mayWait = !isInSight && !isUrgent;
  const deferred = useDeferredValue(mayWait ? content : undefined);
  const shown = mayWait && deferred !== undefined ? deferred : content;
  const isBehind = shown !== content;
  useLayoutEffect(() => (isBehind ? holdBusy() : undefined), [isBehind]);
  return shown;
}

/** In a drag, what is out of sight waits for a pause as long as this. */
const REST_MS = 150;

/** Draws after each render: at once while the element is in sight, and otherwise in a task of its own. The status is busy until then. */
export function useWhenInSight(element: Target, draw: () => void): void {
  const sight = useRef<{ isIn: boolean; catchUp?(): void }>({ isIn: true });
  useLayoutEffect(
    () =>
      watch(element.current, (isIn) => {
        sight.current.isIn = isIn;
        if (isIn) sight.current.catchUp?.();
      }),
    [element],
  );
  useLayoutEffect(() => {
    const { current } = sight;
    if (current.isIn) return void draw();
    const letGo = holdBusy();
    const forget = () => {
      if (!current.catchUp) return;
      clearTimeout(timer);
      current.catchUp = undefined;
      letGo();
    };
    current.catchUp = () => (forget(), draw());
    const timer = setTimeout(current.catchUp, isPointerDown() ? REST_MS : 0);
    return forget;
  });
}

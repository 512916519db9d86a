/** Less than most systems allow between the clicks of a double click, and more than most hands take. */
const DOUBLE_CLICK_MS = 300;

const pointer = { isDown: false, restsAtMs: 0, waiting: new Set<() => void>() };

export const isPointerDown = () => pointer.isDown;

export function setPointer(isDown: boolean, mayDoubleClick = false): void {
  pointer.isDown = isDown;
  pointer.restsAtMs = mayDoubleClick ? Date.now() + DOUBLE_CLICK_MS : 0;
  if (isDown) return;
  for (const wake of pointer.waiting) wake();
  pointer.waiting.clear();
}

/** `during` wraps the short wait after a click, but not that for a drag, which has no end in sight. */
export async function untilPointerRests(during: (wait: Promise<unknown>) => Promise<unknown>): Promise<void> {
  do {
    if (pointer.isDown) await new Promise<void>((wake) => pointer.waiting.add(wake));
    await during(new Promise((wake) => setTimeout(wake, Math.max(0, pointer.restsAtMs - Date.now()))));
  } while (pointer.isDown || Date.now() < pointer.restsAtMs);
}

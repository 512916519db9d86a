/** A hidden tab has no frames. */
const LONGEST_FRAME_MS = 100;

/** Resolves once what has been drawn so far is on its way to the screen. */
export const afterPaint = () =>
  new Promise<void>((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, LONGEST_FRAME_MS);
  });

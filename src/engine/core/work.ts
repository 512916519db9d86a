/** A long computation that pauses now and then, so that it can show progress and be dropped. It yields the share that is done. */
export type Work<T> = Generator<number, T, void>;

export function finish<T>(work: Work<T>, onProgress?: (share: number) => void): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    onProgress?.(step.value);
  }
}

/** The same work as the stretch from `from` to `to` of a larger one. */
export function* within<T>(from: number, to: number, work: Work<T>): Work<T> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    yield from + (to - from) * step.value;
  }
}

export type Finished<W> = W extends Generator<number, infer T, never> ? T : never;

/**
 * Runs one job at a time. A job that is still waiting when the next one comes is dropped and gives undefined,
 * so a drag never builds up a queue.
 */
export function latestWins() {
  let isRunning = false;
  let waiting: { start(): void; drop(): void } | undefined;

  function startNext(): void {
    const next = waiting;
    waiting = undefined;
    isRunning = next !== undefined;
    next?.start();
  }

  return <T>(job: () => Promise<T>) =>
    new Promise<T | undefined>((resolve, reject) => {
      waiting?.drop();
      // The next job starts before this result is handed on, so that the worker runs while the page draws.
      waiting = {
        start: () => void job().finally(startNext).then(resolve, reject),
        drop: () => resolve(undefined),
      };
      if (!isRunning) startNext();
    });
}

/**
 * Runs one job at a time. A job that is still waiting when the next one comes is dropped and gives undefined,
 * so a drag never builds up a queue.
 */
export function latestWins() {
  let running: Promise<unknown> = Promise.resolve();
  let newest: unknown;
  return <T>(job: () => Promise<T>): Promise<T | undefined> => {
    newest = job;
    const turn = running.then(() => (newest === job ? job() : undefined));
    running = turn.catch(() => undefined);
    return turn;
  };
}

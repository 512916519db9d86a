/** Storage can be switched off or full; what was to be stored then lasts until the page closes. */
export function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

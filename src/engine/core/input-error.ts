/** Input that cannot be used. Its message is written for the user and names the cause. */
export class InputError extends Error {
  override name = 'InputError';
}

/** Goes by name, because an error loses its class on the way out of a worker. */
export const isInputError = (thrown: unknown): thrown is InputError =>
  thrown instanceof Error && thrown.name === 'InputError';

/** Undefined if the input is refused. */
export function unlessRefused<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (thrown) {
    if (isInputError(thrown)) return undefined;
    throw thrown;
  }
}

export const messageOf = (thrown: unknown) => (thrown instanceof Error ? thrown.message : String(thrown));

/** A user's value, short enough for a message. */
export function quote(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'missing');
  return text.length > 48 ? `${text.slice(0, 45)}...${typeof value === 'string' ? '"' : ''}` : text;
}

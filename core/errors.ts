/** A fault in the user's input or data. Its message names the cause and the next step, and is shown as it is. */
export class InputError extends Error {
  override name = 'InputError';
}

/** The text of anything thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** Puts a file's name in front of any `InputError` from `work`. */
export function naming<T>(fileName: string, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    throw thrown instanceof InputError ? new InputError(`${fileName}: ${thrown.message}`) : thrown;
  }
}

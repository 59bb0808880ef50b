/** A fault in the user's input or data. Its message names the cause and the next step, and is shown as it is. */
export class InputError extends Error {
  override name = 'InputError';
}

/** The text of anything thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

function named(fileName: string, thrown: unknown): unknown {
  return thrown instanceof InputError ? new InputError(`${fileName}: ${thrown.message}`) : thrown;
}

/** Puts a file's name in front of any `InputError` from `work`. */
export function naming<T>(fileName: string, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    throw named(fileName, thrown);
  }
}

/** As `naming`, for work that takes its time. */
export async function namingAsync<T>(fileName: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (thrown) {
    throw named(fileName, thrown);
  }
}

/** Gives a fault of the input as a value, for work that goes on with the other inputs. Any other failure is thrown. */
export function orFault<T>(work: Promise<T>): Promise<T | InputError> {
  return work.catch((thrown: Error) => (thrown instanceof InputError ? thrown : Promise.reject(thrown)));
}

import type { z } from 'zod';
import { InputError, messageOf } from '../errors.ts';

/** `what` names the kind of file, such as "camera file". */
export function parseJson(text: string, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch (thrown) {
    throw new InputError(`It is not a ${what}: it is not valid JSON (${messageOf(thrown).replace(/\s+/g, ' ')}).`);
  }
}

export function validate<T>(schema: z.ZodType<T>, value: unknown, what: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(`It is not a valid ${what}. ${path.length > 0 ? `${path.join('.')}: ` : ''}${message}.`);
}

import type { z } from 'zod';
import { InputError, messageOf } from '../../base/errors.ts';
import { checkCount, LIMITS } from '../../base/limits.ts';

/** Each of `brackets` opens a level if its first group matched, and else closes one. */
export function checkDepth(brackets: Iterable<RegExpMatchArray>): void {
  let depth = 0;
  for (const [, opens] of brackets) {
    depth = Math.max(0, depth + (opens ? 1 : -1));
    checkCount(depth, LIMITS.documentDepth, 'levels of nesting');
  }
}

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

/** A list with more numbers than this goes on one line, or a spline's covariance would take 200,000. */
const MAX_SPREAD_NUMBERS = 16;

/** Indented, for a file that people open. */
export function formatJson(value: object): string {
  // No string holds a raw line break, so only lists match.
  const text = JSON.stringify(value, null, 2).replace(/\[\n[-+.,e\d\s]+\]/g, (list) =>
    list.split(',').length > MAX_SPREAD_NUMBERS ? list.replace(/\s+/g, '') : list,
  );
  return `${text}\n`;
}

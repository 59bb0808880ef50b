export class NotFoundError extends Error {}

export function found<T>(value: T | null | undefined, what: string): T {
  if (value === undefined || value === null) throw new NotFoundError(`There is no such ${what}.`);
  return value;
}

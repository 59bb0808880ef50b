// Twenty warnings that differ only in the view that they name are one warning.
import { groupBy } from './collections.ts';

const MAX_NAMED = 6;

/** "a.jpg is left out. Why", "a.jpg: Why", or "a.jpg. Why". */
const NAMED = /^(.{1,120}?)( is (?:left out|not tested|skipped)\. |: |\. (?=It |No |Too |Its ))(.+)$/s;

function listOf(names: readonly string[]): string {
  const shown =
    names.length > MAX_NAMED ? [...names.slice(0, MAX_NAMED - 1), `${names.length - MAX_NAMED + 1} more`] : names;
  return new Intl.ListFormat('en-GB').format(shown);
}

/** Each group stands where its first member stood. */
export function groupedNotices(notices: readonly string[]): string[] {
  const parsed = [...new Set(notices)].map((text) => {
    const [, name = '', link = '', rest = text] = NAMED.exec(text) ?? [];
    return { text, name, link, rest };
  });
  return [...groupBy(parsed, ({ link, rest }) => link + rest).values()].map((group) => {
    const [{ text, link, rest }] = group;
    return group.length === 1 ? text : listOf(group.map(({ name }) => name)) + link.replace(' is ', ' are ') + rest;
  });
}

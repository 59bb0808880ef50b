// Twenty warnings that differ only in the view that they name are one warning.
import { groupBy } from './collections.ts';
import { listed } from './text.ts';

const MAX_NAMED = 6;

/** "a.jpg is left out. Why", "a.jpg: Why", or "a.jpg. Why". */
const NAMED = /^(.{1,120}?)( is (?:left out|not tested|skipped)\. |: |\. (?=It |No |Too |Its ))(.+)$/s;

/** Each group stands where its first member stood. */
export function groupedNotices(notices: readonly string[]): string[] {
  const parsed = [...new Set(notices)].map((text) => {
    const [, name = '', link = '', rest = text] = NAMED.exec(text) ?? [];
    return { text, name, link, rest };
  });
  return [...groupBy(parsed, ({ link, rest }) => link + rest).values()].map((group) => {
    const [{ text, link, rest }] = group;
    return group.length === 1
      ? text
      : listed(
          group.map(({ name }) => name),
          { most: MAX_NAMED },
        ) +
          link.replace(' is ', ' are ') +
          rest;
  });
}

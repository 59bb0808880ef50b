// What can be asked of a target of any kind.
import { InputError } from '../base/errors.ts';
import type { Vec2 } from '../base/geometry/vector.ts';
import { formatSize } from '../base/image/image.ts';
import { formatMm, listed } from '../base/text.ts';
import { DICTIONARIES } from './common/dictionaries.ts';
import type { TargetSetting } from './common/kind.ts';
import { parseBoardSize, parseCounts, type BoardSize } from './common/lattice.ts';
import { MIN_CODED_CORNERS, type MarkerPattern } from './common/markers.ts';
import { isNamed, kindOf, TARGET_KINDS, type Target } from './registry.ts';

export const USUAL_BOARD: BoardSize = [9, 6];

/** Null for a target that has none. */
export function markersOf(target: Target | null | undefined): MarkerPattern | null {
  return (target && kindOf(target).markers?.(target)) ?? null;
}

/** Of the points that are measured. */
export function cornerCounts(target: Target): BoardSize {
  return kindOf(target).pointCounts(target);
}

/** With its columns and rows exchanged, as they are easily given. */
export function transposed(target: Target): Target {
  const [columns, rows] = kindOf(target).counts(target);
  return kindOf(target).withCounts(target, [rows, columns]);
}

/** In squares, from the first point to the furthest column and row. Every second row may be shifted. */
export function pointExtent(target: Target, [columns, rows]: BoardSize = cornerCounts(target)): Vec2 {
  const [last, before] = [rows - 1, rows - 2].map((row) => kindOf(target).pointAt(target, columns - 1, row));
  return [Math.max(last[0], before[0]), last[1]];
}

/** In squares. */
export function patternSize(target: Target): Vec2 {
  const [[right, bottom], border] = [pointExtent(target), kindOf(target).border(target)];
  return [right + 2 * border, bottom + 2 * border];
}

/** What is measured of it: "corner" or "circle". */
export function pointNoun(target: Target | null | undefined): string {
  return kindOf(target).words.point ?? 'corner';
}

/** Such as "9×6 inner corners". */
export function countedPoints(target: Target | null | undefined, size: BoardSize): string {
  return `${formatSize(size)} ${kindOf(target).words.point ?? 'inner corner'}s`;
}

/** Such as "5×7 ChArUco board". */
export function targetName(target: Target | null | undefined): string {
  return kindOf(target).title(target ?? USUAL_BOARD);
}

/** Such as "9×6 checkerboard": the name, with the counts of any kind. */
export function targetTitle(target: Target): string {
  return isNamed(target) ? targetName(target) : `${formatSize(target)} ${targetName(target)}`;
}

/** For a board that was seen, but is not this target. */
export function misfitAdvice(target: Target): string {
  return (
    kindOf(target).misfitAdvice ??
    `The markers do not fit the ${targetName(target)}, or are too small to read. Check ${markersOf(target)?.toCheck}.`
  );
}

/** What to do when no photo gave a view. With no target, every kind was looked for. */
export function searchAdvice(target: Target | null | undefined): string {
  return target
    ? `${kindOf(target).legibilityAdvice(target)} If the board is of another kind, do not describe it, and it will be recognised.`
    : 'A checkerboard, a ChArUco board, an AprilGrid and a circle grid were looked for. Squares and circles must be at least 6 px wide, and markers 20 px.';
}

/** Such as "--marker", of "--marker <MM>". */
export function flagName(flag: string): string {
  return flag.split(' ')[0];
}

export function settingOf(target: Target, { key }: TargetSetting): string | number | null {
  return (target as unknown as Record<string, string | number | null>)[key];
}

export function withSetting(target: Target, { key }: TargetSetting, value: string | number | null): Target {
  return { ...target, [key]: value };
}

/** Why no such target can exist, or null. */
export function faultOf(target: Target): string | null {
  const [kind, markers] = [kindOf(target), markersOf(target)];
  const [counts, [low, high], noun] = [kind.counts(target), kind.countRange, `${kind.words.counted}s`];
  if (Math.min(...counts) < low || Math.max(...counts) > high)
    return `The board must have from ${low} to ${high} ${noun} on each side`;
  const own = kind.fault?.(target) ?? null;
  if (own || !markers) return own;
  const [across, down] = cornerCounts(target);
  if (across * down < MIN_CODED_CORNERS) return `${formatSize(counts)} ${noun} have too few corners`;
  const [needed, [, held]] = [markers.cells('current').length, DICTIONARIES[markers.dictionary]];
  return needed <= held
    ? null
    : `${formatSize(counts)} ${noun} need ${needed} markers, and ${markers.dictionary} has only ${held}`;
}

export function checkTarget(target: Target): Target {
  const fault = faultOf(target);
  if (fault) throw new InputError(`${fault}.`);
  return target;
}

/** Reads a checkerboard's "9x6", or another kind's "name:5x7", with whatever else that kind takes after it. */
export function parseTarget(text: string): Target {
  const [name, size = '', ...more] = text.split(':').map((part) => part.trim());
  if (/^\d/.test(name) && !text.includes(':')) return parseBoardSize(text);
  const [kind, counts] = [TARGET_KINDS.find((each) => each.name === name.toLowerCase()), parseCounts(size)];
  const target = counts && kind?.parse(counts, more);
  if (target) return checkTarget(target);
  const forms = TARGET_KINDS.map(({ words }) => `${words.phrase} as ${words.example}`);
  throw new InputError(`Give ${listed(forms, { joiner: 'or' })}.`);
}

/** What `parseTarget` reads. */
export function formatTarget(target: Target): string {
  const kind = kindOf(target);
  return [
    ...(isNamed(target) ? [kind.name] : []),
    kind.counts(target).join('x'),
    ...(kind.formatMore?.(target) ?? []),
  ].join(':');
}

/** What gives the command line this target, such as "--board aprilgrid:6x6 --spacing 0.3". */
export function targetFlags(target: Target, squareMm: number | null = null): string {
  const own = kindOf(target).settings.flatMap((setting) => {
    const value = settingOf(target, setting) ?? null;
    return 'flag' in setting && value !== null ? `${flagName(setting.flag)} ${value}` : [];
  });
  return [`--board ${formatTarget(target)}`, ...(squareMm ? [`--square ${formatMm(squareMm)}`] : []), ...own].join(' ');
}

/** Whether the detector would find the same for both. A checkerboard's size only steers it between boards. */
export function searchesAlike(a: Target | null, b: Target | null): boolean {
  const keyOf = (target: Target | null): string =>
    markersOf(target) && target ? JSON.stringify([formatTarget(target), patternSize(target)]) : kindOf(target).name;
  return keyOf(a) === keyOf(b);
}

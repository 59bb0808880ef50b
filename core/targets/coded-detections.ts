// What the photos of a coded target agree on, and where that differs from what the user gave.
import { formatSize } from '../base/image/image.ts';
import { lowest, median } from '../base/math/statistics.ts';
import type { Layout } from './common/markers.ts';
import type { CornerGrid, GridCode } from './grid.ts';
import { kindOf, type Target } from './registry.ts';
import { cornerCounts, formatTarget, markersOf, transposed } from './target.ts';

export interface CodedDetections {
  /** The one given, with its columns and rows the way round that the markers show. */
  target: Target;
  /** Null when no photo tells. */
  layout: Layout | null;
  /** Most photos are reversed, as by a mirror. */
  mirrored: boolean;
  /** Most photos show light ink on a dark ground. */
  inverted: boolean;
}

function prevailing<T>(codes: readonly GridCode[], choices: T[], holds: (code: GridCode, choice: T) => boolean): T {
  const markersFor = (choice: T): number =>
    codes.reduce((total, code) => total + (holds(code, choice) ? code.markers : 0), 0);
  return lowest(choices, (choice) => -markersFor(choice)) ?? choices[0];
}

function shows({ target }: GridCode, other: Target): boolean {
  return String(cornerCounts(target)) === String(cornerCounts(other));
}

/** One for each way in which the target that the markers show differs from the one stated, of the same kind. */
export function correctionWarnings(stated: Target, seen: Target): string[] {
  const kind = kindOf(stated);
  const [given, shown] = [kind.counts(stated), kind.counts(seen)];
  const [before, after] = [markersOf(stated), markersOf(seen)];
  const noun = `${kind.words.counted}s`;
  const warnings: string[] = [];
  if (
    given.toSorted().join() ===
      shown
        .map((count) => count - 1)
        .toSorted()
        .join() &&
    kind.words.counted === 'square'
  )
    warnings.push(
      `${formatSize(given)} counts the board's inner corners. It has ${formatSize(shown)} ${noun}, and that size is used.`,
    );
  else if (String(given) !== String(shown))
    warnings.push(
      `The markers show a board of ${formatSize(shown)} ${noun}, not ${formatSize(given)}, and that size is used.`,
    );
  if (after?.dictionary !== before?.dictionary)
    warnings.push(`The markers are from ${after?.dictionary}, not ${before?.dictionary}, and that dictionary is used.`);
  if (after?.firstId !== before?.firstId)
    warnings.push(
      `The markers start at id ${after?.firstId}, not ${before?.firstId}, and the board is taken as ${formatTarget(seen)}.`,
    );
  return warnings;
}

export function reconcileCodes(
  grids: readonly CornerGrid[],
  stated: Target,
  squareMm: number | null,
): { coded: CodedDetections; warnings: string[] } {
  const all = grids.flatMap(({ code }) => code ?? []);
  const [columns, rows] = kindOf(stated).counts(stated);
  const target = prevailing(all, [stated, transposed(stated)], shows);
  const codes = all.filter((code) => shows(code, target));
  const telling = codes.filter(({ otherLayoutShift }) => !otherLayoutShift);
  const layout = prevailing<Layout | null>(telling, [null, 'current', 'legacy'], (code, each) => code.layout === each);
  const [mirrored, inverted] = (['mirrored', 'inverted'] as const).map((key) =>
    prevailing(codes, [false, true], (code, each) => code[key] === each),
  );
  const measured = median(codes.flatMap(({ measuredShare }) => measuredShare ?? []));
  const warnings = [markersOf(target)?.sizeWarning(measured, squareMm) ?? []].flat();
  if (target !== stated)
    warnings.push(
      `The markers show a board of ${formatSize([rows, columns])}, not ${formatSize([columns, rows])}, and that size is used.`,
    );
  if (!layout && codes.length > 0)
    warnings.push(
      "No photo tells OpenCV's two ChArUco layouts apart, so the corners' numbers may be one column out. Add one that shows a side of the board.",
    );
  return { coded: { target, layout, mirrored, inverted }, warnings };
}

/** Numbers a grid in the set's layout. Null when it is of some other print. */
export function placeOnCoded(grid: CornerGrid, { target, layout }: CodedDetections): CornerGrid | null {
  const { code } = grid;
  if (!code || !shows(code, target)) return null;
  const shift = code.otherLayoutShift;
  if (!shift) return code.layout === layout ? grid : null;
  if (code.layout === (layout ?? 'current'))
    return layout ? { ...grid, code: { ...code, otherLayoutShift: null } } : grid;
  const [columns, rows] = cornerCounts(target);
  return {
    ...grid,
    firstSquareDark: !grid.firstSquareDark,
    code: { ...code, layout: layout ?? 'current', otherLayoutShift: layout ? null : shift.map((value) => -value) },
    corners: grid.corners.flatMap(([column, row, u, v]) => {
      const [x, y] = [column + shift[0], row + shift[1]];
      return x >= 0 && y >= 0 && x < columns && y < rows ? [[x, y, u, v]] : [];
    }),
  };
}

/** What is worth telling about the print, such as "layout before OpenCV 4.6". */
export function codedRemarks({ target, layout, mirrored, inverted }: CodedDetections): string[] {
  const firstId = markersOf(target)?.firstId;
  return [
    ...(firstId ? [`first id ${firstId}`] : []),
    ...(layout === 'legacy' ? ['layout before OpenCV 4.6'] : []),
    ...(inverted ? ['inverted'] : []),
    ...(mirrored ? ['mirror-reversed'] : []),
  ];
}

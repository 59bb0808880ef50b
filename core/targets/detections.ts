// What one photo cannot settle, a set of them can: the size of the board, and that of the sensor.
import type { Vec2 } from '../base/geometry/vector.ts';
import { formatSize, type ImageSize } from '../base/image/image.ts';
import { lowest } from '../base/math/statistics.ts';
import { correctionWarnings, placeOnCoded } from './coded-detections.ts';
import type { BoardSize } from './common/lattice.ts';
import { orientOnBoard, viewOfGrid, type Board, type CornerGrid } from './grid.ts';
import { isNamed, type Target } from './registry.ts';
import { commonest, isScenery, resolveTarget, usualSizeOf, type ResolvedTarget } from './resolve-target.ts';
import { boardViewName, resolveRoom, withoutWallBoards } from './several-boards.ts';
import { countedPoints, misfitAdvice, searchesAlike, targetName } from './target.ts';
import type { TargetView } from './view.ts';

/** What the detector made of one photo. */
export interface Detection {
  name: string;
  /** Null when the file could not be read; `error` then says why. */
  imageSize: ImageSize | null;
  grid: CornerGrid | null;
  error: string | null;
  /** The photo's other checkerboards. */
  otherGrids?: CornerGrid[];
  /** The target that the detector looked for, which may have been recognised. By default, the one stated. */
  expected?: Target | null;
  /** There is no grid, but there is a board that is not the target. */
  misfit?: boolean;
  /** Where the photo states it. */
  pixelSizeUm?: number | null;
}

export interface ReconciledPhoto {
  name: string;
  /** Turned to lie on the board. Null when the photo is not usable; `reason` then says why. */
  grid: CornerGrid | null;
  /** Its other boards that are views too. */
  otherGrids: CornerGrid[];
  reason: string | null;
  /** The file itself is at fault, and not merely without a board. */
  skipped: boolean;
}

export interface ReconciledDetections extends ResolvedTarget {
  imageSize: ImageSize | null;
  photos: ReconciledPhoto[];
}

/** A smaller part of a board is as likely to be a pattern in the background. */
const MIN_PARTIAL_CORNERS = 12;
const NO_TARGET: ResolvedTarget = { board: null, coded: null, target: null, warnings: [] };

/** Null unless all the photos that show a board state the same. */
export function commonPixelSizeUm(detections: readonly Omit<Detection, 'name'>[]): number | null {
  const sizes = new Set(detections.flatMap(({ grid, pixelSizeUm = null }) => (grid ? [pixelSizeUm] : [])));
  return sizes.size === 1 ? [...sizes][0] : null;
}

/** The grid as it lies on the target, or why it cannot. */
function placeGrid(grid: CornerGrid | undefined, { board, coded, target }: ResolvedTarget): CornerGrid | string {
  if (!grid) return `No ${target ? targetName(target) : 'target'} was found.`;
  if (!board)
    return 'It shows a checkered pattern that seems to be part of the scene. If that is the board, give its size.';
  if (coded)
    return placeOnCoded(grid, coded) ?? 'Its markers lie otherwise than in the other photos. Use one board throughout.';
  const oriented = orientOnBoard(grid, board);
  if (!oriented)
    return `It shows a board of ${countedPoints(target, usualSizeOf(grid))}, larger than ${formatSize(board)}.`;
  return grid.corners.length < Math.min(MIN_PARTIAL_CORNERS, board[0] * board[1])
    ? 'Too little of the board is visible.'
    : oriented;
}

/** `grids` are those of the photo's boards that count. */
function reconcileDetection(
  { name, imageSize, grid: seen, error, misfit }: Detection,
  grids: readonly CornerGrid[],
  resolved: ResolvedTarget,
  usualSize: ImageSize | null,
): ReconciledPhoto {
  const unusable = (reason: string, skipped = false): ReconciledPhoto => ({
    name,
    grid: null,
    otherGrids: [],
    reason,
    skipped,
  });
  if (!imageSize || !usualSize) return unusable(error ?? 'It could not be read.', true);
  const mismatch = sizeMismatch(imageSize, usualSize, 'the other photos');
  if (mismatch && !mismatch.usable) return unusable(mismatch.message, true);
  if (resolved.target && misfit) return unusable(misfitAdvice(resolved.target));
  if (seen && grids.length === 0) return unusable('It shows only the board that stands still in the background.');
  const placed = [grids.at(0), ...grids.slice(1)].map((grid) => placeGrid(grid, resolved));
  const [grid, ...otherGrids] = placed.filter((each) => typeof each !== 'string');
  return typeof placed[0] === 'string' && !grid
    ? unusable(placed[0])
    : { name, grid, otherGrids, reason: null, skipped: false };
}

/** Null for equal sizes. Some tools add a row or a column when they save; that moves no pixel, so it is usable. */
export function sizeMismatch(
  size: ImageSize,
  expected: ImageSize,
  whose: string,
): { usable: boolean; message: string } | null {
  const differencePx = Math.max(Math.abs(size[0] - expected[0]), Math.abs(size[1] - expected[1]));
  if (differencePx === 0) return null;
  const sizes = `It is ${formatSize(size)}, against ${formatSize(expected)} for ${whose}`;
  if (differencePx === 1) return { usable: true, message: `${sizes}; a difference of one pixel is usable.` };
  return { usable: false, message: `${sizes}. Use one resolution, and do not crop or turn the photos.` };
}

/** What most photos were searched for. It is the one stated, unless another was recognised. */
function soughtIn(detections: readonly Detection[], stated: Target | null): Target | null {
  const sought = detections.map(({ expected = stated }) => expected);
  const kinds = [...new Map(sought.map((target) => [JSON.stringify(target), target])).values()];
  const usual = lowest(kinds, (target) => -sought.filter((other) => searchesAlike(other, target)).length);
  return isNamed(usual) && !searchesAlike(usual, stated) ? usual : stated;
}

/** `squareMm` serves only to check a marker's size against. */
export function reconcileDetections(
  detections: readonly Detection[],
  stated: Target | null,
  squareMm: number | null = null,
): ReconciledDetections {
  const withBoard = detections.filter(({ grid }) => grid !== null);
  const imageSize =
    commonest(
      (withBoard.length > 0 ? withBoard : detections).flatMap(({ imageSize }) => (imageSize ? [imageSize] : [])),
    ) ?? null;
  const mismatches = detections.map(
    (each) => each.imageSize && imageSize && sizeMismatch(each.imageSize, imageSize, 'the other photos'),
  );
  const sought = soughtIn(detections, stated);
  const current = detections.map((each) =>
    searchesAlike(each.expected === undefined ? stated : each.expected, sought)
      ? each
      : { ...each, grid: null, misfit: false },
  );
  const boards = withoutWallBoards(
    current.map(({ grid, otherGrids = [] }, i) =>
      grid && mismatches[i]?.usable !== false ? [grid, ...otherGrids] : [],
    ),
  );
  const grids = boards.flatMap((own) => own.slice(0, 1));
  const readable = mismatches.filter((mismatch, i) => detections[i].imageSize && mismatch?.usable !== false).length;
  const target =
    !sought && isScenery(grids, readable)
      ? NO_TARGET
      : (!stated && resolveRoom(boards)) || resolveTarget(grids, sought, stated, squareMm);
  const photos = current.map((detection, i) => reconcileDetection(detection, boards[i], target, imageSize));
  const warnings = photos.flatMap(({ name, skipped, reason }, i) => {
    if (skipped) return [`${name} is skipped. ${reason}`];
    return mismatches[i] ? [`${name}: ${mismatches[i].message}`] : [];
  });
  // Part of a board can fit a wrong description, so a few photos that do are no comfort.
  const misfits = detections.filter(({ misfit }) => misfit).length;
  if (sought && grids.length > 0 && misfits > grids.length)
    warnings.unshift(`In ${misfits} of the ${detections.length} photos: ${misfitAdvice(sought)}`);
  if (isNamed(stated) && sought) warnings.unshift(...correctionWarnings(stated, sought));
  return { ...target, imageSize, photos, warnings: [...target.warnings, ...warnings] };
}

/** The board as guidance places it. */
export function boardOfDetections(
  { board, target }: Pick<ReconciledDetections, 'board' | 'target'>,
  squareMm: number,
): Board | null {
  return board && { size: board, squareMm, target };
}

export function viewsOfDetections({ board, photos }: ReconciledDetections, cellSides: Vec2): TargetView[] {
  return photos.flatMap(({ name, grid }) => (grid && board ? [viewOfGrid(name, grid, board, cellSides)] : []));
}

/** The views of each photo's second and further boards. */
export function otherViewsOf({ name, otherGrids }: ReconciledPhoto, board: BoardSize, cellSides: Vec2): TargetView[] {
  return otherGrids.map((grid, i) => viewOfGrid(boardViewName(name, i + 1), grid, board, cellSides));
}
